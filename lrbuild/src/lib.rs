//! An LR parser generator for build scripts.
//!
//! Write a grammar in `src/lang.lr`, and call [`process`] from `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), lrbuild::Error> {
//!     lrbuild::process("src/lang.lr")
//! }
//! ```
//!
//! Then `lrbuild_runtime::include_parser!(lang)` declares a module with a parser for each `pub`
//! rule. [`Config`] has the settings. The feature `cli` adds the `lrbuild` command.
//!
//! [`process_root`], [`process_src`] and [`Configuration`] are lalrpop's interface, for build scripts
//! that were written for it.

#![allow(
    clippy::needless_doctest_main,
    reason = "the examples are whole build scripts"
)]

mod advice;
mod algorithm;
mod automaton;
mod backend;
mod cargo;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod collections;
mod config;
mod conflict;
mod diagnostic;
mod emit;
mod error;
mod files;
#[cfg(feature = "cli")]
mod format;
mod grammar;
mod hints;
#[cfg(any(test, feature = "cli"))]
mod interpret;
mod lalrpop;
mod lexer;
#[cfg(any(test, feature = "cli"))]
mod live;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
mod options;
mod pipeline;
mod program;
mod random;
mod rust_names;
mod storage;
mod syntax;
mod table;
#[cfg(test)]
mod testing;
#[cfg(feature = "cli")]
mod workbench;
#[cfg(feature = "cli")]
mod yacc;

use std::path::Path;

pub use algorithm::Algorithm;
pub use config::Config;
pub use error::Error;
pub use lalrpop::{Configuration, process_root, process_root_unconditionally, process_src};

/// Generates the parser for one grammar: `src/a/lang.lr` becomes `OUT_DIR/a/lang.rs`.
///
/// Cargo is told to run the build script again when the grammar changes, and is given the
/// grammar's warnings.
///
/// # Errors
///
/// If the grammar is wrong or unreadable. The build then fails even if the result is ignored.
pub fn process(grammar: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().process(grammar)
}

/// Does [`process`] for each `.lr` and `.lalrpop` file below a directory.
///
/// To notice a new or deleted grammar, Cargo runs the build script again when anything in the
/// directory changes. Finding no grammar is a warning.
///
/// # Errors
///
/// With the errors of all the grammars.
pub fn process_dir(directory: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().process_dir(directory)
}

/// Checks that a vendored parser is what its grammar gives today. It writes nothing.
///
/// ```no_run
/// lrbuild::check_vendored("src/lang.lr", "src/lang.rs").unwrap();
/// ```
///
/// # Errors
///
/// If the parser is stale or missing, with the command that refreshes it; or if the grammar is
/// wrong.
pub fn check_vendored(grammar: impl AsRef<Path>, parser: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().check_vendored(grammar, parser)
}
