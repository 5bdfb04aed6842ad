//! The cost of an edit: how unlikely it is to be what the writer meant.
//!
//! Cost only decides among repairs after which parsing goes equally far. Punctuation is easily
//! forgotten or doubled, and a word is easily mistyped, so those edits are cheap. Inserting or
//! deleting a word or a value changes the meaning, and so costs more.
//!
//! ```text
//! retrun → return   2      insert `)`   5      insert a number   12
//! =      → ==       3      delete `)`   9      delete a number   15
//! ```

use alloc::vec::Vec;

use crate::message::Vocabulary;
use crate::tables::Terminal;

pub(super) type Cost = u32;

/// Ending a string early, where a quote on its line has no partner.
pub(super) const OPEN_STRING: Cost = 1;
/// Ending a string early, although the quotes on its line pair up.
pub(super) const LONG_STRING: Cost = 13;
/// Replacing one closing bracket by another.
pub(super) const WRONG_CLOSER: Cost = 4;
/// Replacing a token by an unrelated one.
pub(super) const WRONG_TOKEN: Cost = 16;
/// Slips of punctuation and of spelling cost less than this.
pub(super) const LIKELY_LIMIT: Cost = 10;
/// A message tells the writer to make a repair that costs less than this.
pub(super) const CLEAR_LIMIT: Cost = 14;

/// The category of a terminal, which sets the cost of inserting or deleting it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Category {
    Closer,
    Comma,
    Delimiter,
    Keyword,
    Operator,
    /// A terminal without one fixed text, such as a name, a number or an indent.
    Value,
}

impl Category {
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

    pub fn deletion(self) -> Cost {
        match self {
            Self::Closer | Self::Comma | Self::Delimiter => 9,
            Self::Operator => 11,
            Self::Keyword => 13,
            Self::Value => 15,
        }
    }

    pub fn insertion(self) -> Cost {
        match self {
            Self::Closer => 5,
            Self::Comma => 6,
            Self::Delimiter => 7,
            Self::Keyword | Self::Operator => 10,
            Self::Value => 12,
        }
    }
}

/// The cost of replacing `written` by the literal `meant`, if it looks like a misspelling of that.
pub(super) fn misspelling(written: &str, meant: &str) -> Option<Cost> {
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

/// Returns the optimal string alignment distance, and whether the texts are anagrams.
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
