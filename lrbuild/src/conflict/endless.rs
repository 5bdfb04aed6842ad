//! Rejects a parser that could reduce for ever without shifting.
//!
//! [`crate::grammar::check()`] has already rejected cyclic rules, so such a parser's stack must
//! grow: some state is pushed again above itself, by reductions of nullable rules. That requires
//! hidden left recursion, and a conflict resolved in its favour.
//!
//! ```text
//! S = E S x | y        if `E = ε` wins over shifting y,
//! E = ε                the stack on y grows for ever: E, E E, E E E, …
//! ```
//!
//! The check simulates the parser from each state on a cycle of nullable gotos, once for each
//! lookahead, and reports the loop that the shortest input reaches.

use std::collections::HashMap;

use super::Wording;
use super::search::{AllowedMoves, Goal, ReachGraph, SearchContext};
use crate::automaton::{Automaton, Move, State, StateId};
use crate::collections::{Components, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleId, TerminalId, nullable_rules};

pub(super) fn check(grammar: &Grammar, automaton: &Automaton) -> Option<Diagnostic> {
    if automaton.conflicts.is_empty() && automaton.decisions.is_empty() {
        return None;
    }
    let mut loops = Vec::new();
    let mut simulations = HashMap::new();
    for state in states_on_empty_cycles(grammar, automaton) {
        for reduction in &automaton.states[state].reductions {
            for terminal in reduction.lookahead.iter() {
                let results = simulations.entry(terminal).or_default();
                if simulate(grammar, automaton, state, terminal, results) == RunResult::Endless {
                    loops.push((state, terminal, reduction.production));
                }
            }
        }
    }
    if loops.is_empty() {
        return None;
    }
    let context = SearchContext::new(grammar, automaton);
    let reach = &ReachGraph::new(&context, AllowedMoves::Winning);
    // Error recovery tries the error terminal in any state on the stack, so for that terminal it is
    // enough that the state is reachable.
    let distance = |&(state, terminal, _): &(StateId, TerminalId, ProductionId)| {
        let is_possible = !reach.is_complete
            || Some(terminal) == grammar.error && !reach.vertices_of(state).is_empty();
        reach
            .distance_to(state, terminal)
            .or(is_possible.then_some(u64::MAX))
    };
    let (_, (state, terminal, production)) = loops
        .iter()
        .filter_map(|it| Some((distance(it)?, *it)))
        .min()?;
    let goal = Goal {
        viable: vec![production],
        ..Goal::new(vec![state], terminal)
    };
    let input = goal
        .search(&context.flow, reach)
        .ok()
        .flatten()
        .map(|it| it.phrases.concat());
    let recursion = hidden_recursion(grammar, &automaton.states[state]);
    Some(Wording::new(grammar).endless(production, recursion, input, terminal))
}

fn states_on_empty_cycles(grammar: &Grammar, automaton: &Automaton) -> Vec<StateId> {
    let nullable = nullable_rules(grammar);
    let empty_gotos = |state: &State| {
        let gotos = state.gotos.iter().filter(|it| nullable.contains(it.0));
        gotos.map(|it| it.1).collect()
    };
    let edges: IdVec<StateId, Vec<StateId>> = automaton.states.iter().map(empty_gotos).collect();
    let components = Components::new(&edges);
    let on_cycle = |&state: &StateId| {
        edges[state]
            .iter()
            .any(|&it| components.same_component(state, it))
    };
    edges.ids().filter(on_cycle).collect()
}

/// Returns the production of an incomplete kernel item that has only nullable symbols before its
/// dot.
fn hidden_recursion(grammar: &Grammar, state: &State) -> Option<ProductionId> {
    let nullable = nullable_rules(grammar);
    let is_hidden = |item: &&crate::automaton::Item| {
        let before = &grammar.productions[item.production].symbols[..item.dot as usize];
        item.next(grammar).is_some() && before.iter().all(|&it| nullable.has(it))
    };
    state
        .kernel
        .iter()
        .find(is_hidden)
        .map(|item| item.production)
}

/// What becomes of a state that is on top of the stack, for one lookahead.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RunResult {
    /// A shift or an error comes first.
    Halts,
    /// A reduction to this rule pops this many states, counting from this state downwards.
    Popped(RuleId, usize),
    Endless,
}

/// Runs the parser on a stack that holds only `start`, and memoises the result for each state. A
/// state is recorded as endless while it is on the stack, which is correct if it is pushed again.
fn simulate(
    grammar: &Grammar,
    automaton: &Automaton,
    start: StateId,
    terminal: TerminalId,
    results: &mut HashMap<StateId, RunResult>,
) -> RunResult {
    let mut stack: Vec<(StateId, usize)> = Vec::new();
    let mut state = start;
    loop {
        let mut result = results.get(&state).copied().map(below).unwrap_or_else(|| {
            results.insert(state, RunResult::Endless);
            stack.push((state, 0));
            match automaton.states[state].on(terminal) {
                // The stacks of a fork share their states in a graph, so a fork cannot loop.
                _ if automaton.states[state].fork(terminal).is_some() => RunResult::Halts,
                Move::Reduce(production) => {
                    let production = &grammar.productions[production];
                    RunResult::Popped(production.rule, production.symbols.len())
                }
                _ => RunResult::Halts,
            }
        });
        state = loop {
            let Some((top, gotos_taken)) = stack.last_mut() else {
                return results[&start];
            };
            if let RunResult::Popped(rule, 0) = result {
                *gotos_taken += 1;
                if *gotos_taken <= automaton.states[*top].gotos.len() {
                    break automaton.states[*top]
                        .goto(rule)
                        .expect("it began the production");
                }
                result = RunResult::Endless;
            }
            results.insert(*top, result);
            stack.pop();
            result = below(result);
        };
    }
}

/// Converts the result for one state into the result for the state below it.
fn below(result: RunResult) -> RunResult {
    match result {
        RunResult::Popped(rule, states) => RunResult::Popped(rule, states - 1),
        _ => result,
    }
}
