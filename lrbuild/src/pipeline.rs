//! Runs the stages in order, for the build script, the command and the language server.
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

/// Runs every check. Returns `None` if there is any error.
pub(crate) fn check(
    source: &Source,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<(LoweredGrammar, Automaton, Vec<hints::Situation>)> {
    let read = read(source, options, diagnostics).filter(|it| it.has_valid_rules)?;
    let (grammar, lexer) = (&read.program.grammar, read.lexer.as_ref());
    let automaton = build_automaton(source, grammar, options, diagnostics)?;
    let situations = check_with_states(grammar, &automaton, lexer, diagnostics);
    (!diagnostics.has_errors()).then_some((read, automaton, situations))
}

/// Turns a grammar into the Rust source of its parser. Returns `None` if there is any error.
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

/// Runs the checks, other than for conflicts, that need the automaton. Returns the parser
/// situations that the grammar's example errors describe.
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
pub(crate) struct LoweredGrammar {
    pub program: Program,
    /// `None` if the lexer is external or has errors.
    pub lexer: Option<Lexer>,
    /// Whether the rules have no errors, so that an automaton can be built. Errors in the lexer do
    /// not count.
    pub has_valid_rules: bool,
}

pub(crate) fn read(
    source: &Source,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<LoweredGrammar> {
    let file = syntax::parse(source, diagnostics);
    let program = lower::lower(&file, &options.features, diagnostics);
    if let Some(program) = &program {
        grammar::check(&program.grammar, diagnostics);
    }
    syntax::suggest_commas(&file, source, diagnostics);
    let program = program?;
    let has_valid_rules = !diagnostics.has_errors();
    let lexer = match &program.tokens {
        TokenSource::BuiltIn(spec) => lexer::build(spec, source, diagnostics),
        TokenSource::External(_) => None,
    };
    Some(LoweredGrammar {
        program,
        lexer,
        has_valid_rules,
    })
}

/// Returns the flat grammar, or `None` if any stage before the automaton reports an error.
pub(crate) fn sound_grammar(source: &Source, options: &Options) -> Option<Grammar> {
    let mut diagnostics = Diagnostics::default();
    let read = read(source, options, &mut diagnostics)?;
    (!diagnostics.has_errors()).then_some(read.program.grammar)
}

/// Builds the automaton and reports its conflicts. Returns it even if the conflicts are errors.
fn build_automaton(
    source: &Source,
    grammar: &Grammar,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    let algorithm = options.algorithm.or(grammar.algorithm).unwrap_or_default();
    let automaton = automaton::build(grammar, algorithm);
    let automaton = automaton.map_err(|error| diagnostics.push(error)).ok()?;
    report_conflicts(
        source,
        grammar,
        &automaton,
        &|it| sound_grammar(it, options),
        diagnostics,
    );
    Some(automaton)
}

/// Reports the conflicts with their verified fixes. `reread` reads an edited copy of the source.
pub(crate) fn report_conflicts(
    source: &Source,
    grammar: &Grammar,
    automaton: &Automaton,
    reread: advice::GrammarReader<'_>,
    diagnostics: &mut Diagnostics,
) {
    let adviser = advice::Adviser::new(source, grammar, automaton, reread);
    conflict::report_with(
        grammar,
        automaton,
        &|cause, it| adviser.fixes(cause, it),
        diagnostics,
    );
}
