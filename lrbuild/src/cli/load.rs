//! The steps that the verbs share: reading a `.lr` or yacc file, choosing an entry, building the
//! automaton and reporting its conflicts.

use std::path::Path;

use super::arguments::GrammarFile;
use super::console::{Console, Failure, Outcome};
use crate::automaton::{self, Automaton, Conflict};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, nearest};
use crate::grammar::{ConflictCounts, ConflictPolicy, Grammar, TerminalId};
use crate::lexer::Lexer;
use crate::options::Options;
use crate::program::TreeSpec;
use crate::workbench::notation;
use crate::{Algorithm, Error, conflict, files, yacc};

pub(super) struct Loaded {
    pub grammar: Grammar,
    /// `None` for yacc and for an external lexer.
    pub lexer: Option<Lexer>,
    pub tree: Option<TreeSpec>,
    /// Other spellings of terminals, for input given as names: yacc's aliases, and regexes.
    pub synonyms: Vec<(String, TerminalId)>,
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let extension = path.extension().unwrap_or_default();
    extensions
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it))
}

pub(super) fn is_yacc(path: &Path) -> bool {
    has_extension(path, &["y", "yy", "ypp", "yxx", "y++"])
}

/// The name that a report or an import gives the file. It has no directory, so it is the same in
/// every checkout.
pub(super) fn title(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

pub(super) fn source(path: &Path, console: &mut Console<'_>) -> Outcome<Source> {
    source_or_report(read(path, is_yacc(path)), path, console)
}

/// Reads a file as yacc, whatever its extension.
pub(super) fn yacc_source(path: &Path, console: &mut Console<'_>) -> Outcome<Source> {
    source_or_report(read(path, true), path, console)
}

fn source_or_report(
    read: Result<(Source, Vec<u8>), Error>,
    path: &Path,
    console: &mut Console<'_>,
) -> Outcome<Source> {
    read.map(|it| it.0).map_err(|error| {
        console.fail(&error);
        unreadable(path)
    })
}

/// A grammar's text, and the bytes of its first file.
pub(super) fn read(path: &Path, is_yacc: bool) -> Result<(Source, Vec<u8>), Error> {
    let (name, bytes) = (path.display().to_string(), files::read_bytes(path)?);
    if is_yacc {
        return Ok((
            Source::new(path, &files::decode_leniently(&name, &bytes)?),
            bytes,
        ));
    }
    let source = Source::new(path, &files::decode(&name, &bytes)?);
    Ok((files::with_includes(source, &files::read_part), bytes))
}

/// Chooses the exit status for an unreadable grammar: a file that exists is a wrong grammar, and
/// any other path is a wrong call.
pub(super) fn unreadable(path: &Path) -> Failure {
    if path.is_file() {
        Failure::Wrong
    } else {
        Failure::BadCall
    }
}

impl GrammarFile {
    pub(super) fn options(&self, algorithm: Option<Algorithm>) -> Options {
        let features = self.features.iter().flat_map(|it| it.split_whitespace());
        Options {
            algorithm,
            features: features.map(str::to_owned).collect(),
            ..Options::default()
        }
    }

    /// Returns the flat grammar, or `None` if any stage before the automaton reports an error.
    pub(super) fn sound_grammar(&self, source: &Source) -> Option<Grammar> {
        let mut diagnostics = Diagnostics::default();
        let loaded = self.load(source, &mut diagnostics)?;
        (!diagnostics.has_errors()).then_some(loaded.grammar)
    }

    /// Returns the grammar if its rules have no errors. Errors in the lexer are reported, but do
    /// not prevent building an automaton.
    pub(super) fn load(&self, source: &Source, diagnostics: &mut Diagnostics) -> Option<Loaded> {
        if is_yacc(&self.path) {
            let yacc = read_yacc(source, diagnostics)?;
            let aliases = yacc.spellings.enumerate();
            let aliases =
                aliases.filter_map(|(id, it)| Some((format!("{:?}", it.alias.as_ref()?), id)));
            return Some(Loaded {
                synonyms: aliases.collect(),
                grammar: yacc.grammar,
                lexer: None,
                tree: None,
            });
        }
        let read = crate::pipeline::read(source, &self.options(None), diagnostics)
            .filter(|it| it.has_valid_rules)?;
        let terminals = read.program.grammar.terminals.enumerate();
        let regexes = terminals.filter(|(_, it)| it.regex.is_some());
        let regexes = regexes.flat_map(|(id, it)| {
            [
                (source.text[it.span.range()].to_owned(), id),
                (it.name_at_run_time(), id),
            ]
        });
        Some(Loaded {
            synonyms: regexes.collect(),
            grammar: read.program.grammar,
            lexer: read.lexer,
            tree: read.program.tree,
        })
    }
}

pub(super) fn read_yacc(source: &Source, diagnostics: &mut Diagnostics) -> Option<yacc::Yacc> {
    let yacc = yacc::read(source, diagnostics)?;
    crate::grammar::check(&yacc.grammar, diagnostics);
    (!diagnostics.has_errors()).then_some(yacc)
}

/// Returns the index of the entry that `--start` names. A rule that is not an entry is added to the
/// grammar as one.
pub(super) fn entry(
    grammar: &mut Grammar,
    start: Option<&str>,
    console: &mut Console<'_>,
) -> Outcome<usize> {
    let Some(name) = start else { return Ok(0) };
    let Some(rule) = notation::rules(grammar).find(|&it| grammar.rules[it].name == name) else {
        let names = notation::rules(grammar).map(|it| &*grammar.rules[it].name);
        let hint = nearest(name, names).map(|it| format!("; did you mean `{it}`?"));
        let message = format!(
            "the parser has no rule `{name}`{}",
            hint.unwrap_or_default()
        );
        return Err(console.bad_call(&message));
    };
    let known = grammar.entries.iter().position(|entry| entry.rule == rule);
    Ok(known.unwrap_or_else(|| {
        grammar.add_entry(rule);
        // The new entry changes the automaton, so the declared conflict counts no longer apply.
        if let ConflictPolicy::Expect(..) = grammar.conflicts {
            grammar.conflicts = ConflictPolicy::Warn;
        }
        grammar.entries.len() - 1
    }))
}

/// Builds the automaton without reporting its conflicts.
pub(super) fn build(
    grammar: &Grammar,
    algorithm: Option<Algorithm>,
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    let algorithm = algorithm.or(grammar.algorithm).unwrap_or_default();
    automaton::build(grammar, algorithm)
        .map_err(|error| diagnostics.push(error))
        .ok()
}

/// Adapts a yacc grammar's `%expect` to the algorithm in use.
///
/// Bison counts conflicts in the reachable states of the LALR automaton, unless the file names
/// another algorithm. IELR and canonical LR(1) only split those states, which can change the
/// counts. If `%expect` is right by Bison's method, it is replaced with the counts of `automaton`.
pub(super) fn honour_expect(grammar: &mut Grammar, automaton: &Automaton) {
    let ConflictPolicy::Expect(stated, span) = grammar.conflicts else {
        return;
    };
    let theirs = grammar.algorithm.unwrap_or(Algorithm::Lalr);
    let only_splits = matches!(automaton.algorithm, Algorithm::Ielr | Algorithm::Lr1);
    if !grammar.is_yacc || !only_splits || stated == automaton.counts() {
        return;
    }
    let counts = automaton::build(grammar, theirs).map(|mut automaton| {
        let reachable = automaton.reachable();
        automaton
            .conflicts
            .retain(|it| reachable.contains(it.state));
        Conflict::count(&automaton.conflicts)
    });
    if counts.is_ok_and(|counts| counts == stated) {
        grammar.conflicts = ConflictPolicy::Expect(automaton.counts(), span);
    }
}

/// A shorter [`conflict::report`], for verbs other than `check`: conflicts that are only warnings
/// are summed up in one line, and are left for `check` to explain.
pub(super) fn summarise_conflicts(
    grammar: &mut Grammar,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let counts = automaton.counts();
    if grammar.conflicts == ConflictPolicy::Warn && counts != ConflictCounts::default() {
        let warning = Diagnostic::warning(format!("{}, settled by default", describe(counts)));
        diagnostics.push(warning.help("`lrbuild check` explains them"));
        grammar.conflicts = ConflictPolicy::Expect(counts, Default::default());
    }
    conflict::report(grammar, automaton, diagnostics);
}

pub(super) fn describe(counts: ConflictCounts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (1, 0) => "1 shift/reduce conflict".to_owned(),
        (0, 1) => "1 reduce/reduce conflict".to_owned(),
        (shifts, 0) => format!("{shifts} shift/reduce conflicts"),
        (0, reductions) => format!("{reductions} reduce/reduce conflicts"),
        (shifts, reductions) => {
            format!("{shifts} shift/reduce and {reductions} reduce/reduce conflicts")
        }
    }
}
