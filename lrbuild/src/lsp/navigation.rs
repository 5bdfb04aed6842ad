//! Definitions, references, renaming, and the list of a file's symbols.

use std::sync::Arc;

use gen_lsp_types::{DocumentSymbol, Location, Position, Range, SymbolKind, WorkspaceEdit};
use lsp_server::ErrorCode;
use serde_json::json;

use super::RequestResult;
use super::index::{DefinitionKind, Index, Occurrence, Referent, named};
use super::snapshot::Snapshot;
use crate::diagnostic::{Edit, Span};
use crate::syntax::ast::{Mode, Rule, Spelling};
use crate::syntax::{self, Item};

/// A position in a document, within one of the grammars that the document belongs to.
pub(super) struct Cursor {
    pub snapshot: Arc<Snapshot>,
    pub index: Index,
    pub offset: usize,
}

impl Cursor {
    pub fn new(snapshot: Arc<Snapshot>, part: usize, position: Position) -> Self {
        let (index, offset) = (
            Index::new(&snapshot.source),
            snapshot.offset(part, position),
        );
        Self {
            snapshot,
            index,
            offset,
        }
    }

    /// Every occurrence of the name under the cursor.
    fn occurrences(&self) -> impl Iterator<Item = &Occurrence> {
        self.index
            .at(self.offset)
            .into_iter()
            .flat_map(|it| self.index.all(&it.referent))
    }

    /// The start of the file, if the cursor is on an `include`.
    fn included_file(&self) -> Option<Span> {
        let source = &self.snapshot.source;
        let item = self.index.item_around(Span::new(self.offset, self.offset));
        let written = syntax::included_paths(
            &source.text[item
                .filter(|it| it.kind == Some(Item::Include))?
                .span
                .range()],
        )
        .pop()?;
        let mut includes = source.parts[source.part_at(self.offset)].includes.iter();
        let start = source.parts[*includes.find(|it| it.0 == written)?.1.as_ref().ok()?]
            .span
            .start;
        Some(Span::new(start, start))
    }
}

/// Collects the spans of all cursors without duplicates, which arise when two grammars share a
/// file.
fn locations(cursors: &[Cursor], spans: impl Fn(&Cursor) -> Vec<Span>) -> Vec<Location> {
    let all = cursors.iter().flat_map(|cursor| {
        spans(cursor)
            .into_iter()
            .map(|it| cursor.snapshot.location(it))
    });
    Vec::from_iter(indexmap::IndexSet::<_>::from_iter(all))
}

pub(super) fn definitions(cursors: &[Cursor]) -> Vec<Location> {
    locations(cursors, |cursor| {
        let definitions = cursor.occurrences().filter(|it| it.defines.is_some());
        definitions
            .map(|it| it.span)
            .chain(cursor.included_file())
            .collect()
    })
}

pub(super) fn references(cursors: &[Cursor], with_definitions: bool) -> Vec<Location> {
    locations(cursors, |cursor| {
        let wanted = cursor
            .occurrences()
            .filter(|it| with_definitions || it.defines.is_none());
        wanted.map(|it| it.span).collect()
    })
}

/// The name at the cursor, or why it cannot be renamed.
fn renamable(cursor: &Cursor) -> Result<&Occurrence, String> {
    let found = cursor
        .index
        .at(cursor.offset)
        .ok_or("there is no name here")?;
    match &found.referent {
        Referent::Symbol(Spelling::Literal(_) | Spelling::Regex(_)) => {
            Err("a quoted token is its text, and has no name")
        }
        Referent::Mode(name) if name == Mode::MAIN => {
            Err("the `match` block is always the mode `main`")
        }
        _ if cursor.index.file.damage.any
            || cursor
                .index
                .file
                .rules
                .iter()
                .flat_map(Rule::faults)
                .next()
                .is_some() =>
        {
            Err("mend the syntax errors first, as they may hide uses of the name")
        }
        _ if cursor.occurrences().all(|it| it.defines.is_none()) => {
            Err("the grammar does not define this name")
        }
        _ => Ok(found),
    }
    .map_err(str::to_owned)
}

pub(super) fn prepare_rename(cursors: &[Cursor]) -> RequestResult {
    let range = |it: &Cursor| renamable(it).map(|found| it.snapshot.range(found.span));
    let range: Result<Option<Range>, _> = cursors.first().map(range).transpose();
    range
        .map(|it| json!(it))
        .map_err(|why| (ErrorCode::RequestFailed, why))
}

pub(super) fn rename(cursors: &[Cursor], new_name: &str) -> RequestResult {
    let mut all = WorkspaceEdit::default();
    for cursor in cursors {
        let edits = renaming(cursor, new_name).map_err(|why| (ErrorCode::RequestFailed, why))?;
        cursor.snapshot.add_edits(&mut all, &edits);
    }
    Ok(json!(all))
}

fn renaming(cursor: &Cursor, new_name: &str) -> Result<Vec<Edit>, String> {
    let (old, index) = (&renamable(cursor)?.referent, &cursor.index);
    let is_word = new_name.starts_with(|it: char| !it.is_numeric())
        && new_name.chars().all(syntax::continues_word);
    if !is_word || new_name == "_" {
        return Err(format!("`{new_name}` is no name"));
    }
    // A macro's parameter would capture a rule of its name, and the other way round.
    let is_taken = index
        .occurrences
        .iter()
        .any(|it| match (&it.referent, old) {
            (same, _) if same == old => false,
            (Referent::Mode(name), Referent::Mode(_)) => name == new_name,
            (Referent::Mode(_), _) | (_, Referent::Mode(_)) => false,
            (Referent::Parameter(owner, name), Referent::Parameter(own, _)) => {
                name == new_name && owner == own
            }
            (Referent::Parameter(_, name), _) => name == new_name,
            (referent, _) => *referent == named(new_name) && it.defines.is_some(),
        });
    if is_taken {
        return Err(format!("the name `{new_name}` is taken"));
    }
    let mut spans = Vec::from_iter(cursor.occurrences().map(|it| it.span));
    if let Referent::Parameter(owner, name) = old {
        spans.extend(in_type(cursor, *owner, name));
    }
    spans.sort_unstable();
    spans.dedup();
    Ok(spans
        .into_iter()
        .map(|span| Edit {
            span,
            text: new_name.to_owned(),
        })
        .collect())
}

/// Finds the uses of the parameter `name` in the Rust type of the macro whose name starts at
/// `owner`.
fn in_type(cursor: &Cursor, owner: usize, name: &str) -> Vec<Span> {
    let (source, file) = (&cursor.snapshot.source, &cursor.index.file);
    let rule = file
        .rules
        .iter()
        .find(|it| it.name.span.start == owner && it.ty.is_some());
    let ty = rule.and_then(|_| file.rust.iter().filter(|it| it.start > owner).min());
    let lexemes = syntax::lexemes(source, source.part_at(owner), file)
        .into_iter()
        .map(|it| it.span);
    let inside =
        lexemes.filter(|span| ty.is_some_and(|it| it.touches(span.start) && it.touches(span.end)));
    inside
        .filter(|it| source.text[it.range()] == *name && !source.text[..it.start].ends_with("::"))
        .collect()
}

pub(super) fn symbols(snapshot: &Snapshot, part: usize) -> Vec<DocumentSymbol> {
    let (source, index) = (&snapshot.source, Index::new(&snapshot.source));
    let own = index
        .definitions()
        .filter(|it| source.part_at(it.0.span.start) == part);
    let symbols = own.filter_map(|(found, class)| {
        let (kind, is_item) = match class {
            DefinitionKind::Rule | DefinitionKind::Macro => (SymbolKind::Function, true),
            DefinitionKind::Mode => (SymbolKind::Namespace, true),
            DefinitionKind::Token
                if matches!(found.referent, Referent::Symbol(Spelling::Name(_))) =>
            {
                (SymbolKind::Constant, false)
            }
            DefinitionKind::Token | DefinitionKind::Parameter => return None,
        };
        let whole = index
            .item_around(found.span)
            .filter(|_| is_item)
            .map_or(found.span, |it| it.span);
        let (name, ranges) = (
            source.text[found.span.range()].to_owned(),
            [whole, found.span].map(|it| snapshot.range(it)),
        );
        Some(DocumentSymbol::new(
            name, None, kind, None, None, ranges[0], ranges[1], None,
        ))
    });
    symbols.collect()
}
