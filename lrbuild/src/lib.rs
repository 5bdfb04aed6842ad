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

use automaton::Automaton;
use diagnostic::{Diagnostics, Source};
use grammar::Grammar;
use lexer::Lexer;
use options::Options;
use program::{Program, Tokens};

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

/// Makes every check. It gives nothing if there is any error.
fn check(
    source: &Source,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<(Read, Automaton, Vec<hints::Situation>)> {
    let read = read(source, options, diagnostics).filter(|it| it.is_sound)?;
    let (grammar, lexer) = (&read.program.grammar, read.lexer.as_ref());
    let automaton = tabulate(source, grammar, options, diagnostics)?;
    let situations = check_with_states(grammar, &automaton, lexer, diagnostics);
    (!diagnostics.has_errors()).then_some((read, automaton, situations))
}

/// The whole way from a grammar to Rust. It gives nothing if there is any error.
fn generate(source: &Source, options: &Options, diagnostics: &mut Diagnostics) -> Option<String> {
    let (read, automaton, situations) = check(source, options, diagnostics)?;
    let (program, lexer, situations) = (&read.program, read.lexer.as_ref(), &situations);
    let storage = &storage::plan(program);
    let build = match emit::suits_direct_code(program, &automaton) {
        true => table::for_direct_code,
        false => table::build,
    };
    let build = |behaviours| build(&program.grammar, &automaton, &behaviours);
    let tree_table = program
        .tree
        .as_ref()
        .map(|it| build(storage::tree_behaviours(it)));
    let table = match &tree_table {
        Some(table) if program.has_only_a_tree() => table,
        _ => &build(storage.behaviours()),
    };
    Some(emit::emit(emit::Parts {
        source,
        runtime: &options.runtime.path(),
        program,
        lexer,
        automaton: &automaton,
        situations,
        storage,
        table,
        tree_table: tree_table.as_ref(),
    }))
}

/// The checks that need the automaton. It gives the situations of the grammar's examples.
fn check_with_states(
    grammar: &Grammar,
    automaton: &Automaton,
    lexer: Option<&Lexer>,
    diagnostics: &mut Diagnostics,
) -> Vec<hints::Situation> {
    if let Some(lexer) = lexer {
        lexer.check(grammar, automaton, diagnostics);
    }
    if diagnostics.has_errors() {
        return Vec::new();
    }
    hints::situations(grammar, automaton, lexer, diagnostics)
}

struct Read {
    program: Program,
    /// None if it is external or wrong.
    lexer: Option<Lexer>,
    /// Whether the rules are fit for an automaton. They may be, though the lexer is wrong.
    is_sound: bool,
}

fn read(source: &Source, options: &Options, diagnostics: &mut Diagnostics) -> Option<Read> {
    let file = syntax::parse(source, diagnostics);
    let program = lower::lower(&file, &options.features, diagnostics);
    if let Some(program) = &program {
        grammar::check(&program.grammar, diagnostics);
    }
    syntax::suggest_commas(&file, source, diagnostics);
    let program = program?;
    let is_sound = !diagnostics.has_errors();
    let lexer = match &program.tokens {
        Tokens::BuiltIn(spec) => lexer::build(spec, source, diagnostics),
        Tokens::External(_) => None,
    };
    Some(Read {
        program,
        lexer,
        is_sound,
    })
}

/// None if the text has any error that shows without an automaton.
fn sound_grammar(source: &Source, options: &Options) -> Option<Grammar> {
    let mut diagnostics = Diagnostics::default();
    let read = read(source, options, &mut diagnostics)?;
    (!diagnostics.has_errors()).then_some(read.program.grammar)
}

/// Gives the automaton even if its conflicts are errors.
fn tabulate(
    source: &Source,
    grammar: &Grammar,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    let algorithm = options.algorithm.or(grammar.algorithm).unwrap_or_default();
    let automaton = automaton::build(grammar, algorithm);
    let automaton = automaton.map_err(|error| diagnostics.push(error)).ok()?;
    let reread = |source: &Source| sound_grammar(source, options);
    let adviser = advice::Adviser::new(source, grammar, &automaton, &reread);
    conflict::report_with(
        grammar,
        &automaton,
        &|cause, it| adviser.fixes(cause, it),
        diagnostics,
    );
    Some(automaton)
}
