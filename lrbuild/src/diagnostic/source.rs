//! The text of a grammar, and positions in it.
//!
//! A grammar that includes other files is still one text: its files are concatenated, with a line
//! break between them. So a [`Span`] is just two offsets everywhere, and only the code that shows a
//! span to the user has to find out which file it lies in.

use std::ops::Range;
use std::path::PathBuf;

use super::{Edit, apply};

/// A range of bytes in a [`Source`], on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// Whether `offset` lies within the span or at either end of it.
    #[cfg(feature = "cli")]
    pub fn touches(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A line and a column. Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// The normalised text of a grammar's files: it has no byte-order mark, and every line ends in `\n`
/// alone.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub text: String,
    /// The files. The first is the main one, which has the `grammar;` header.
    pub parts: Vec<Part>,
    line_starts: Vec<usize>,
}

/// One file of a [`Source`].
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub path: PathBuf,
    pub span: Span,
    /// Each path that this file includes, as written, with the index of the included file or the
    /// reason why it cannot be read.
    pub includes: Vec<(String, Result<usize, String>)>,
}

impl Part {
    /// The path, as messages show it.
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }
}

impl Source {
    pub fn new(path: impl Into<PathBuf>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let part = Part {
            path: path.into(),
            span: Span::new(0, text.len()),
            includes: Vec::new(),
        };
        Self::of_parts(text, vec![part])
    }

    fn of_parts(text: String, parts: Vec<Part>) -> Self {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(offset, _)| offset + 1));
        Self {
            text,
            parts,
            line_starts,
        }
    }

    /// The name of the main file.
    pub fn name(&self) -> String {
        self.parts[0].name()
    }

    /// Adds a file, and returns its index.
    pub fn append(&mut self, file: &Self) -> usize {
        let start = self.text.len() + 1;
        self.text.extend(["\n", &file.text]);
        self.line_starts
            .extend(file.line_starts.iter().map(|it| start + it));
        self.parts.push(Part {
            span: Span::new(start, self.text.len()),
            ..file.parts[0].clone()
        });
        self.parts.len() - 1
    }

    /// Returns a copy with the edits applied, or `None` if two edits overlap.
    pub fn edited(&self, edits: &[Edit]) -> Option<Self> {
        let (text, mut parts, mut start) = (apply(&self.text, edits)?, self.parts.clone(), 0);
        for (index, part) in parts.iter_mut().enumerate() {
            let own = edits
                .iter()
                .filter(|it| self.part_at(it.span.start) == index);
            let length = own.fold(part.span.range().len(), |length, it| {
                length + it.text.len() - it.span.range().len()
            });
            part.span = Span::new(start, start + length);
            start += length + 1;
        }
        Some(Self::of_parts(text, parts))
    }

    /// The index of the file that holds `offset`, or ends there.
    pub fn part_at(&self, offset: usize) -> usize {
        self.parts.partition_point(|it| it.span.start <= offset) - 1
    }

    /// A file's path relative to the main file's directory, so that it is the same in every
    /// checkout.
    pub fn short_name(&self, part: usize) -> String {
        let (path, root) = (&self.parts[part].path, &self.parts[0].path);
        let below = root.parent().and_then(|it| path.strip_prefix(it).ok());
        below.unwrap_or(path).to_string_lossy().replace('\\', "/")
    }

    /// The line number in the concatenated text. Use it to compare positions, not to show them.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and column of `offset` within its own file.
    pub fn position(&self, offset: usize) -> Position {
        Position {
            line: self.line_in_file(offset),
            column: self.line_before(offset).chars().count() + 1,
        }
    }

    pub fn line_in_file(&self, offset: usize) -> usize {
        self.line(offset) - self.line(self.parts[self.part_at(offset)].span.start) + 1
    }

    /// The text from the start of a line up to `offset`.
    pub fn line_before(&self, offset: usize) -> &str {
        &self.text[self.line_starts[self.line(offset) - 1]..offset]
    }

    /// The whole lines that `span` touches.
    pub(super) fn lines_around(&self, span: Span) -> Span {
        let start = self.line_starts[self.line(span.start) - 1];
        let end = self.line_starts.get(self.line(span.end));
        Span::new(start, end.copied().unwrap_or(self.text.len()))
    }
}
