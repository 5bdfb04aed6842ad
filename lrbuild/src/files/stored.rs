//! Applies edits to a grammar file's bytes, keeping its encoding and its line ends.
//!
//! An [`Edit`] refers to a [`Source`], whose text is UTF-8 with `\n` line ends and no byte-order
//! mark. [`StoredFile`] maps those offsets back to the file. For the bytes `a\r\nb`, the source is
//! `a\nb`, and its offsets 0, 1, 2 and 3 map to 0, 1, 3 and 4.

use std::io;
use std::path::Path;

use super::encoding::Encoding;
use super::output::replace_with;
use crate::diagnostic::{Edit, Source, Span};

pub(crate) struct StoredFile {
    bytes: Vec<u8>,
    encoding: Encoding,
    /// Where the file's text lies in the [`Source`].
    span: Span,
    /// The offset in `bytes` for each offset in `span`. Valid only at character boundaries.
    offsets: Vec<usize>,
    /// The line end of the file's first line, which inserted text gets too.
    line_end: &'static str,
}

impl StoredFile {
    /// `bytes` must be what the part of `source` with index `part` was decoded from.
    pub fn new(bytes: Vec<u8>, source: &Source, part: usize) -> Self {
        let span = source.parts[part].span;
        let encoding = Encoding::of(&bytes);
        let length_at = |at: usize, text: &str| {
            let encoded = encoding.encode(text);
            bytes[at.min(bytes.len())..]
                .starts_with(&encoded)
                .then_some(encoded.len())
        };
        let (mut at, mut line_end) = (length_at(0, "\u{feff}").unwrap_or(0), None);
        let mut offsets = Vec::with_capacity(span.range().len() + 1);
        for character in source.text[span.range()].chars() {
            offsets.extend(std::iter::repeat_n(at, character.len_utf8()));
            let ends = ["\r\n", "\r", "\n"]
                .into_iter()
                .filter(|_| character == '\n');
            let end = ends.clone().find(|it| length_at(at, it).is_some());
            line_end = line_end.or(end);
            // If the bytes do not match, the character is one byte that was read as Latin-1.
            at += length_at(at, end.unwrap_or(character.encode_utf8(&mut [0; 4]))).unwrap_or(1);
        }
        offsets.push(at);
        let line_end = line_end.unwrap_or("\n");
        Self {
            bytes,
            encoding,
            span,
            offsets,
            line_end,
        }
    }

    pub fn offset(&self, offset: usize) -> usize {
        self.offsets[offset - self.span.start]
    }

    pub fn with_line_ends(&self, text: &str) -> String {
        text.replace('\n', self.line_end)
    }

    /// Returns the bytes with `edits` applied, which must be sorted. Edits in other files are
    /// skipped.
    pub fn edited(&self, edits: &[Edit]) -> Vec<u8> {
        let (mut bytes, mut done) = (Vec::new(), 0);
        for Edit { span, text } in edits.iter().filter(|it| self.span.touches(it.span.start)) {
            bytes.extend(&self.bytes[done..self.offset(span.start)]);
            bytes.extend(self.encoding.encode(&self.with_line_ends(text)));
            done = self.offset(span.end);
        }
        [&bytes, &self.bytes[done..]].concat()
    }

    /// Replaces the file atomically.
    pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
        replace_with(path, bytes)
    }
}
