//! From byte offsets to lines and columns.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Characters are counted ahead for every block of this many bytes.
const BLOCK: usize = 512;

/// Finds lines and columns in a text, as quickly on a huge line as on a short one.
///
/// A line ends with `\n` or `\r\n`. An offset beyond the text counts as its end, and one inside a
/// character as that character.
///
/// ```
/// use lrbuild_runtime::{LineIndex, Position};
///
/// let lines = LineIndex::new("one\r\nπ = two");
/// assert_eq!(lines.position(10), Position { line: 2, column: 5 });
/// assert_eq!(lines.line(1), Some("one"));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    pub(super) text: &'a str,
    line_starts: Vec<usize>,
    characters_before_block: Vec<usize>,
}

/// A place in a text. It is displayed as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Counts from 1.
    pub line: usize,
    /// Counts characters from 1.
    pub column: usize,
}

impl<'a> LineIndex<'a> {
    /// Reads the text once.
    pub fn new(text: &'a str) -> Self {
        // Editors do not show a byte order mark.
        let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let others = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += characters(block);
            Some(*total)
        });
        Self {
            text,
            line_starts: [first].into_iter().chain(others).collect(),
            characters_before_block: [0].into_iter().chain(totals).collect(),
        }
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.clamp(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before_line = self.characters_before(self.line_starts[line - 1]);
        Position {
            line,
            column: self.characters_before(offset) - before_line + 1,
        }
    }

    /// The line with this number, without its ending.
    pub fn line(&self, number: usize) -> Option<&'a str> {
        let exists = (1..=self.line_starts.len()).contains(&number);
        exists.then(|| &self.text[self.line_span(number)])
    }

    pub(super) fn line_span(&self, number: usize) -> Range<usize> {
        let start = self.line_starts[number - 1];
        let Some(&next) = self.line_starts.get(number) else {
            return start..self.text.len();
        };
        start..next - 1 - usize::from(self.text[start..next].ends_with("\r\n"))
    }

    /// The nearest offset that can be shown.
    pub(super) fn clamp(&self, offset: usize) -> usize {
        let mut offset = offset.clamp(self.line_starts[0], self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        offset
    }

    fn characters_before(&self, offset: usize) -> usize {
        let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
        self.characters_before_block[offset / BLOCK] + characters(rest)
    }
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&byte| byte & 0xc0 != 0x80).count()
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// A location that a [`Message`](super::Message) can point at.
///
/// Implement it for the `Location` of an external lexer, if that is a type of your own.
pub trait Offset {
    /// Its distance in bytes from the start of the input, if it has one.
    fn offset(&self) -> Option<usize>;
}

impl Offset for usize {
    fn offset(&self) -> Option<usize> {
        Some(*self)
    }
}

impl Offset for u32 {
    fn offset(&self) -> Option<usize> {
        usize::try_from(*self).ok()
    }
}

impl Offset for () {
    fn offset(&self) -> Option<usize> {
        None
    }
}
