//! Where a parser's tokens come from: the specification of the built-in lexer, or the Rust patterns
//! that recognise an external lexer's tokens.

use super::Code;
use crate::collections::{Id, IdVec, define_id};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, TerminalId};

define_id!(ModeId);

#[derive(Clone, Debug)]
pub(crate) enum TokenSource {
    BuiltIn(LexerSpec),
    External(ExternalTokens),
}

#[derive(Clone, Debug)]
pub(crate) struct LexerSpec {
    /// Lexing starts in the first, `main`.
    pub modes: IdVec<ModeId, Mode>,
    pub layout: Option<Layout>,
    pub reclassifications: Vec<Reclassification>,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub line_end: TerminalId,
    /// The indent and the dedent.
    pub blocks: Option<(TerminalId, TerminalId)>,
    /// None if a line may end after any token.
    pub after: Option<Vec<TerminalId>>,
    /// Pairs of brackets, flattened: opener, closer, opener, closer.
    pub brackets: Vec<TerminalId>,
    pub span: Span,
}

impl Layout {
    /// For each terminal, the runtime's flags: 1 if a line may end after it, 2 if it opens a
    /// bracket, and 4 if it closes one.
    pub fn roles(&self, grammar: &Grammar) -> Vec<u8> {
        let mut roles = vec![u8::from(self.after.is_none()); grammar.terminals.len()];
        roles[self.line_end.index()] = 0;
        for terminal in self.after.iter().flatten() {
            roles[terminal.index()] = 1;
        }
        for (terminal, flag) in self.brackets.iter().zip([2, 4].into_iter().cycle()) {
            roles[terminal.index()] |= flag;
        }
        roles
    }
}

/// A `#[reclassify]`: a `from` token becomes a `to` token if the function `test` accepts it.
#[derive(Clone, Debug)]
pub(crate) struct Reclassification {
    pub from: TerminalId,
    pub to: TerminalId,
    pub test: Code,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    /// Includes a pattern for each terminal that `_` stands for, and any default skipping of white
    /// space.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub text: PatternText,
    /// Of two equally long matches, the lower tier wins. Within a tier, a literal beats a regex.
    pub tier: usize,
    /// None if the text is skipped. Several patterns may give one terminal.
    pub terminal: Option<TerminalId>,
    pub switch: Option<Switch>,
    /// Whether it matches only where the parser can accept its terminal.
    pub contextual: bool,
    /// The path in `#[scan]`, of the function that scans the rest of the token.
    pub hook: Option<Code>,
    /// Whether `#[allow(unused)]` silences the diagnostics for other patterns that win, or split,
    /// the texts of this one.
    pub may_lose: bool,
    /// The name in its `#[node]`.
    pub trivia_name: Option<String>,
    /// The token kind that a tree gives to this skipped text. It is 0 for white space, for a
    /// pattern that is not skipped, and in a grammar without a tree.
    pub trivia: u16,
    /// Whether layout ignores the line breaks in its text, as `#[continuation]` asks.
    pub continues_line: bool,
    pub span: Span,
}

impl Pattern {
    /// The tier of the default skipping of white space, alone. The grammar's tiers come after it.
    pub const DEFAULT_SKIP_TIER: usize = 0;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PatternText {
    /// With its escapes resolved.
    Literal {
        text: String,
        ignore_case: bool,
    },
    Regex(String),
}

/// What a token does to the lexer's stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Switch {
    Push(ModeId),
    Pop,
    Replace(ModeId),
}

#[derive(Clone, Debug)]
pub(crate) struct ExternalTokens {
    /// Whether `extern` declares a `Location`. If not, the lexer gives bare tokens.
    pub located: bool,
    /// In the order written: the first pattern that matches a token names its terminal.
    pub tokens: Vec<ExternalToken>,
}

#[derive(Clone, Debug)]
pub(crate) struct ExternalToken {
    pub terminal: TerminalId,
    /// The Rust pattern, cut at each `<Type>`: `Tok::Pair(<A>, <B>)` is `Tok::Pair(`, `, `, `)`.
    ///
    /// The terminal's value is its one payload, a tuple if there are several, or the whole token if
    /// there are none.
    pub pieces: Vec<String>,
    /// The whole token as an expression, if the pattern has no payload, wildcard or choice.
    pub constant: Option<String>,
    pub span: Span,
}
