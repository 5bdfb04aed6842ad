//! Names the variants of `TokenKind`: one for each terminal, and one for each kind of trivia.
//!
//! `NAME` becomes `Name`, `"let"` becomes `LetKeyword`, and a skipped `r"#.*"` is a `Comment`. A
//! clash is never an error: the second token with one name gets a number.

use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::Grammar;
use crate::program::{Item, LexerSpec, PatternText};
use crate::rust_names::{camel_case, terminal_name};

const WHITESPACE: &str = "Whitespace";

/// Returns the token kinds in the runtime's order: white space, the terminals, and then the other
/// trivia. It also sets `trivia` in each skipped pattern.
pub(super) fn kinds(grammar: &Grammar, lexer: &mut LexerSpec) -> Vec<Option<Item>> {
    let mut others = IndexMap::from([
        ("Invalid".to_owned(), "Text that is no token."),
        (
            "ByteOrderMark".to_owned(),
            "A byte-order mark at the start of the input.",
        ),
        ("Comment".to_owned(), "Skipped text that is not blank."),
    ]);
    let patterns = lexer.modes.iter_mut().flat_map(|mode| &mut mode.patterns);
    for pattern in patterns.filter(|it| it.terminal.is_none()) {
        let is_blank = pattern.continues_line || pattern.hook.is_none() && is_blank(&pattern.text);
        let default = if is_blank { WHITESPACE } else { "Comment" };
        let name = camel_case(pattern.trivia_name.as_deref().unwrap_or(default));
        if name != WHITESPACE {
            let entry = others.entry(name);
            pattern.trivia = (grammar.terminals.len() + entry.index()) as u16;
            entry.or_insert("Skipped text.");
        }
    }
    let item = |name: &str, doc: &str| Item {
        name: name.to_owned(),
        docs: vec![doc.to_owned()],
    };
    let mut taken = IndexSet::<String>::from_iter(others.keys().cloned());
    taken.extend([WHITESPACE, "Self"].map(str::to_owned));
    let terminals = grammar.terminals.enumerate().skip(1).map(|(id, terminal)| {
        let base = terminal_name(terminal);
        let numbered = (2..).map(|number| format!("{base}{number}"));
        let name = [base.clone()]
            .into_iter()
            .chain(numbered)
            .find(|it| taken.insert(it.clone()))?;
        (Some(id) != grammar.error).then(|| item(&name, &format!("`` {} ``", terminal.name)))
    });
    let blank = item(WHITESPACE, "Skipped text that is blank.");
    let others = others.iter().map(|(name, doc)| Some(item(name, doc)));
    [Some(blank)]
        .into_iter()
        .chain(terminals)
        .chain(others)
        .collect()
}

fn is_blank(text: &PatternText) -> bool {
    match text {
        PatternText::Literal { text, .. } => text.trim().is_empty(),
        PatternText::Regex(regex) => regex_syntax::parse(regex).is_ok_and(|it| is_blank_regex(&it)),
    }
}

fn is_blank_regex(regex: &Hir) -> bool {
    match regex.kind() {
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).trim().is_empty(),
        HirKind::Class(Class::Unicode(class)) => {
            (class.iter()).all(|it| (it.start()..=it.end()).all(char::is_whitespace))
        }
        HirKind::Class(Class::Bytes(class)) => (class.iter())
            .all(|it| (it.start()..=it.end()).all(|it| char::from(it).is_whitespace())),
        other => other.subs().iter().all(is_blank_regex),
    }
}
