//! Semantic tokens, which colour a grammar without a plug-in for the editor.

use std::collections::HashMap;

use gen_lsp_types::{Position, SemanticToken, SemanticTokens};

use super::index::{DefinitionKind, Index};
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

/// The protocol's name for each [`TokenType`], in order.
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
enum TokenType {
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
        HashMap::<_, _>::from_iter(index.definitions().map(|(it, class)| (&it.referent, class)));
    let names = index
        .occurrences
        .iter()
        .map(|it| (it.span, classes.get(&it.referent).copied()));
    let names = HashMap::<_, _>::from_iter(names);
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for lexeme in syntax::lexemes(source, part, &index.file) {
        let text = &source.text[lexeme.span.range()];
        let Some(token_type) = token_type(&lexeme, text, names.get(&lexeme.span).copied()) else {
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
                    token_type: token_type as u32,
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

/// Classifies a lexeme. `name` is `None` if the lexeme is not in the index, and `Some(None)` if it
/// is there but has no definition.
fn token_type(
    lexeme: &Lexeme,
    text: &str,
    name: Option<Option<DefinitionKind>>,
) -> Option<TokenType> {
    let Some(kind) = lexeme.kind else {
        return Some(TokenType::Comment);
    };
    let is_keyword = ITEM_KEYWORDS.contains(&text) || INNER_KEYWORDS.contains(&text);
    Some(match (kind, name, lexeme.within) {
        (Kind::RawString, _, None) => TokenType::Regex,
        (Kind::String | Kind::RawString | Kind::Character, ..) => TokenType::String,
        (Kind::Number, ..) => TokenType::Number,
        (Kind::Unclosed | Kind::End, ..) => return None,
        (_, Some(None | Some(DefinitionKind::Mode)), None) if is_keyword => TokenType::Keyword,
        (_, Some(None), _) if crate::lower::list_macros().contains(&text) => TokenType::Macro,
        (_, Some(class), _) => match class? {
            DefinitionKind::Rule => TokenType::Rule,
            DefinitionKind::Macro => TokenType::Macro,
            DefinitionKind::Token => TokenType::Token,
            DefinitionKind::Parameter => TokenType::Parameter,
            DefinitionKind::Mode => TokenType::Mode,
        },
        (_, _, Some(rust)) if rust.is_attribute => TokenType::Attribute,
        (Kind::Word, _, Some(_)) if crate::rust_names::is_keyword(text) => TokenType::Keyword,
        (Kind::Word, _, Some(_)) if text.starts_with(char::is_uppercase) => TokenType::Type,
        (_, _, Some(_)) => return None,
        (Kind::Punctuation, ..) => "<=>?*+|!@".contains(text).then_some(TokenType::Operator)?,
        _ if is_keyword => TokenType::Keyword,
        _ => TokenType::Binding,
    })
}
