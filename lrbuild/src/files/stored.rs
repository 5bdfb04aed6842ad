//! A grammar file as it is stored, for changes that must keep its encoding and its line ends.

use std::io;
use std::path::Path;

use super::encoding::Encoding;
use super::output::replace_with;
use crate::diagnostic::{Edit, Source, Span};

pub(crate) struct Stored {
    bytes: Vec<u8>,
    encoding: Encoding,
    /// Its place in the [`Source`].
    span: Span,
    /// For each offset in `span` on a character boundary, that in `bytes`.
    offsets: Vec<usize>,
    /// That of the first line.
    line_end: &'static str,
}

impl Stored {
    /// `bytes` decode to that part of `source`.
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
            // Otherwise it is a byte that is not UTF-8.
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

    /// The edits are in order. Those in other files are left out.
    pub fn edited(&self, edits: &[Edit]) -> Vec<u8> {
        let (mut bytes, mut done) = (Vec::new(), 0);
        for Edit { span, text } in edits.iter().filter(|it| self.span.touches(it.span.start)) {
            bytes.extend(&self.bytes[done..self.offset(span.start)]);
            bytes.extend(self.encoding.encode(&self.with_line_ends(text)));
            done = self.offset(span.end);
        }
        [&bytes, &self.bytes[done..]].concat()
    }

    /// In one step.
    pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
        replace_with(path, bytes)
    }
}
