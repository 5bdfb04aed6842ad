//! A grammar file as it is stored, for changes that must keep its encoding and its line ends.

use std::io;
use std::path::Path;

use super::encoding::Encoding;
use super::output::replace_with;
use crate::diagnostic::{Edit, Source};

pub(crate) struct Stored {
    bytes: Vec<u8>,
    encoding: Encoding,
    /// For each offset of the [`Source`] on a character boundary, that in `bytes`.
    offsets: Vec<usize>,
    /// That of the first line.
    line_end: &'static str,
}

impl Stored {
    /// `source` is what `bytes` decode to.
    pub fn new(bytes: Vec<u8>, source: &Source) -> Self {
        let encoding = Encoding::of(&bytes);
        let length_at = |at: usize, text: &str| {
            let encoded = encoding.encode(text);
            bytes[at.min(bytes.len())..]
                .starts_with(&encoded)
                .then_some(encoded.len())
        };
        let (mut at, mut line_end) = (length_at(0, "\u{feff}").unwrap_or(0), None);
        let mut offsets = Vec::with_capacity(source.text.len() + 1);
        for character in source.text.chars() {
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
            offsets,
            line_end,
        }
    }

    pub fn offset(&self, offset: usize) -> usize {
        self.offsets[offset]
    }

    pub fn with_line_ends(&self, text: &str) -> String {
        text.replace('\n', self.line_end)
    }

    /// The edits are in order.
    pub fn edited(&self, edits: &[Edit]) -> Vec<u8> {
        let (mut bytes, mut done) = (Vec::new(), 0);
        for Edit { span, text } in edits {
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
