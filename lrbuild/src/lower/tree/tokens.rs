//! The kinds of token: a name for each terminal, and for each kind of skipped text.
//!
//! `NAME` is `Name`, `"if"` is `IfKeyword` and `"+="` is `PlusEqual`. No grammar is refused for
//! these names: a second one of the same spelling gets a number.

use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::{Grammar, Terminal};
use crate::program::{Item, LexerSpec, PatternText};
use crate::rust_names::camel_case;

const WHITESPACE: &str = "Whitespace";

const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe (OpenParen \
    )CloseParen *Star +Plus ,Comma -Minus .Dot /Slash :Colon ;Semicolon <Less =Equal >Greater \
    ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret _Underscore `Backtick {OpenBrace \
    |Pipe }CloseBrace ~Tilde \nNewline \rReturn \tTab";

/// In the runtime's order. It also gives each pattern of skipped text its kind.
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
        let base = name(terminal);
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

fn name(terminal: &Terminal) -> String {
    let name = match terminal.name.strip_prefix('"') {
        _ if terminal.regex.is_some() => String::new(),
        None => camel_case(&terminal.name),
        Some(quoted) => literal_name(&quoted[..quoted.len() - 1]),
    };
    if name.starts_with(|it: char| it.is_ascii_alphabetic()) {
        name
    } else {
        format!("Text{name}")
    }
}

/// `escaped` is what stands between the quotes.
fn literal_name(escaped: &str) -> String {
    if escaped.starts_with(char::is_alphabetic)
        && escaped.chars().all(|it| it == '_' || it.is_alphanumeric())
    {
        return camel_case(escaped) + "Keyword";
    }
    let (mut words, mut characters) = (String::new(), escaped.chars());
    while let Some(mut character) = characters.next() {
        if character == '\\' {
            character = match characters.next().unwrap_or(character) {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                other => other,
            };
        }
        match PUNCTUATION
            .split(' ')
            .find_map(|it| it.strip_prefix(character))
        {
            Some(word) => words.extend([" ", word, " "]),
            None if character == ' ' => words += " Space ",
            None => words.push(character),
        }
    }
    camel_case(&words)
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
