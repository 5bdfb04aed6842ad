//! How unlikely an edit is to be what the writer meant. It decides among the repairs after which
//! parsing goes equally far.
//!
//! Punctuation is easily forgotten or doubled, and a word is easily mistyped. A word or a value that
//! is made up or dropped changes the meaning.

use alloc::vec::Vec;

use crate::message::Vocabulary;
use crate::tables::Terminal;

pub(super) type Doubt = u32;

/// A string is cut short, and a quote on its line has no partner.
pub(super) const OPEN_STRING: Doubt = 1;
/// The same, though the quotes on its line pair up.
pub(super) const LONG_STRING: Doubt = 13;
/// One closing bracket stands for another.
pub(super) const WRONG_CLOSER: Doubt = 4;
/// Any token stands for any other.
pub(super) const WRONG_TOKEN: Doubt = 16;
/// Below this are the slips of punctuation and of spelling.
pub(super) const LIKELY: Doubt = 10;
/// A repair of less doubt than this is put forward as the thing to do.
pub(super) const CLEAR: Doubt = 14;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Closer,
    Comma,
    Delimiter,
    Keyword,
    Operator,
    /// It has more than one text, or none.
    Value,
}

impl Kind {
    pub fn of(terminal: Terminal, vocabulary: &Vocabulary) -> Self {
        match vocabulary.literal(terminal) {
            Some(")" | "]" | "}") => Self::Closer,
            Some(",") => Self::Comma,
            Some(";" | ":") => Self::Delimiter,
            Some(text) if text.contains(char::is_alphanumeric) => Self::Keyword,
            Some(_) => Self::Operator,
            None => Self::Value,
        }
    }

    pub fn is_punctuation(self) -> bool {
        matches!(self, Self::Closer | Self::Comma | Self::Delimiter)
    }

    pub fn deletion(self) -> Doubt {
        match self {
            Self::Closer | Self::Comma | Self::Delimiter => 9,
            Self::Operator => 11,
            Self::Keyword => 13,
            Self::Value => 15,
        }
    }

    pub fn insertion(self) -> Doubt {
        match self {
            Self::Closer => 5,
            Self::Comma => 6,
            Self::Delimiter => 7,
            Self::Keyword | Self::Operator => 10,
            Self::Value => 12,
        }
    }
}

/// The doubt that `written` is a slip for the literal `meant`, if the two are alike.
pub(super) fn misspelling(written: &str, meant: &str) -> Option<Doubt> {
    const MAX_LEN: usize = 24;
    let is_word = |text: &str| text.starts_with(|it: char| it == '_' || it.is_alphabetic());
    if written.len().abs_diff(meant.len()) > 2 || written.len() > MAX_LEN || written == meant {
        return None;
    } else if !is_word(meant) {
        let is_symbol = !written.is_empty() && !written.contains(char::is_alphanumeric);
        return match distance(written, meant) {
            _ if !is_symbol => None,
            _ if meant.strip_prefix(written) == Some(written) => Some(3),
            (1, true) => Some(4),
            // `<` and `+` are one edit apart too, but share nothing.
            (1, _) if written.len() != meant.len() => Some(8),
            _ => None,
        };
    }
    match distance(&written.to_lowercase(), &meant.to_lowercase()) {
        _ if !is_word(written) => None,
        (0, _) | (1, true) => Some(2),
        (1, _) if written.len().max(meant.len()) >= 4 => Some(3),
        (2, _) if meant.len() >= 6 => Some(8),
        _ => None,
    }
}

/// The optimal string alignment distance, and whether the two have the same bytes in any order.
fn distance(one: &str, other: &str) -> (usize, bool) {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    let width = other.len() + 1;
    let mut cells = Vec::from_iter(0..width);
    for row in 1..=one.len() {
        cells.push(row);
        for column in 1..width {
            let at = |up: usize, left: usize| cells[(row - up) * width + column - left];
            let substitution = at(1, 1) + usize::from(one[row - 1] != other[column - 1]);
            let mut best = substitution.min(at(1, 0) + 1).min(at(0, 1) + 1);
            if row > 1
                && column > 1
                && (one[row - 1], one[row - 2]) == (other[column - 2], other[column - 1])
            {
                best = best.min(at(2, 2) + 1);
            }
            cells.push(best);
        }
    }
    let count = |text: &[u8], byte| text.iter().filter(|&&it| it == byte).count();
    let is_anagram =
        one.len() == other.len() && one.iter().all(|&it| count(one, it) == count(other, it));
    (cells[cells.len() - 1], is_anagram)
}
