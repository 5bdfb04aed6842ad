//! Errors as people read them.

mod excerpt;
mod explain;
mod explainer;
mod lines;
#[cfg(test)]
mod tests;
mod width;
mod words;

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use excerpt::Mark;
pub(crate) use explain::{Insight, Uneven, Unfinished, explain};
pub use explainer::Explainer;
pub(crate) use explainer::{FirstError, explain_one};
pub use lines::{LineIndex, Position};
pub use words::Vocabulary;

/// An error with its place, its line and a caret, ready to print.
///
/// A parser's `explain` method makes one, and so do [`ParseError::explain`],
/// [`Repaired::messages`] and [`LineIndex::message`]. It borrows nothing, and `Debug` prints the
/// same as `Display`, so it can be returned from `main`.
///
/// ```
/// use lrbuild_runtime::LineIndex;
///
/// let message = LineIndex::new("x = 1\ny = two + x").message(10..13, "`two` is not defined");
/// assert_eq!(
///     message.in_file("sums.txt").to_string(),
///     "\
/// sums.txt:2:5: `two` is not defined
///   |
/// 2 | y = two + x
///   |     ^^^"
/// );
/// ```
///
/// [`ParseError::explain`]: crate::ParseError::explain
/// [`Repaired::messages`]: crate::Repaired::messages
#[derive(Clone, PartialEq, Eq)]
pub struct Message {
    file: String,
    text: String,
    place: Option<(Range<usize>, Position)>,
    excerpt: String,
    is_incomplete: bool,
}

impl Message {
    /// Names the file that the input came from.
    #[must_use]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.file = name.to_string();
        self
    }

    /// The words alone: ``expected `,` or `]`, found `}` ``.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that it points at, which can be sliced from the input. An error of the grammar's
    /// own type has none.
    pub fn span(&self) -> Option<Range<usize>> {
        self.place.as_ref().map(|(span, _)| span.clone())
    }

    /// Where its span starts.
    pub fn position(&self) -> Option<Position> {
        self.place.as_ref().map(|&(_, position)| position)
    }

    /// Whether the input only ended too early, so that more of it could make it right.
    ///
    /// From a parser's `explain`, this covers an input that ends inside a token, such as an open
    /// string, which [`ParseError::is_incomplete`](crate::ParseError::is_incomplete) cannot see.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    fn new(
        lines: &LineIndex<'_>,
        text: String,
        span: Option<Range<usize>>,
        marks: Vec<Mark>,
    ) -> Self {
        let place = span.map(|span| {
            let start = lines.clamp(span.start);
            let end = lines.clamp(span.end).max(start);
            (start..end, lines.position(start))
        });
        let excerpt = place.as_ref().map(|_| excerpt::excerpt(lines, &marks));
        Self {
            file: String::new(),
            text,
            place,
            excerpt: excerpt.unwrap_or_default(),
            is_incomplete: false,
        }
    }
}

impl LineIndex<'_> {
    /// A message of your own about some bytes of the text, in the style of the parser's.
    pub fn message(&self, span: Range<usize>, text: impl fmt::Display) -> Message {
        let mark = Mark {
            span: span.clone(),
            label: String::new(),
        };
        Message::new(self, text.to_string(), Some(span), vec![mark])
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file.as_str(), self.position()) {
            ("", None) => {}
            ("", Some(position)) => write!(out, "{position}: ")?,
            (file, None) => write!(out, "{file}: ")?,
            (file, Some(position)) => write!(out, "{file}:{position}: ")?,
        }
        write!(out, "{}{}", self.text, self.excerpt)
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl core::error::Error for Message {}
