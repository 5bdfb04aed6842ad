//! Warns of an alternative that conflict resolution keeps from ever being reduced.
//!
//! In `S = A b | a b b; A = a` with `left a b`, the parser always reduces `A = a` before `b`. It
//! never shifts the first `b` of `a b b`, so that alternative is dead.

use indexmap::IndexMap;

use crate::automaton::{Automaton, Move};
use crate::collections::IdSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ConflictPolicy, Grammar, Origin};

/// One dead alternative can make many others dead, and they need not all be named.
const MAX_WARNINGS: usize = 5;

pub(super) fn check(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    if automaton.decisions.is_empty() && automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let mut reduced = IdSet::new(grammar.productions.len());
    for state in automaton.reachable().iter().map(|it| &automaton.states[it]) {
        for reduction in state
            .reductions
            .iter()
            .filter(|it| !it.lookahead.is_empty())
        {
            reduced.insert(reduction.production);
        }
        for next in state.forks.iter().flat_map(|it| &it.1) {
            if let Move::Reduce(production) = *next {
                reduced.insert(production);
            }
        }
    }
    // If conflicts are reported, their diagnostics already name the losing reductions.
    if !matches!(grammar.conflicts, ConflictPolicy::Expect(..)) {
        for &production in automaton.conflicts.iter().flat_map(|it| &it.reductions) {
            reduced.insert(production);
        }
    }
    // An alternative is alive if any of the copies that inlining made of it is.
    let mut is_alive = IndexMap::new();
    for (id, production) in grammar.productions.enumerate() {
        let is_start = grammar.rules[production.rule].origin == Origin::Start;
        *is_alive.entry(production.span).or_insert(false) |= is_start || reduced.contains(id);
    }
    let dead = is_alive.into_iter().filter(|it| !it.1).take(MAX_WARNINGS);
    let warning = Diagnostic::warning("this alternative can never be reduced").note(
        "wherever it could end or go on, precedence or a conflict's default chooses another move",
    );
    dead.map(|(span, _)| warning.clone().at(span)).collect()
}
