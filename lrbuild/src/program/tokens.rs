//! Where a parser's tokens come from.

use super::Code;
use crate::collections::{IdVec, define_id};
use crate::diagnostic::Span;
use crate::grammar::TerminalId;

define_id!(ModeId);

#[derive(Clone, Debug)]
pub(crate) enum Tokens {
    BuiltIn(LexerSpec),
    External(ExternalTokens),
}

#[derive(Clone, Debug)]
pub(crate) struct LexerSpec {
    /// Lexing starts in the first, `main`.
    pub modes: IdVec<ModeId, Mode>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    /// With the terminals that `_` stands for, and the default skipping of white space.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub text: PatternText,
    /// Of two matches of one length the smaller tier wins, and within a tier a literal.
    pub tier: usize,
    /// None if the text is skipped. Several patterns may give one terminal.
    pub terminal: Option<TerminalId>,
    pub switch: Option<Switch>,
    /// Whether it matches only where the parser can accept its terminal.
    pub contextual: bool,
    /// The path of the function that finishes the token.
    pub hook: Option<Code>,
    /// Whether `#[allow(unused)]` lets other patterns win all its texts, or split them.
    pub may_lose: bool,
    /// The name in its `#[node]`.
    pub trivia_name: Option<String>,
    /// If its text is skipped and a tree keeps it as more than white space, its kind there. Else 0.
    pub trivia: u16,
    pub span: Span,
}

impl Pattern {
    /// Holds only the default skipping of white space. The grammar's tiers come after it.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Switch {
    Push(ModeId),
    Pop,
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
    /// The terminal's value is the one payload, a tuple of several, or with none the token.
    pub pieces: Vec<String>,
    /// The whole token as an expression, if the pattern has no payload, wildcard or choice.
    pub constant: Option<String>,
    pub span: Span,
}
