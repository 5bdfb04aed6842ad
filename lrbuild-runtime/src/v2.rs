//! All that generated code in format 2 uses. It is not for people to call.

#![allow(missing_docs)]

pub use crate::message::Explainer;
pub use crate::v1::*;

pub fn tokens<'input, E>(
    table: &'static Table<'static>,
    start: State,
    vocabulary: &Vocabulary,
    lexer: &'static LexerTable<'static>,
    hook: Hook<'input, E>,
    input: &'input str,
) -> Tokens<'input, E> {
    Tokens::new(table, start, *vocabulary, lexer, hook, input)
}

/// For errors in the tokens of an external lexer.
pub fn explainer<'input>(vocabulary: &'static Vocabulary, input: &'input str) -> Explainer<'input> {
    Explainer::new(vocabulary, None, input)
}
