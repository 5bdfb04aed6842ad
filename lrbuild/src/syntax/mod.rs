//! Reads the text of a `.lr` file into an [`ast::File`].
//!
//! The grammar and the Rust inside it share one tokenizer. The reader descends recursively, never
//! deeper than [`MOST_NESTING`]. After a mistake it resumes at the next item, and notes in
//! [`ast::Damage`] what it skipped, so that later stages do not report the consequences.

pub(crate) mod ast;
mod attributes;
mod brackets;
mod code;
mod commas;
mod declarations;
mod expression;
mod items;
mod layout;
mod literal;
mod messages;
mod reader;
mod rules;
mod tokens;
mod types;

pub(crate) use commas::suggest_commas;
pub(crate) use literal::raw_string;
#[cfg(feature = "cli")]
pub(crate) use tokens::block_length;
pub(crate) use tokens::{continues_word, rust_tokens, string_literals};

use crate::diagnostic::{Diagnostics, Source};

/// How deep groups, repetitions, macro arguments, patterns and `cfg` predicates may nest.
const MOST_NESTING: usize = 64;

pub(crate) fn parse(source: &Source, diagnostics: &mut Diagnostics) -> ast::File {
    reader::Reader::new(source, diagnostics).file()
}
