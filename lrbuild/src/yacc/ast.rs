//! The syntax tree of a yacc file, before names are resolved.

use std::fmt;

use crate::Algorithm;
use crate::diagnostic::Span;
use crate::grammar::Associativity;

#[derive(Debug, Default)]
pub(super) struct File {
    pub tokens: Vec<TokenDeclaration>,
    /// The precedence levels, loosest first.
    pub levels: Vec<LevelDeclaration>,
    /// The names after `%nterm`.
    pub nonterminals: Vec<Mention>,
    pub starts: Vec<Mention>,
    pub alternatives: Vec<Alternative>,
    /// The count after `%expect`.
    pub shift_reduce: Option<(usize, Span)>,
    /// The count after `%expect-rr`.
    pub reduce_reduce: Option<(usize, Span)>,
    pub algorithm: Option<Algorithm>,
    /// Whether only `%prec` gives an alternative a precedence.
    pub no_default_precedence: bool,
    pub grmtools: Option<super::Grmtools>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Identifier(String),
    Character(char),
    /// With its escapes resolved.
    String(String),
}

/// One occurrence of a name in the file.
#[derive(Clone, Debug)]
pub(super) struct Mention {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct TokenDeclaration {
    pub token: Mention,
    pub number: Option<usize>,
    pub alias: Option<String>,
}

#[derive(Debug)]
pub(super) struct LevelDeclaration {
    pub associativity: Associativity,
    pub members: Vec<Mention>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Alternative {
    pub rule: Mention,
    pub elements: Vec<Element>,
    pub action: Option<Span>,
    pub precedence: Option<Mention>,
    /// Covers the symbols, or in an empty alternative the `%empty`, `:` or `|`.
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Element {
    Symbol(Mention),
    MidRuleAction(Span),
}

/// Writes a canonical spelling, so that `'\x41'` and `'A'` name the same terminal.
impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identifier(name) => formatter.write_str(name),
            Self::Character(character) => quote(formatter, '\'', &character.to_string()),
            Self::String(text) => quote(formatter, '"', text),
        }
    }
}

/// The escapes of C that are written with a letter.
pub(super) const LETTER_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
];

fn quote(formatter: &mut fmt::Formatter<'_>, mark: char, text: &str) -> fmt::Result {
    write!(formatter, "{mark}")?;
    for character in text.chars() {
        match LETTER_ESCAPES.iter().find(|it| it.1 == character) {
            Some((letter, _)) => write!(formatter, "\\{letter}")?,
            None if character == mark || character == '\\' => write!(formatter, "\\{character}")?,
            None if character.is_control() => write!(formatter, "\\{:03o}", character as u32)?,
            None => write!(formatter, "{character}")?,
        }
    }
    write!(formatter, "{mark}")
}
