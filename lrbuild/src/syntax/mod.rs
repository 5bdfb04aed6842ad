//! Reads the text of a `.lr` file, and of the files that it includes, into an [`ast::File`].
//!
//! The parser, [`reader::Reader`], uses recursive descent, and never nests deeper than
//! [`MAX_NESTING`]. It checks syntax only; names are resolved in [`crate::lower`]. The grammar and
//! the Rust inside it share one tokenizer, and the Rust is kept as text.
//!
//! It always returns a file. After a syntax error it resumes at the next item, and records in
//! [`ast::Damage`] what it skipped, so that later stages do not report the consequences:
//!
//! ```text
//! A = "a" B;
//! B = ("b";       error: expected `)`. The rule is dropped, and `B` goes into `Damage::names`,
//! C = "c";        so lowering does not add "`B` is not defined". Reading resumes at `C`.
//! ```
//!
//! | Files | Role |
//! |---|---|
//! | `tokens`, `brackets`, `literal` | Tokenize, pair the brackets, and resolve escapes. |
//! | `reader` | The token cursor. The files in the next four rows add methods to it. |
//! | `items`, `include` | The top level of a file. |
//! | `attributes` | `#[…]`. Its header says how to add an attribute. |
//! | `rules`, `declarations`, `layout`, `messages` | Rules, and the blocks. |
//! | `code`, `expression`, `types` | Embedded Rust. |
//! | `outline`, `lexemes` | Flat views of a file, mainly for the formatter and the editor. |
//! | `commas` | A hint about forgotten commas, added to later stages' errors. |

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

/// Parses the first file of `source` without following its `include`s. It needs no `grammar;`.
#[cfg(feature = "cli")]
pub(crate) fn parse_alone(source: &Source, diagnostics: &mut Diagnostics) -> ast::File {
    let mut file = ast::File::default();
    reader::Reader::new(source, 0, diagnostics)
        .items(&mut file, &mut include::IncludeState::skipped());
    file
}
