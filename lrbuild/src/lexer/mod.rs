//! Compiles the built-in lexer: from the patterns of a [`LexerSpec`] to a DFA over bytes.
//!
//! [`build`] runs `nfa`, `dfa` and `ranking`. Afterwards each mode has a start state, and each
//! state lists the patterns that can win there, the best first. A generated parser gets the DFA in
//! two forms:
//!
//! | Form | Made by | Written by | Covers |
//! |---|---|---|---|
//! | The *table scanner* | `pack` | `emit::lexer_table` | Every token |
//! | The *generated scanner* | `hot` | `emit::scan` | Common tokens, as code |
//!
//! The generated scanner runs first, and *hands over* to the table scanner whatever it cannot
//! finish. With `r"\w+"`, it scans `abc` itself, but hands over `abé`, which the table scanner then
//! reads from its start.
//!
//! `contextual_ties` and `split_words` are checks that also need the parser's automaton. `samples`
//! and `example` serve messages and repair.
//!
//! # Adding an optimisation
//!
//! A faster way to scan is an analysis in `hot`, or in a module that it calls, such as `keywords`.
//! It records its result in [`HotGraph`], and `emit::scan` writes the code for it. Handing over is
//! always correct, so a fast path needs to cover only the common case. The loops that skip a run of
//! bytes are not generated: they are in the runtime's `scan/runs.rs`.

mod classes;
mod contextual_ties;
mod dfa;
mod example;
mod hot;
mod keywords;
mod minimise;
mod nfa;
mod pack;
mod ranking;
mod samples;
mod split_words;
#[cfg(test)]
mod tests;
#[cfg(any(test, feature = "cli"))]
mod to_runtime;

pub(crate) use hot::{ByteRange, HotGraph, HotId, HotState, Outcome, Run, Target};

use crate::automaton::Automaton;
use crate::collections::{IdVec, StableSort, define_id};
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::grammar::Grammar;
use crate::program::{Layout, LexerSpec, ModeId, Pattern, PatternText, Reclassification, Switch};
use dfa::Dfa;
pub(crate) use example::ExampleLexer;
pub(crate) use keywords::Keywords;

define_id! {
    /// Numbers the patterns across all modes.
    PatternId
}

pub(crate) struct Lexer {
    pub patterns: IdVec<PatternId, Pattern>,
    pub modes: IdVec<ModeId, Vec<PatternId>>,
    pub layout: Option<Layout>,
    pub reclassifications: Vec<Reclassification>,
    dfa: Dfa,
    contextual_ties: Vec<contextual_ties::ContextualTie>,
}

impl Lexer {
    /// Runs the checks that need to know where the parser accepts a token.
    pub fn check(&self, grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) {
        self.check_contextual_ties(grammar, automaton, diagnostics);
        self.warn_of_split_words(grammar, automaton, diagnostics);
    }

    fn skips_line_breaks(&self) -> bool {
        let state = self.dfa.next(self.dfa.starts[ModeId(0)], b'\n');
        let best = self.dfa.states[state].matches.first();
        best.is_some_and(|&it| self.patterns[it].terminal.is_none())
    }

    /// Returns the patterns that leave a mode, as the grammar spells them. Those that replace the
    /// mode count only if none pops it.
    pub fn closers(&self, mode: ModeId, grammar: &Grammar) -> impl Iterator<Item = String> {
        let patterns = self.modes[mode].iter().map(|&id| &self.patterns[id]);
        let can_pop = patterns.clone().any(|it| it.switch == Some(Switch::Pop));
        let closers = patterns.filter(move |it| match it.switch {
            Some(Switch::Replace(_)) => !can_pop,
            switch => switch == Some(Switch::Pop),
        });
        closers.map(|pattern| match (pattern.terminal, &pattern.text) {
            (Some(terminal), _) => grammar.terminals[terminal].name.clone(),
            (None, PatternText::Literal { text, .. }) => format!("{text:?}"),
            (None, PatternText::Regex(text)) => format!("r#{text:?}#"),
        })
    }
}

/// Whether a regex matches all of a text.
pub(crate) fn matches_whole(regex: &str, text: &str) -> bool {
    let matcher = regex_automata::nfa::thompson::pikevm::PikeVM::new(&format!("^(?:{regex})$"));
    matcher.is_ok_and(|it| it.is_match(&mut it.create_cache(), text))
}

pub(crate) fn build(
    spec: &LexerSpec,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    let mut own = Diagnostics::default();
    let lexer = compile(spec, source, &mut own).filter(|_| !own.has_errors());
    // Sort by position, since patterns come in order of terminal. Remove duplicates, since `_` can
    // bring one pattern into several modes.
    let mut found: Vec<_> = own.iter().cloned().collect();
    found.stable_sort_by_key(|it| it.span().map(|span| span.start));
    found.dedup_by(|one, other| (one.span(), &one.message) == (other.span(), &other.message));
    found.into_iter().for_each(|it| diagnostics.push(it));
    lexer
}

fn compile(spec: &LexerSpec, source: &Source, diagnostics: &mut Diagnostics) -> Option<Lexer> {
    let mut patterns = IdVec::new();
    let modes = spec.modes.iter().map(|mode| {
        let ids = mode.patterns.iter().map(|it| patterns.push(it.clone()));
        ids.collect()
    });
    let modes = modes.collect();

    let nfa = nfa::build(&patterns, source, diagnostics)?;
    let dfa = dfa::build(&nfa, &patterns, &modes);
    let dfa = dfa.map_err(|error| diagnostics.push(error)).ok()?;
    let mut lexer = Lexer {
        patterns,
        modes,
        layout: spec.layout.clone(),
        reclassifications: spec.reclassifications.clone(),
        dfa,
        contextual_ties: Vec::new(),
    };
    ranking::rank(&mut lexer, &nfa, diagnostics);
    if let Some(layout) = lexer.layout.as_ref().filter(|_| !lexer.skips_line_breaks()) {
        let error = Diagnostic::error("layout needs line breaks to be skipped").at(layout.span);
        diagnostics
            .push(error.help(r#"add `r"\s+" => {}` to `match`: layout then makes tokens of them"#));
    }
    Some(lexer)
}
