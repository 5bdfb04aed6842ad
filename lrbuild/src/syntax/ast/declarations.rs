//! The syntax tree of the blocks that declare tokens and their precedence.

use super::{Attributes, Name, Spelling, Token};
use crate::diagnostic::Span;
use crate::grammar::Associativity;

/// A lexer mode: a `mode` block, or the `match` block.
#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub attributes: Attributes,
    pub name: Name,
    pub entries: Vec<MatchEntry>,
    /// Each included mode, with the tier in which the `include` stands. Lowering replaces these by
    /// entries, and sets the two flags below.
    pub includes: Vec<(Name, usize)>,
    /// Whether this mode includes `main`, directly or through other modes.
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
    /// Pairs of brackets, flattened: opener, closer, opener, closer.
    pub brackets: Vec<Token>,
    pub span: Span,
}

/// `name = r"…"` in a `fragments` block.
#[derive(Clone, Debug)]
pub(crate) struct Fragment {
    pub attributes: Attributes,
    pub name: Name,
    pub regex: String,
    pub span: Span,
}

/// `pattern => TOKEN`, a bare pattern or `_`, in a `match` or `mode` block.
#[derive(Clone, Debug)]
pub(crate) struct MatchEntry {
    pub attributes: Attributes,
    /// The number of `else`s before this entry. Of two equally long matches, the lower tier wins.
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
    /// The text of the pattern, split at each payload. There is one more piece than payloads.
    pub pieces: Vec<String>,
    /// The type in each `<Type>` of the pattern.
    pub payloads: Vec<String>,
    /// Whether the pattern is also an expression.
    pub is_constant: bool,
}

/// One line of the `precedence` block, such as `left "+" "-";`.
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

    /// Returns `match { _ }`, the main mode of a grammar that has no `match` block.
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
