//! Converts between byte offsets and lines and columns.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// The index stores a running count of characters for every block of this many bytes.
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
    /// Where the first line starts: editors do not show a byte order mark.
    start: usize,
    /// How many lines precede the first indexed one.
    lines_before: usize,
    line_starts: Vec<usize>,
    /// Empty if only one line is indexed.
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
        let start = after_byte_order_mark(text);
        let others = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += characters(block);
            Some(*total)
        });
        Self {
            text,
            start,
            lines_before: 0,
            line_starts: [start].into_iter().chain(others).collect(),
            characters_before_block: [0].into_iter().chain(totals).collect(),
        }
    }

    /// An index that knows only the line of `offset`, and is much quicker to make.
    pub(super) fn one_line(text: &'a str, offset: usize) -> Self {
        let mut lines = Self {
            text,
            start: after_byte_order_mark(text),
            lines_before: 0,
            line_starts: Vec::new(),
            characters_before_block: Vec::new(),
        };
        let (before, after) = text.split_at(lines.clamp(offset));
        let start = before.rfind('\n').map_or(lines.start, |end| end + 1);
        let next = after.find('\n').map(|end| before.len() + end + 1);
        lines.lines_before = line_feeds(&text.as_bytes()[..start]);
        lines.line_starts = [start].into_iter().chain(next).collect();
        lines
    }

    /// The line and column of a byte offset.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.clamp(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let start = self.line_starts[line - 1];
        let characters = if self.characters_before_block.is_empty() {
            self.text[start..offset].chars().count()
        } else {
            self.characters_before(offset) - self.characters_before(start)
        };
        Position {
            line: self.lines_before + line,
            column: characters + 1,
        }
    }

    /// As [`Self::position`], but the column counts UTF-16 code units, as editors do. The Language
    /// Server Protocol counts from 0, so it wants one less of both numbers.
    pub fn utf16_position(&self, offset: usize) -> Position {
        let (line, offset) = (self.position(offset).line, self.clamp(offset));
        let before = &self.text[self.line_span(line).start..offset];
        let column = before.encode_utf16().count() + 1;
        Position { line, column }
    }

    /// The byte offset of a position in UTF-16 code units. A column beyond its line counts as the
    /// end of that line, and a line beyond the text as the end of the text.
    pub fn utf16_offset(&self, position: Position) -> usize {
        let number = position.line.max(1);
        let Some(line) = self.line(number) else {
            return self.text.len();
        };
        let mut units = 0;
        let at = line.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units >= position.column
        });
        self.line_span(number).start + at.map_or(line.len(), |it| it.0)
    }

    /// The line with this number, without its ending.
    pub fn line(&self, number: usize) -> Option<&'a str> {
        let exists = (1..=self.line_starts.len()).contains(&number);
        exists.then(|| &self.text[self.line_span(number)])
    }

    pub(super) fn line_span(&self, number: usize) -> Range<usize> {
        let number = number - self.lines_before;
        let start = self.line_starts[number - 1];
        let Some(&next) = self.line_starts.get(number) else {
            return start..self.text.len();
        };
        start..next - 1 - usize::from(self.text[start..next].ends_with("\r\n"))
    }

    /// The nearest offset that can be shown.
    pub(super) fn clamp(&self, offset: usize) -> usize {
        let mut offset = offset.clamp(self.start, self.text.len());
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

fn after_byte_order_mark(text: &str) -> usize {
    text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len()
}

/// Counts line feeds sixteen bytes at a time by arithmetic, which is quick even unoptimised.
fn line_feeds(bytes: &[u8]) -> usize {
    const FEEDS: u128 = u128::from_ne_bytes([b'\n'; 16]);
    const LOW_BITS: u128 = u128::from_ne_bytes([0x7f; 16]);
    let (mut words, rest) = bytes.as_chunks();
    let mut count = rest.iter().filter(|&&byte| byte == b'\n').count();
    while let [word, others @ ..] = words {
        let differences = u128::from_ne_bytes(*word) ^ FEEDS;
        // The high bit of a byte stays clear only if the byte is zero.
        count +=
            (((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS).count_zeros() as usize;
        words = others;
    }
    count
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&byte| byte & 0xc0 != 0x80).count()
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}
