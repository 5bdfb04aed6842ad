//! Error messages for people: their wording, and their rendering with an excerpt of the input.
//!
//! `explain` chooses the headline and the labels, from the error, its `details` and the `edits` of
//! its repair. `words` names terminals. `excerpt` draws the lines, with `lines` for positions and
//! `width` for the columns of carets. `explainer` serves the errors of `parse`.

mod details;
mod edits;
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

pub(crate) use details::{ErrorDetails, Uneven, Unfinished};
pub(crate) use explain::{RepairSummary, explain};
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
    labels: Vec<Label>,
    excerpt: Vec<excerpt::Row>,
    has_color: bool,
    is_incomplete: bool,
}

/// A place that a [`Message`] shows, with the words beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The span in bytes. It is empty where something is missing.
    pub span: Range<usize>,
    /// The words beside the carets, which may be empty.
    pub text: String,
}

impl Label {
    fn new(span: Range<usize>, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { span, text }
    }
}

impl Message {
    /// Makes `Display` use a terminal's colours, or not. The default is none.
    #[must_use]
    pub fn with_color(mut self, has_color: bool) -> Self {
        self.has_color = has_color;
        self
    }

    /// The places that it shows, in the order of the text: the mistake, and for example the bracket
    /// that is left open.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Names the file that the input came from.
    #[must_use]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.file = name.to_string();
        self
    }

    /// The headline, without position or excerpt: ``missing `]` ``.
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
        labels: Vec<Label>,
    ) -> Self {
        let clamped =
            |span: Range<usize>| lines.clamp(span.start)..lines.clamp(span.end.max(span.start));
        let place = span
            .map(clamped)
            .map(|it| (it.clone(), lines.position(it.start)));
        let mut sorted = Vec::<Label>::new();
        for label in labels {
            let index = sorted.partition_point(|it| it.span.start <= label.span.start);
            sorted.insert(index, Label::new(clamped(label.span), label.text));
        }
        Self {
            file: String::new(),
            text,
            place,
            excerpt: excerpt::excerpt(lines, &sorted),
            labels: sorted,
            has_color: false,
            is_incomplete: false,
        }
    }
}

impl LineIndex<'_> {
    /// A message of your own about some bytes of the text, in the style of the parser's.
    pub fn message(&self, span: Range<usize>, text: impl fmt::Display) -> Message {
        Message::new(
            self,
            text.to_string(),
            Some(span.clone()),
            vec![Label::new(span, "")],
        )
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
        let [bold, blue, red, plain] = match self.has_color {
            true => ["\x1b[1m", "\x1b[34m", "\x1b[1;31m", "\x1b[0m"],
            false => [""; 4],
        };
        write!(out, "{bold}{}{plain}", self.text)?;
        for excerpt::Row {
            margin,
            text,
            is_source,
        } in &self.excerpt
        {
            write!(out, "\n{blue}{margin} |{plain}")?;
            match is_source {
                _ if text.is_empty() => {}
                true => write!(out, " {text}")?,
                false => write!(out, " {red}{text}{plain}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl core::error::Error for Message {}
