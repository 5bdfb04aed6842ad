//! All that generated code in format 2 uses. It is not for people to call.

#![allow(missing_docs)]

pub use core::iter::DoubleEndedIterator;

pub use crate::__view as view;
pub use crate::driver::SKIPPED;
pub use crate::message::Explainer;
pub use crate::tables::{Build, BuildStep, KindId, NodeKind, TreeTable};
pub use crate::tree;
pub use crate::tree::generated::{Part, many, one, optional, parse_tree, repair_tree};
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
