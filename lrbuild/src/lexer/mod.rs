//! The built-in lexer, compiled: patterns → NFA → DFA → tables, and the hot states for code.

mod classes;
mod dfa;
mod hot;
mod nfa;
mod pack;
mod ranking;
#[cfg(any(test, feature = "cli"))]
mod run;
mod samples;
mod split_words;
#[cfg(test)]
mod tests;

pub(crate) use hot::{ByteRange, HotGraph, HotId, HotState, Outcome, Run, Target};

use crate::collections::{Arrange, IdVec, define_id};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Grammar;
use crate::program::{LexerSpec, ModeId, Pattern, PatternText, Switch};
use dfa::Dfa;

define_id! {
    /// Counts the patterns of all modes.
    PatternId
}

pub(crate) struct Lexer {
    pub patterns: IdVec<PatternId, Pattern>,
    pub modes: IdVec<ModeId, Vec<PatternId>>,
    dfa: Dfa,
}

impl Lexer {
    /// The patterns that leave a mode, as the grammar spells them.
    pub fn closers(&self, mode: ModeId, grammar: &Grammar) -> impl Iterator<Item = String> {
        let patterns = self.modes[mode].iter().map(|&id| &self.patterns[id]);
        let closers = patterns.filter(|it| it.switch == Some(Switch::Pop));
        closers.map(|pattern| match (pattern.terminal, &pattern.text) {
            (Some(terminal), _) => grammar.terminals[terminal].name.clone(),
            (None, PatternText::Literal { text, .. }) => format!("{text:?}"),
            (None, PatternText::Regex(text)) => format!("r#{text:?}#"),
        })
    }
}

pub(crate) fn build(
    spec: &LexerSpec,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    let mut own = Diagnostics::default();
    let lexer = compile(spec, source, &mut own).filter(|_| !own.has_errors());
    // Patterns come in order of terminal, and `_` can bring one into several modes.
    let mut found: Vec<_> = own.iter().cloned().collect();
    found.arrange_by(|it| it.span().map(|span| span.start));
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
        dfa,
    };
    ranking::rank(&mut lexer, &nfa, diagnostics);
    Some(lexer)
}
