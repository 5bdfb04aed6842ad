//! Messages for the errors of `parse`, which hold less information than the mistakes of `repair`.

use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use super::explain::{Erased, RepairSummary, explain};
use super::{ErrorDetails, LineIndex, Message, Vocabulary};
use crate::error::ParseError;
use crate::offset::Offset;

/// Makes messages for any number of errors in one input. A parser's `explainer` method returns it.
///
/// The messages are those of the parser's `explain`. That method counts the lines before the error
/// at each call, while an `Explainer` reads the input only once.
pub struct Explainer<'input> {
    lines: LineIndex<'input>,
    vocabulary: &'static Vocabulary,
    first: Option<FirstError>,
}

/// The message that repair gives for an input's first error. Later errors get none from repair, as
/// the parser's state at them is unknown.
pub(crate) struct FirstError {
    key: ErrorKey,
    message: Message,
}

/// Identifies an error, to tell whether the caller is asking about the first one.
#[derive(PartialEq)]
enum ErrorKey {
    Start(Option<usize>),
    /// An error of the grammar's own type has no location, so its text is compared.
    Words(String),
}

impl<'input> Explainer<'input> {
    pub(crate) fn new(
        vocabulary: &'static Vocabulary,
        first: Option<FirstError>,
        input: &'input str,
    ) -> Self {
        Self {
            lines: LineIndex::new(input),
            vocabulary,
            first,
        }
    }

    /// Makes the message for one error.
    pub fn explain<T>(&self, error: &ParseError<impl Offset, T, impl Display>) -> Message {
        let error = error.erased(|_| "");
        FirstError::message_for(self.first.as_ref(), &error).unwrap_or_else(|| {
            explain(
                &self.lines,
                self.vocabulary,
                &error,
                &ErrorDetails::default(),
                &RepairSummary::default(),
            )
        })
    }
}

impl fmt::Debug for Explainer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Explainer").finish_non_exhaustive()
    }
}

impl FirstError {
    pub fn new(error: &Erased<'_>, message: Message) -> Self {
        let key = ErrorKey::of(error);
        Self { key, message }
    }

    fn message_for(first: Option<&Self>, error: &Erased<'_>) -> Option<Message> {
        Some(
            first
                .filter(|it| it.key == ErrorKey::of(error))?
                .message
                .clone(),
        )
    }
}

impl ErrorKey {
    fn of(error: &Erased<'_>) -> Self {
        match error {
            ParseError::User { error } => Self::Words(error.to_string()),
            _ => Self::Start(error.span().and_then(|span| span.start)),
        }
    }
}

/// Makes the message for a single error, and indexes only the line that it shows.
pub(crate) fn explain_one(
    vocabulary: &Vocabulary,
    first: Option<&FirstError>,
    error: &Erased<'_>,
    input: &str,
) -> Message {
    FirstError::message_for(first, error).unwrap_or_else(|| {
        let start = error.span().and_then(|span| span.start);
        let lines = start.map_or(LineIndex::new(""), |it| LineIndex::one_line(input, it));
        explain(
            &lines,
            vocabulary,
            error,
            &ErrorDetails::default(),
            &RepairSummary::default(),
        )
    })
}

impl<L: Offset, T, E: Display> ParseError<L, T, E> {
    /// Words the error for people, given the text that was parsed.
    ///
    /// The parser's own `explain` does better, since it knows the grammar's display names.
    ///
    /// ```
    /// use lrbuild_runtime::ParseError;
    ///
    /// let error: ParseError<usize, (), &str> = ParseError::UnrecognizedToken {
    ///     token: (3, (), 4),
    ///     expected: vec![r#"",""#.into(), r#""]""#.into()],
    /// };
    /// assert_eq!(error.explain("[1 2]").text(), "expected `,` or `]`, found `2`");
    /// ```
    pub fn explain(&self, input: &str) -> Message {
        explain_one(&Vocabulary::EMPTY, None, &self.erased(|_| ""), input)
    }
}
