//! Reads the text of a `.lr` file into an [`ast::File`].
//!
//! The grammar and the Rust inside it share one tokenizer. The reader descends recursively, never
//! deeper than [`MAX_NESTING`]. After a mistake it resumes at the next item, and notes in
//! [`ast::Damage`] what it skipped, so that later stages do not report the consequences.

pub(crate) mod ast;
mod attributes;
mod brackets;
mod code;
mod commas;
mod declarations;
mod expression;
mod include;
mod items;
mod layout;
#[cfg(feature = "cli")]
mod lexemes;
mod literal;
mod messages;
mod outline;
mod reader;
mod rules;
mod tokens;
mod types;

pub(crate) use commas::suggest_commas;
pub(crate) use include::included_paths;
pub(crate) use literal::raw_string;
pub(crate) use outline::{Role, role};
pub(crate) use tokens::{continues_word, rust_tokens, string_literals};
#[cfg(feature = "cli")]
pub(crate) use {
    attributes::attribute_names,
    lexemes::{Lexeme, lexemes},
    outline::{Item, OutlineItem},
    tokens::{Kind, block_length},
};

use crate::diagnostic::{Diagnostics, Source};

/// How deep groups, repetitions, macro arguments, patterns and `cfg` predicates may nest.
const MAX_NESTING: usize = 64;

pub(crate) fn parse(source: &Source, diagnostics: &mut Diagnostics) -> ast::File {
    reader::Reader::new(source, 0, diagnostics).file()
}

/// Reads only the first file, which needs no `grammar;`.
#[cfg(feature = "cli")]
pub(crate) fn parse_alone(source: &Source, diagnostics: &mut Diagnostics) -> ast::File {
    let mut file = ast::File::default();
    reader::Reader::new(source, 0, diagnostics)
        .items(&mut file, &mut include::Inclusions::skipped());
    file
}
