//! Runs the stages in order. The build script, the command and the language server all come here.
//!
//! - [`read`] goes from text to a [`Program`] and its lexer.
//! - [`check`] adds the automaton, and with it every diagnostic that a grammar can get.
//! - [`generate`] adds the tables, and writes Rust.
//!
//! None of them touches a file or the environment.

use crate::automaton::{self, Automaton};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Lexer};
use crate::options::Options;
use crate::program::{Program, TokenSource};
use crate::{advice, conflict, emit, hints, lower, storage, syntax, table};

/// Makes every check. It gives nothing if there is any error.
pub(crate) fn check(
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
pub(crate) fn generate(
    source: &Source,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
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
pub(crate) fn check_with_states(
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

/// A grammar file after the stages that need no automaton.
pub(crate) struct Read {
    pub program: Program,
    /// None if it is external or wrong.
    pub lexer: Option<Lexer>,
    /// Whether the rules are fit for an automaton. They may be, though the lexer is wrong.
    pub is_sound: bool,
}

pub(crate) fn read(
    source: &Source,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Read> {
    let file = syntax::parse(source, diagnostics);
    let program = lower::lower(&file, &options.features, diagnostics);
    if let Some(program) = &program {
        grammar::check(&program.grammar, diagnostics);
    }
    syntax::suggest_commas(&file, source, diagnostics);
    let program = program?;
    let is_sound = !diagnostics.has_errors();
    let lexer = match &program.tokens {
        TokenSource::BuiltIn(spec) => lexer::build(spec, source, diagnostics),
        TokenSource::External(_) => None,
    };
    Some(Read {
        program,
        lexer,
        is_sound,
    })
}

/// None if the text has any error that shows without an automaton.
pub(crate) fn sound_grammar(source: &Source, options: &Options) -> Option<Grammar> {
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
