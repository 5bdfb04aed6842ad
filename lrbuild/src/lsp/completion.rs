//! Completion: offers attributes, modes, keywords, or rules and terminals, depending on the text
//! before the cursor.

use gen_lsp_types::{CompletionItem, CompletionItemKind as ItemKind, TextEdit};
use indexmap::IndexMap;

use super::highlight::ITEM_KEYWORDS;
use super::index::{DefinitionKind, Referent};
use super::navigation::Cursor;
use crate::diagnostic::Span;
use crate::syntax::ast::Spelling;
use crate::syntax::{self, Kind, Lexeme};

pub(super) fn completions(cursor: &Cursor) -> Vec<CompletionItem> {
    let (source, offset) = (&cursor.snapshot.source, cursor.offset);
    let lexemes = syntax::lexemes(source, source.part_at(offset), &cursor.index.file);
    let before = &lexemes[..lexemes.partition_point(|it| it.span.start < offset)];
    let current = before.last().filter(|it| offset <= it.span.end);
    if current.is_some_and(|it| it.kind.is_none() || it.within.is_some_and(|it| !it.is_attribute)) {
        return Vec::new();
    }
    let is_typed =
        |it: &&Lexeme| matches!(it.kind, Some(Kind::Word | Kind::String | Kind::Unclosed));
    let typed = current.filter(is_typed).map(|it| {
        Span::new(
            it.span.start,
            if it.kind == Some(Kind::String) {
                it.span.end
            } else {
                offset
            },
        )
    });
    let replaced = typed.unwrap_or(Span::new(offset, offset));
    let context = source.text[..replaced.start].trim_end();
    let words = |words: &[&str], kind| words.iter().map(|&it| (it.to_owned(), kind)).collect();
    let is_between_items = cursor.index.item_around(replaced).is_none_or(|it| {
        it.span.start == replaced.start || it.span.end == replaced.start && !it.is_broken
    });
    let found: IndexMap<String, ItemKind> = if context.ends_with("#[") {
        words(&syntax::attribute_names(), ItemKind::Property)
    } else if context.ends_with("#[push(") || context.ends_with("#[switch(") {
        names(cursor, replaced, true)
    } else if is_between_items {
        words(ITEM_KEYWORDS, ItemKind::Keyword)
    } else {
        names(cursor, replaced, false)
    };
    let items = found.into_iter().map(|(label, kind)| CompletionItem {
        text_edit: Some(TextEdit::new(cursor.snapshot.range(replaced), label.clone()).into()),
        label,
        kind: Some(kind),
        ..Default::default()
    });
    items.collect()
}

/// Returns the modes if `wants_modes`, and otherwise every symbol that the alternative at `place`
/// can use.
fn names(cursor: &Cursor, place: Span, wants_modes: bool) -> IndexMap<String, ItemKind> {
    let owner = cursor.index.item_around(place).map(|it| it.name.start);
    let others = cursor
        .index
        .occurrences
        .iter()
        .filter(|it| it.span.start != place.start);
    let names = others.filter_map(|it| {
        let written = || cursor.snapshot.source.text[it.span.range()].to_owned();
        match (&it.referent, it.defines) {
            (Referent::Mode(name), Some(_)) if wants_modes => {
                Some((name.clone(), ItemKind::Module))
            }
            _ if wants_modes => None,
            (Referent::Parameter(of, _), Some(_)) if Some(*of) == owner => {
                Some((written(), ItemKind::TypeParameter))
            }
            (_, Some(DefinitionKind::Rule | DefinitionKind::Macro)) => {
                Some((written(), ItemKind::Function))
            }
            (_, Some(DefinitionKind::Token)) | (Referent::Symbol(Spelling::Literal(_)), _) => {
                Some((written(), ItemKind::Constant))
            }
            _ => None,
        }
    });
    let built_in = crate::lower::list_macros()
        .into_iter()
        .filter(|_| !wants_modes);
    names
        .chain(built_in.map(|it| (it.to_owned(), ItemKind::Function)))
        .collect()
}
