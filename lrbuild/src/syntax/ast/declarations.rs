//! The blocks that declare tokens and rank them.

use super::{Attributes, Name, Spelling, Token};
use crate::diagnostic::Span;
use crate::grammar::Associativity;

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub attributes: Attributes,
    pub name: Name,
    pub entries: Vec<MatchEntry>,
    /// Each `include`, with its tier. Lowering turns them into entries, and sets the two flags.
    pub includes: Vec<(Name, usize)>,
    pub includes_main: bool,
    pub is_included: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub attributes: Attributes,
    pub newline: Option<Token>,
    /// None if a line may end after any token.
    pub after: Option<Vec<Token>>,
    pub indent: Option<Token>,
    pub dedent: Option<Token>,
    /// Each opener, and then its closer.
    pub brackets: Vec<Token>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Fragment {
    pub attributes: Attributes,
    pub name: Name,
    pub regex: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct MatchEntry {
    pub attributes: Attributes,
    /// How many `else` stand before it.
    pub tier: usize,
    /// A literal or a regex. None for `_`.
    pub pattern: Option<Spelling>,
    /// None for `_` and for skipped text.
    pub token: Option<Token>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Extern {
    pub attributes: Attributes,
    pub types: Vec<AssociatedType>,
    /// The type after `enum`.
    pub token_type: Option<String>,
    pub tokens: Vec<ExternToken>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct AssociatedType {
    pub attributes: Attributes,
    pub name: Name,
    pub ty: String,
}

#[derive(Clone, Debug)]
pub(crate) struct ExternToken {
    pub attributes: Attributes,
    pub token: Token,
    /// The pattern around its payloads: one more piece than there are of those.
    pub pieces: Vec<String>,
    pub payloads: Vec<String>,
    /// Whether the pattern is also an expression.
    pub is_constant: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub attributes: Attributes,
    pub associativity: Associativity,
    pub tokens: Vec<Token>,
    pub span: Span,
}

impl Mode {
    pub const MAIN: &str = "main";

    pub fn new(attributes: Attributes, name: Name) -> Self {
        Self {
            attributes,
            name,
            entries: Vec::new(),
            includes: Vec::new(),
            includes_main: false,
            is_included: false,
        }
    }

    /// `match { _ }`
    pub fn implicit_main(span: Span) -> Self {
        let text = Self::MAIN.to_owned();
        let mut main = Self::new(Attributes::default(), Name { text, span });
        main.entries.push(MatchEntry {
            attributes: Attributes::default(),
            tier: 0,
            pattern: None,
            token: None,
            span,
        });
        main
    }
}
