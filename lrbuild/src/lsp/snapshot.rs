//! A grammar's files at one moment, and the way between its spans and the protocol's places.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Location, Position, Range, TextEdit, Uri, WorkspaceEdit};

use super::places::Encoding;
use crate::diagnostic::{Edit, Source, Span};
use crate::options::Options;

pub(super) struct Snapshot {
    /// The identity of the first file.
    pub root: PathBuf,
    /// It grows with each snapshot.
    pub revision: u64,
    pub source: Source,
    /// One for each part of the source.
    pub views: Vec<View>,
    pub encoding: Encoding,
    pub options: Options,
}

/// How the client sees a file.
pub(super) struct View {
    pub identity: PathBuf,
    pub uri: Uri,
    /// None unless it is open.
    pub version: Option<i32>,
    /// Whether its text starts with a byte-order mark, which the source leaves out.
    pub has_mark: bool,
    pub line_end: &'static str,
}

impl Snapshot {
    pub fn part_of(&self, identity: &Path) -> Option<usize> {
        self.views.iter().position(|it| it.identity == identity)
    }

    fn mark_length(&self, part: usize, line: u32) -> u32 {
        let has_mark = line == 0 && self.views[part].has_mark;
        self.encoding.length(if has_mark { "\u{feff}" } else { "" })
    }

    pub fn offset(&self, part: usize, mut position: Position) -> usize {
        let span = self.source.parts[part].span;
        position.character = position
            .character
            .saturating_sub(self.mark_length(part, position.line));
        span.start
            + self
                .encoding
                .offset(&self.source.text[span.range()], position)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = u32::try_from(self.source.line_in_file(offset) - 1).unwrap_or(u32::MAX);
        let mark = self.mark_length(self.source.part_at(offset), line);
        Position::new(
            line,
            mark + self.encoding.length(self.source.line_before(offset)),
        )
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn view(&self, span: Span) -> &View {
        &self.views[self.source.part_at(span.start)]
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.view(span).uri.clone(), self.range(span))
    }

    pub fn text_edit(&self, Edit { span, text }: &Edit) -> TextEdit {
        TextEdit::new(
            self.range(*span),
            text.replace('\n', self.view(*span).line_end),
        )
    }

    /// Adds those of `edits` that `all` does not have yet.
    pub fn add_edits(&self, all: &mut WorkspaceEdit, edits: &[Edit]) {
        let changes = all.changes.get_or_insert_with(HashMap::new);
        for edit in edits {
            let own = changes.entry(self.view(edit.span).uri.clone()).or_default();
            let edit = self.text_edit(edit);
            if !own.contains(&edit) {
                own.push(edit);
            }
        }
    }
}
