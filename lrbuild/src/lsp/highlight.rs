//! Semantic tokens, which colour a grammar without a plug-in for the editor.

use std::collections::HashMap;

use gen_lsp_types::{Position, SemanticToken, SemanticTokens};

use super::index::{Class, Index};
use super::snapshot::Snapshot;
use crate::syntax::{self, Kind, Lexeme};

pub(super) const ITEM_KEYWORDS: &[&str] = &[
    "extern",
    "fragments",
    "grammar",
    "include",
    "layout",
    "match",
    "messages",
    "mode",
    "precedence",
    "pub",
    "rust",
    "use",
];
const INNER_KEYWORDS: &[&str] = &[
    "after", "brackets", "dedent", "else", "enum", "if", "indent", "left", "level", "mut",
    "newline", "nonassoc", "right", "type",
];

/// The protocol's names for each [`Colour`], in order.
pub(super) const LEGEND: [&str; 14] = [
    "comment",
    "keyword",
    "string",
    "regexp",
    "number",
    "operator",
    "decorator",
    "type",
    "function",
    "macro",
    "enumMember",
    "typeParameter",
    "namespace",
    "variable",
];

#[derive(Clone, Copy)]
enum Colour {
    Comment,
    Keyword,
    String,
    Regex,
    Number,
    Operator,
    Attribute,
    Type,
    Rule,
    Macro,
    Token,
    Parameter,
    Mode,
    Binding,
}

pub(super) fn tokens(snapshot: &Snapshot, part: usize) -> SemanticTokens {
    let (source, index) = (&snapshot.source, Index::new(&snapshot.source));
    let classes =
        HashMap::<_, _>::from_iter(index.definitions().map(|(it, class)| (&it.key, class)));
    let names = index
        .occurrences
        .iter()
        .map(|it| (it.span, classes.get(&it.key).copied()));
    let names = HashMap::<_, _>::from_iter(names);
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for lexeme in syntax::lexemes(source, part, &index.file) {
        let text = &source.text[lexeme.span.range()];
        let Some(colour) = colour(&lexeme, text, names.get(&lexeme.span).copied()) else {
            continue;
        };
        // A token must not span lines.
        let mut start = lexeme.span.start;
        for line in text.split('\n') {
            let position = snapshot.position(start);
            start += line.len() + 1;
            let margin = if position.line == previous.line {
                previous.character
            } else {
                0
            };
            if !line.is_empty() {
                data.push(SemanticToken {
                    delta_line: position.line - previous.line,
                    delta_start: position.character - margin,
                    length: snapshot.encoding.length(line),
                    token_type: colour as u32,
                    token_modifiers_bitset: 0,
                });
                previous = position;
            }
        }
    }
    SemanticTokens {
        data,
        ..Default::default()
    }
}

/// If the lexeme is a name of the grammar, `name` has the class of its definition, if any.
fn colour(lexeme: &Lexeme, text: &str, name: Option<Option<Class>>) -> Option<Colour> {
    let Some(kind) = lexeme.kind else {
        return Some(Colour::Comment);
    };
    let is_keyword = ITEM_KEYWORDS.contains(&text) || INNER_KEYWORDS.contains(&text);
    Some(match (kind, name, lexeme.within) {
        (Kind::RawString, _, None) => Colour::Regex,
        (Kind::String | Kind::RawString | Kind::Character, ..) => Colour::String,
        (Kind::Number, ..) => Colour::Number,
        (Kind::Unclosed | Kind::End, ..) => return None,
        (_, Some(None | Some(Class::Mode)), None) if is_keyword => Colour::Keyword,
        (_, Some(None), _) if crate::lower::list_macros().contains(&text) => Colour::Macro,
        (_, Some(class), _) => match class? {
            Class::Rule => Colour::Rule,
            Class::Macro => Colour::Macro,
            Class::Token => Colour::Token,
            Class::Parameter => Colour::Parameter,
            Class::Mode => Colour::Mode,
        },
        (_, _, Some(rust)) if rust.is_attribute => Colour::Attribute,
        (Kind::Word, _, Some(_)) if crate::rust_names::is_keyword(text) => Colour::Keyword,
        (Kind::Word, _, Some(_)) if text.starts_with(char::is_uppercase) => Colour::Type,
        (_, _, Some(_)) => return None,
        (Kind::Punctuation, ..) => "<=>?*+|!@".contains(text).then_some(Colour::Operator)?,
        _ if is_keyword => Colour::Keyword,
        _ => Colour::Binding,
    })
}
