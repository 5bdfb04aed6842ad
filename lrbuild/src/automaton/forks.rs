//! Turns the conflicts that `#[fork]` covers into forks: cells in which the parser makes every
//! move.
//!
//! A reduction is *marked* if its production has `#[fork]`. A shift is marked if the state has an
//! item of such a production whose remaining symbols can begin with the terminal. A conflict is
//! covered if at most one of its moves is unmarked, because two unmarked moves would be in conflict
//! even without the marked ones.
//!
//! ```text
//! S = A "x" "y" | B "x" "z"
//! A = #[fork] "a"              after "a", the cell of "x" holds both reductions,
//! B = "a"                      and no conflict is recorded
//! ```

use super::{Automaton, Conflict, Move, State};
use crate::grammar::{Analysis, Grammar, TerminalId};

pub(super) fn convert_conflicts(grammar: &Grammar, automaton: &mut Automaton) {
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
