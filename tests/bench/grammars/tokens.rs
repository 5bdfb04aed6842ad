//! The `logos` lexers. Each crate compiles its own copy, so that all can inline it alike.

use logos::Logos;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum JsonToken<'input> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'input str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number(&'input str),
}

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum ArithmeticToken<'input> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[0-9]+")]
    Number(&'input str),
}

/// The tokens of `input` as both generators take them.
pub fn triples<'input, T>(input: &'input str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'input, Source = str, Extras = (), Error = ()>,
{
    let tokens = T::lexer(input).spanned();
    tokens.map(|(token, span)| Ok((span.start, token?, span.end)))
}
