//! The result of a parser's `repair` method.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

use crate::edit::{Edit, Patch};
use crate::error::ParseError;
use crate::message::{ErrorDetails, LineIndex, Message, RepairSummary, Vocabulary, explain};
use crate::offset::Offset;

/// The value of an input, repaired where necessary, and all of its errors.
///
/// `L` is the type of locations, and `E` that of the grammar's own errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the input may have had errors"]
#[non_exhaustive]
pub struct Repaired<V, L, E> {
    /// `None` if an action failed, or if no tokens that can be inserted would finish the input.
    pub value: Option<V>,
    /// The errors, in the order of the input. It is empty if and only if the input was valid.
    pub mistakes: Vec<Mistake<L, E>>,
}

/// One error in the input, with its repair.
#[derive(Clone, PartialEq, Eq)]
pub struct Mistake<L, E> {
    /// The error. The token itself may have been moved into the value, so the error holds its
    /// terminal instead, as the grammar spells it. That is empty for a token that the grammar does
    /// not know.
    pub error: ParseError<L, &'static str, E>,
    /// The changes that let parsing go on, in the order of the input.
    pub edits: Vec<Edit<L>>,
    /// The edits as changes of the text. Empty with an external lexer, whose text repair never
    /// sees.
    pub(crate) patches: Vec<Patch>,
    pub(crate) details: ErrorDetails,
    /// The openers that match the first few inserted closers.
    pub(crate) openers: Vec<Range<L>>,
    /// For an action's error, the span of its alternative.
    pub(crate) alternative: Option<Range<L>>,
    pub(crate) vocabulary: &'static Vocabulary,
}

impl<V, L, E> Repaired<V, L, E> {
    /// Whether the input only ended too early, between tokens or inside one, so that more of it
    /// could make it right.
    pub fn is_incomplete(&self) -> bool {
        let first = self.mistakes.first();
        first.is_some_and(|it| it.error.is_incomplete() || it.details.ends_inside_token())
    }

    /// Converts the value, if there is one.
    pub fn map<U>(self, convert: impl FnOnce(V) -> U) -> Repaired<U, L, E> {
        Repaired {
            value: self.value.map(convert),
            mistakes: self.mistakes,
        }
    }

    /// The text that was parsed, with all edits applied. It parses, if repair could finish it.
    ///
    /// Where two tokens would run together, as `let` would with an inserted name, text that the
    /// lexer skips goes between them. A comment that was left open is closed.
    ///
    /// An external lexer's tokens have no text, so an inserted one is written as the grammar spells
    /// it between its quotes, and each edit is set off by spaces.
    pub fn mended(&self, input: &str) -> String
    where
        L: Offset,
    {
        let (mut mended, mut done) = (String::with_capacity(input.len()), 0);
        let mut apply = |patch: &Patch| {
            if let Some(kept) = input.get(done..patch.span.start)
                && input.get(patch.span.clone()).is_some()
            {
                mended.extend([kept, &patch.text]);
                done = patch.span.end;
            }
        };
        for mistake in &self.mistakes {
            mistake.patches.iter().for_each(&mut apply);
            if mistake.patches.is_empty() {
                mistake.guessed_patches().for_each(|it| apply(&it));
            }
        }
        mended + &input[done..]
    }

    /// A message for each mistake, given the text that was parsed.
    pub fn messages(&self, input: &str) -> impl Iterator<Item = Message>
    where
        L: Offset,
        E: Display,
    {
        messages(&self.mistakes, input)
    }
}

pub(crate) fn messages<L: Offset, E: Display>(
    mistakes: &[Mistake<L, E>],
    input: &str,
) -> impl Iterator<Item = Message> {
    let lines = LineIndex::new(if mistakes.is_empty() { "" } else { input });
    mistakes.iter().map(move |it| it.message(&lines))
}

impl<L: Offset, E> Mistake<L, E> {
    /// Approximate patches for an external lexer, whose tokens have no known text.
    fn guessed_patches(&self) -> impl Iterator<Item = Patch> {
        self.edits.iter().filter_map(|edit| {
            let (span, text) = match edit {
                Edit::Insert { at, terminal, .. } => {
                    (at..at, format!(" {} ", self.vocabulary.written(terminal)))
                }
                Edit::Delete { span } => (&span.start..&span.end, " ".into()),
            };
            let span = span.start.offset()?..span.end.offset()?;
            Some(Patch { span, text })
        })
    }
}

impl<L: Offset, E: Display> Mistake<L, E> {
    pub(crate) fn message(&self, lines: &LineIndex<'_>) -> Message {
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
        let offsets = |span: &Range<L>| Some(span.start.offset()?..span.end.offset()?);
        let summary = RepairSummary {
            edits: edits.collect(),
            openers: self.openers.iter().filter_map(offsets).collect(),
            alternative: self.alternative.as_ref().and_then(offsets),
        };
        explain(
            lines,
            self.vocabulary,
            &self.error.erased(|it| it),
            &self.details,
            &summary,
        )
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
