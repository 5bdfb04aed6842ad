//! Turns the conflicts that `#[fork]` covers into cells with several moves.
//!
//! A move is marked if its production is, or for a shift, if some item that leads to it is. A
//! conflict is covered if at most one of its moves is unmarked: between two unmarked moves there
//! would be a conflict even without the marked ones.

use super::{Automaton, Conflict, Move, State};
use crate::grammar::{Analysis, Grammar, TerminalId};

pub(super) fn split_off(grammar: &Grammar, automaton: &mut Automaton) {
    if automaton.conflicts.is_empty() || grammar.productions.iter().all(|it| it.fork.is_none()) {
        return;
    }
    let analysis = Analysis::new(grammar);
    automaton.conflicts.retain(|conflict| {
        let state = &mut automaton.states[conflict.state];
        let reductions = conflict.reductions.iter();
        let unmarked = reductions.filter(|&&it| grammar.productions[it].fork.is_none());
        let has_unmarked_shift =
            conflict.shift && !marks_shift(grammar, &analysis, state, conflict.terminal);
        if unmarked.count() + usize::from(has_unmarked_shift) > 1 {
            return true;
        }
        if !state.forbidden.contains(&conflict.terminal) {
            state
                .forks
                .push((conflict.terminal, moves(conflict, state)));
        }
        false
    });
}

fn marks_shift(
    grammar: &Grammar,
    analysis: &Analysis,
    state: &State,
    terminal: TerminalId,
) -> bool {
    let mut marked = state
        .items(grammar)
        .filter(|it| grammar.productions[it.production].fork.is_some());
    marked.any(|item| {
        let mut first = grammar.no_terminals();
        analysis.add_first(item.rest(grammar), &mut first);
        first.contains(terminal)
    })
}

fn moves(conflict: &Conflict, state: &State) -> Vec<Move> {
    let shift = conflict.shift.then(|| state.on(conflict.terminal));
    let reductions = conflict.reductions.iter().map(|&it| Move::Reduce(it));
    shift.into_iter().chain(reductions).collect()
}
