//! Refuses a parser that could reduce for ever without shifting.
//!
//! [`crate::grammar::check`] has refused cycles, so such a parser's stack grows: some state comes
//! back above itself, through rules that match nothing. That takes hidden left recursion, and a
//! conflict settled in its favour.

use std::collections::HashMap;

use super::Wording;
use super::search::{Goal, Moves, Reach, Survey};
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
                let fates = simulations.entry(terminal).or_default();
                if simulate(grammar, automaton, state, terminal, fates) == Fate::Endless {
                    loops.push((state, terminal, reduction.production));
                }
            }
        }
    }
    if loops.is_empty() {
        return None;
    }
    let survey = Survey::new(grammar, automaton);
    let reach = &Reach::new(&survey, Moves::Winning);
    // Recovery tries the error terminal in any state on the stack, whatever brought it there.
    let distance = |&(state, terminal, _): &(StateId, TerminalId, ProductionId)| {
        let is_possible = !reach.is_complete
            || Some(terminal) == grammar.error && !reach.spots_of(state).is_empty();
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
        .search(&survey.flow, reach)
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
            .any(|&it| components.together(state, it))
    };
    edges.ids().filter(on_cycle).collect()
}

/// A begun alternative that has matched nothing so far and awaits a rule, if there is one.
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
enum Fate {
    /// A shift or an error comes first.
    Halts,
    /// A reduction to this rule pops it, as the first of this many states.
    Popped(RuleId, usize),
    Endless,
}

/// Runs the parser from `start` alone. A state that is still on the stack is noted as endless,
/// which is the truth if it turns up again.
fn simulate(
    grammar: &Grammar,
    automaton: &Automaton,
    start: StateId,
    terminal: TerminalId,
    fates: &mut HashMap<StateId, Fate>,
) -> Fate {
    let mut stack: Vec<(StateId, usize)> = Vec::new();
    let mut state = start;
    loop {
        let mut fate = fates.get(&state).copied().map(below).unwrap_or_else(|| {
            fates.insert(state, Fate::Endless);
            stack.push((state, 0));
            match automaton.states[state].on(terminal) {
                // A fork shares its states, and so cannot go round for ever.
                _ if automaton.states[state].fork(terminal).is_some() => Fate::Halts,
                Move::Reduce(production) => {
                    let production = &grammar.productions[production];
                    Fate::Popped(production.rule, production.symbols.len())
                }
                _ => Fate::Halts,
            }
        });
        state = loop {
            let Some((top, gotos_taken)) = stack.last_mut() else {
                return fates[&start];
            };
            if let Fate::Popped(rule, 0) = fate {
                *gotos_taken += 1;
                if *gotos_taken <= automaton.states[*top].gotos.len() {
                    break automaton.states[*top]
                        .goto(rule)
                        .expect("it began the production");
                }
                fate = Fate::Endless;
            }
            fates.insert(*top, fate);
            stack.pop();
            fate = below(fate);
        };
    }
}

/// What one state's fate means for the state under it.
fn below(fate: Fate) -> Fate {
    match fate {
        Fate::Popped(rule, states) => Fate::Popped(rule, states - 1),
        _ => fate,
    }
}
