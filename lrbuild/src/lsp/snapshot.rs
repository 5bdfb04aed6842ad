//! An immutable copy of a grammar's files, which threads share. It converts between the grammar's
//! spans and the protocol's positions.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Location, Position, Range, TextEdit, Uri, WorkspaceEdit};

use super::positions::PositionEncoding;
use crate::diagnostic::{Edit, Source, Span};
use crate::options::Options;

pub(super) struct Snapshot {
    /// The canonical path of the grammar's first file, which identifies the grammar.
    pub root: PathBuf,
    /// Higher for each later snapshot.
    pub revision: u64,
    pub source: Source,
    /// One for each part of the source.
    pub client_files: Vec<ClientFile>,
    pub encoding: PositionEncoding,
    pub options: Options,
}

/// How the client sees a file.
pub(super) struct ClientFile {
    pub canonical_path: PathBuf,
    pub uri: Uri,
    /// `None` unless the file is open in the editor.
    pub version: Option<i32>,
    /// Whether its text starts with a byte-order mark, which the source leaves out.
    pub has_bom: bool,
    pub line_end: &'static str,
}

impl Snapshot {
    pub fn part_of(&self, canonical_path: &Path) -> Option<usize> {
        self.client_files
            .iter()
            .position(|it| it.canonical_path == canonical_path)
    }

    fn bom_length(&self, part: usize, line: u32) -> u32 {
        let has_bom = line == 0 && self.client_files[part].has_bom;
        self.encoding.length(if has_bom { "\u{feff}" } else { "" })
    }

    pub fn offset(&self, part: usize, mut position: Position) -> usize {
        let span = self.source.parts[part].span;
        position.character = position
            .character
            .saturating_sub(self.bom_length(part, position.line));
        span.start
            + self
                .encoding
                .offset(&self.source.text[span.range()], position)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = u32::try_from(self.source.line_in_file(offset) - 1).unwrap_or(u32::MAX);
        let bom = self.bom_length(self.source.part_at(offset), line);
        Position::new(
            line,
            bom + self.encoding.length(self.source.line_before(offset)),
        )
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn client_file(&self, span: Span) -> &ClientFile {
        &self.client_files[self.source.part_at(span.start)]
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.client_file(span).uri.clone(), self.range(span))
    }

    pub fn text_edit(&self, Edit { span, text }: &Edit) -> TextEdit {
        TextEdit::new(
            self.range(*span),
            text.replace('\n', self.client_file(*span).line_end),
        )
    }

    /// Adds `edits` to `all`, skipping those that it already has.
    pub fn add_edits(&self, all: &mut WorkspaceEdit, edits: &[Edit]) {
        let changes = all.changes.get_or_insert_with(HashMap::new);
        for edit in edits {
            let own = changes
                .entry(self.client_file(edit.span).uri.clone())
                .or_default();
            let edit = self.text_edit(edit);
            if !own.contains(&edit) {
                own.push(edit);
            }
        }
    }
}
