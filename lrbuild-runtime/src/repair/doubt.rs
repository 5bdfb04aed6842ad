//! How unlikely an edit is to be what the writer meant. It only breaks ties.
//!
//! Punctuation is easily forgotten or doubled, while a word or a value that is made up or dropped
//! changes the meaning.

use crate::message::Vocabulary;
use crate::tables::Terminal;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Delimiter,
    Operator,
    Word,
}

impl Kind {
    pub fn of(terminal: Terminal, vocabulary: &Vocabulary) -> Self {
        match vocabulary.literal(terminal) {
            Some("," | ";" | ")" | "]" | "}") => Self::Delimiter,
            Some(text) if !text.contains(char::is_alphanumeric) => Self::Operator,
            _ => Self::Word,
        }
    }

    pub fn deletion(self) -> u32 {
        match self {
            Self::Delimiter | Self::Operator => 9,
            Self::Word => 12,
        }
    }

    /// To replace a token is one slip of the writer's, not two.
    pub fn insertion(self, is_replacement: bool) -> u32 {
        match (self, is_replacement) {
            (Self::Delimiter, true) => 1,
            (Self::Operator, true) => 2,
            (Self::Word, true) => 3,
            (Self::Delimiter, false) => 8,
            (Self::Operator, false) => 11,
            (Self::Word, false) => 14,
        }
    }
}
