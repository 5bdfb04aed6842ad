//! What a parser's `repair` method gives.

use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

use crate::message::{Insight, Vocabulary, explain};
use crate::{LineIndex, Message, Offset, ParseError};

/// The value of an input that was mended where it had to be, and all of its errors.
///
/// `L` is the type of locations, and `E` that of the grammar's own errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the input may have had errors"]
#[non_exhaustive]
pub struct Repaired<V, L, E> {
    /// None if an action failed, or if no tokens that can be inserted would finish the input.
    pub value: Option<V>,
    /// In the order of the input. It is empty just if the input was right.
    pub mistakes: Vec<Mistake<L, E>>,
}

/// An error, and what was done about it.
#[derive(Clone, PartialEq, Eq)]
pub struct Mistake<L, E> {
    /// The token itself may have gone into the value, so its terminal stands in for it, as the
    /// grammar spells it. That is empty for a token that the grammar does not know.
    pub error: ParseError<L, &'static str, E>,
    /// The changes that let parsing go on, in the order of the input.
    pub edits: Vec<Edit<L>>,
    pub(crate) insight: Insight,
    pub(crate) vocabulary: &'static Vocabulary,
}

/// One change to the tokens of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<L> {
    /// A token was made up.
    Insert {
        /// Both its start and its end.
        at: L,
        /// As the grammar spells it.
        terminal: &'static str,
        /// The text that actions got for it. With an external lexer it is empty.
        text: &'static str,
    },
    /// Tokens were skipped, or text that is no token.
    Delete {
        /// From the start of the first to the end of the last.
        span: Range<L>,
    },
}

impl<V, L, E> Repaired<V, L, E> {
    /// Whether the input only ended too early, between tokens or inside one, so that more of it
    /// could make it right.
    pub fn is_incomplete(&self) -> bool {
        let first = self.mistakes.first();
        first.is_some_and(|it| it.error.is_incomplete() || it.insight.ends_inside_token())
    }

    /// Converts the value, if there is one.
    pub fn map<U>(self, convert: impl FnOnce(V) -> U) -> Repaired<U, L, E> {
        Repaired {
            value: self.value.map(convert),
            mistakes: self.mistakes,
        }
    }

    /// A message for each mistake, given the text that was parsed.
    pub fn messages(&self, input: &str) -> impl Iterator<Item = Message>
    where
        L: Offset,
        E: Display,
    {
        let lines = LineIndex::new(if self.mistakes.is_empty() { "" } else { input });
        self.mistakes.iter().map(move |it| it.message(&lines))
    }
}

impl<L: Offset, E: Display> Mistake<L, E> {
    fn message(&self, lines: &LineIndex<'_>) -> Message {
        let edits = self.edits.iter().map(|edit| match *edit {
            Edit::Insert {
                ref at,
                terminal,
                text,
            } => {
                let at = at.offset();
                Edit::Insert { at, terminal, text }
            }
            Edit::Delete { ref span } => Edit::Delete {
                span: span.start.offset()..span.end.offset(),
            },
        });
        let (error, edits) = (self.error.erased(|it| it), Vec::from_iter(edits));
        explain(lines, self.vocabulary, &error, &self.insight, &edits)
    }
}

impl<L: fmt::Debug, E: fmt::Debug> fmt::Debug for Mistake<L, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Mistake")
            .field("error", &self.error)
            .field("edits", &self.edits)
            .finish_non_exhaustive()
    }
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
