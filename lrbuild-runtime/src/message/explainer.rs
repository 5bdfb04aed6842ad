//! Words the errors of `parse`, which say less than the mistakes of `repair`.

use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use super::explain::{Erased, Remedy, explain};
use super::{Insight, LineIndex, Message, Vocabulary};
use crate::error::ParseError;
use crate::offset::Offset;

/// Words any number of errors in one input, from a parser's `explainer` method.
///
/// It gives the messages of the parser's `explain`. That has to count the lines before its error
/// at each call, while this reads the input once.
pub struct Explainer<'input> {
    lines: LineIndex<'input>,
    vocabulary: &'static Vocabulary,
    first: Option<FirstError>,
}

/// What repair says of an input's first error. For later ones it is unknown how the parser stood.
pub(crate) struct FirstError {
    identity: Identity,
    message: Message,
}

#[derive(PartialEq)]
enum Identity {
    Start(Option<usize>),
    /// An error of the grammar's own type has no place.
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

    /// Words one error.
    pub fn explain<T>(&self, error: &ParseError<impl Offset, T, impl Display>) -> Message {
        let error = error.erased(|_| "");
        FirstError::message_for(self.first.as_ref(), &error).unwrap_or_else(|| {
            explain(
                &self.lines,
                self.vocabulary,
                &error,
                &Insight::default(),
                &Remedy::default(),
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
        let identity = Identity::of(error);
        Self { identity, message }
    }

    fn message_for(first: Option<&Self>, error: &Erased<'_>) -> Option<Message> {
        Some(
            first
                .filter(|it| it.identity == Identity::of(error))?
                .message
                .clone(),
        )
    }
}

impl Identity {
    fn of(error: &Erased<'_>) -> Self {
        match error {
            ParseError::User { error } => Self::Words(error.to_string()),
            _ => Self::Start(error.span().and_then(|span| span.start)),
        }
    }
}

/// Indexes only the lines that the message shows.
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
            &Insight::default(),
            &Remedy::default(),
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
