//! Warns when an algorithm weaker than IELR(1) rejects input that the grammar allows.
//!
//! Such an algorithm gives a reduction lookaheads that are right only in some other context. If
//! precedence or the default resolution then prefers that reduction, the right move is silently
//! lost. The check builds the IELR automaton, finds the cells in which the two differ, and warns
//! only if it finds an input that IELR accepts and the weaker parser rejects.
//!
//! ```text
//! left a
//! S = a X a | b X b
//! X = a | a a
//! ```
//!
//! After `b a`, only `b` can follow `X`. LALR shares that state with `a a`, where `a` can follow,
//! so it reduces on `a` when it should shift, and rejects `b a a b`.

use super::Wording;
use super::search::{AllowedMoves, Goal, ReachGraph, SearchContext, complete};
use crate::Algorithm;
use crate::automaton::{Automaton, Move, StateId, build};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// How many cells are tried, closest to a start state first, in search of an input that shows the
/// difference.
const MAX_CELLS_TRIED: usize = 32;

/// Limits the reductions on one token while an example is checked, in case the parser loops.
const MAX_REDUCTIONS: usize = 100_000;

/// A cell of the IELR automaton whose move the weaker one does not make.
struct Difference {
    state: StateId,
    terminal: TerminalId,
    right_move: Move,
    /// The reduction that does not belong in the cell.
    spurious: ProductionId,
}

pub(super) fn check(grammar: &Grammar, weak: &Automaton) -> Option<Diagnostic> {
    let settled_nothing = weak.conflicts.is_empty() && weak.decisions.is_empty();
    if settled_nothing || matches!(weak.algorithm, Algorithm::Ielr | Algorithm::Lr1) {
        return None;
    }
    let exact = build(grammar, Algorithm::Ielr).ok()?;
    let mut differences = differences(weak, &exact);
    if differences.is_empty() {
        return None;
    }
    let context = SearchContext::new(grammar, &exact);
    let mut reach = ReachGraph::new(&context, AllowedMoves::Winning);
    differences
        .stable_sort_by_key(|it| reach.distance_to(it.state, it.terminal).unwrap_or(u64::MAX));
    differences
        .iter()
        .take(MAX_CELLS_TRIED)
        .find_map(|difference| {
            let (entry, input) = sentence_through(&context, &mut reach, difference)?;
            let accepts = |automaton: &Automaton| {
                let mut stack = vec![automaton.starts[entry]];
                input
                    .iter()
                    .chain(&[TerminalId::END])
                    .all(|&it| feed(grammar, automaton, &mut stack, it))
            };
            let Difference {
                spurious, terminal, ..
            } = *difference;
            (accepts(&exact) && !accepts(weak)).then(|| {
                Wording::new(grammar).language_change(
                    weak.algorithm,
                    entry,
                    &input,
                    spurious,
                    terminal,
                )
            })
        })
}

fn differences(weak: &Automaton, exact: &Automaton) -> Vec<Difference> {
    // Only a cell that had several moves can have lost one.
    let mut cells = IdVec::filled(Vec::new(), weak.states.len());
    for conflict in &weak.conflicts {
        cells[conflict.state].push((conflict.terminal, conflict.reductions[0]));
    }
    for decision in &weak.decisions {
        cells[decision.state].push((decision.terminal, decision.production));
    }
    let mut differences = Vec::new();
    for (state, core) in cores(weak, exact) {
        for &(terminal, compared) in &cells[core] {
            let right_move = exact.states[state].on(terminal);
            let spurious = match (right_move, weak.states[core].on(terminal)) {
                (Move::Error, _) | (_, Move::Shift(_) | Move::Accept) => continue,
                (right, made) if right == made => continue,
                (_, Move::Reduce(production)) => production,
                (_, Move::Error) => compared,
            };
            differences.push(Difference {
                state,
                terminal,
                right_move,
                spurious,
            });
        }
    }
    differences
}

/// Pairs each state of `exact` with the one of `weak` that it was split from.
fn cores(weak: &Automaton, exact: &Automaton) -> Vec<(StateId, StateId)> {
    let by_kernel = weak
        .states
        .enumerate()
        .map(|(id, state)| (&state.kernel, id));
    let by_kernel: std::collections::HashMap<_, _> = by_kernel.collect();
    exact
        .states
        .enumerate()
        .map(|(id, state)| (id, by_kernel[&state.kernel]))
        .collect()
}

/// Returns an entry, and a short input for it on which the parser makes the right move in the cell
/// of `difference`.
fn sentence_through(
    context: &SearchContext,
    reach: &mut ReachGraph,
    difference: &Difference,
) -> Option<(usize, Vec<TerminalId>)> {
    let mut goal = Goal::new(vec![difference.state], difference.terminal);
    if let Move::Reduce(production) = difference.right_move {
        goal.viable.push(production);
    }
    let mut prefix = goal.search(&context.flow, reach).ok()??;
    let mut input = prefix.phrases.concat();
    if difference.terminal != TerminalId::END {
        feed(
            context.grammar,
            context.automaton,
            &mut prefix.states,
            difference.terminal,
        )
        .then_some(())?;
        input.push(difference.terminal);
        input.extend(complete(reach, &prefix.states)?);
    }
    Some((prefix.entry, input))
}

/// Returns whether the parser shifts or accepts `terminal`.
fn feed(
    grammar: &Grammar,
    automaton: &Automaton,
    stack: &mut Vec<StateId>,
    terminal: TerminalId,
) -> bool {
    for _ in 0..MAX_REDUCTIONS {
        match automaton.states[stack[stack.len() - 1]].on(terminal) {
            Move::Shift(target) => {
                stack.push(target);
                return true;
            }
            Move::Accept => return true,
            Move::Error => return false,
            Move::Reduce(production) => {
                let production = &grammar.productions[production];
                stack.truncate(stack.len() - production.symbols.len());
                stack.extend(automaton.states[stack[stack.len() - 1]].goto(production.rule));
            }
        }
    }
    false
}
