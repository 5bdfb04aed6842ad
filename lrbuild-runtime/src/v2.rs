//! Everything that generated code in format 2 uses. It is not meant to be called by hand.
//!
//! Vendored parsers name these items, call their public methods and fill in their fields, so none may
//! change in a way that they would notice. A change that would goes into a newer format.

#![allow(missing_docs)]

pub use core::cell::RefCell;
pub use core::iter::DoubleEndedIterator;

pub use crate::__view as view;
pub use crate::completion::{Completions, complete, complete_tokens, typed_word};
pub use crate::driver::{Classified, Direct, Fast, Places, SKIPPED, Set};
pub use crate::message::Explainer;
pub use crate::scan::{Keywords, Scanner};
pub use crate::tables::{Build, BuildStep, Example, Hints, KindId, LineRules, NodeKind, TreeTable};
pub use crate::tree;
pub use crate::tree::generated::{
    DirectTree, many, one, optional, parse_tree, parse_tree_directly, repair_tree,
};
pub use crate::v1::*;

pub fn tokens<'input, E>(
    table: &'static Table<'static>,
    start: State,
    vocabulary: &Vocabulary,
    scanner: Scanner<'static, 'input, E>,
) -> Tokens<'input, E> {
    Tokens::new(table, start, *vocabulary, scanner)
}

/// Returns an explainer for the errors of a parser with an external lexer.
pub fn explainer<'input>(vocabulary: &'static Vocabulary, input: &'input str) -> Explainer<'input> {
    Explainer::new(vocabulary, None, input)
}
