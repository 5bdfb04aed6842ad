//! The changes that repair makes: to the tokens, and to the text.

use alloc::string::String;
use core::ops::Range;

/// One change to the tokens of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<L> {
    /// A token was inserted.
    Insert {
        /// The token's location, which is both its start and its end.
        at: L,
        /// Its terminal, as the grammar spells it.
        terminal: &'static str,
        /// The text that actions got for it. With an external lexer it is empty.
        text: &'static str,
    },
    /// Tokens were deleted, or text that the lexer could not read.
    Delete {
        /// From the start of the first to the end of the last.
        span: Range<L>,
    },
}

impl<L: Clone> Edit<L> {
    /// The part of the input that it replaces, which is empty for an insertion.
    pub fn span(&self) -> Range<L> {
        match self {
            Self::Insert { at, .. } => at.clone()..at.clone(),
            Self::Delete { span } => span.clone(),
        }
    }
}

/// One change to the text of an input. Patches carry out [`Edit`]s, and also keep the tokens beside
/// them from running together.
#[derive(Clone, PartialEq, Eq)]
pub struct Patch {
    pub span: Range<usize>,
    pub text: String,
}
