//! Finds the *early* states, which reduce before the next token is read, as `#[early]` requires.
//!
//! ```text
//! Block = Open Enter Item* "}";
//! Open  = "{";
//! Enter = #[early] => scopes.push();
//! ```
//!
//! The state after `Open` reduces `Enter`, so it is early. The parser gets there by reducing
//! `Open`, so the state after `"{"` has to be early as well. The search goes back in this way until
//! it meets a shift or a start state. Each state that it finds must have only one move, and that
//! move must not need the next token for some other reason.

use super::{Automaton, StateId, predecessors};
use crate::collections::{IdSet, IdVec};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, Timing};

pub(crate) struct Early {
    /// For each early state, the production that it reduces.
    pub reductions: IdVec<StateId, Option<ProductionId>>,
    /// Each obstacle is an error in the grammar.
    pub obstacles: Vec<Obstacle>,
}

/// A reduction that would have to be early, and cannot be.
#[derive(Clone, Copy)]
pub(crate) struct Obstacle {
    /// The production that is marked `#[early]`.
    pub marked: ProductionId,
    /// The production that cannot be early: `marked` itself, or one that has to be reduced before
    /// it.
    pub production: ProductionId,
    pub state: StateId,
    pub reason: ObstacleReason,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ObstacleReason {
    /// The state has another move, or a `nonassoc` error.
    Choice,
    /// The production's own [`Timing`] forbids it.
    Timing,
    /// The state follows `!`, and recovery has read the next token already.
    Recovery,
}

impl Early {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let states = &automaton.states;
        let mut early = Self {
            reductions: IdVec::filled(None, states.len()),
            obstacles: Vec::new(),
        };
        let is_marked = |it: ProductionId| grammar.productions[it].timing == Timing::Early;
        if !grammar.productions.ids().any(is_marked) {
            return early;
        }
        let (reachable, predecessors) = (automaton.reachable(), predecessors(states));
        let mut pending = Vec::new();
        for state in reachable.iter() {
            let marked = reduced_in(automaton, state).filter(|&it| is_marked(it));
            pending.extend(marked.map(|it| (it, it, state)));
        }
        pending.reverse();
        let mut blocked = IdSet::new(states.len());
        while let Some((marked, production, state)) = pending.pop() {
            // One obstacle in a state is enough, unless another `#[early]` is reduced there.
            if early.reductions[state].is_some() || blocked.contains(state) && marked != production
            {
                continue;
            }
            if let Some(reason) = obstacle_reason(grammar, automaton, state, production) {
                blocked.insert(state);
                early.obstacles.push(Obstacle {
                    marked,
                    production,
                    state,
                    reason,
                });
                continue;
            }
            early.reductions[state] = Some(production);
            let Some(Symbol::Rule(rule)) = states[state].symbol else {
                continue;
            };
            let origins = predecessors[state].iter();
            for &origin in origins.filter(|&&it| reachable.contains(it)) {
                // A marked production is in `pending` already, and reports its own obstacles.
                let unmarked = completions(grammar, automaton, origin, rule)
                    .filter(|&(production, _)| !is_marked(production));
                pending.extend(unmarked.map(|(production, state)| (marked, production, state)));
            }
        }
        early
    }
}

fn reduced_in(automaton: &Automaton, state: StateId) -> impl Iterator<Item = ProductionId> {
    let reductions = automaton.states[state].reductions.iter();
    let used = reductions.filter(|it| !it.lookahead.is_empty());
    used.map(|it| it.production)
}

fn obstacle_reason(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    production: ProductionId,
) -> Option<ObstacleReason> {
    let state = &automaton.states[state];
    if grammar.error.is_some() && state.symbol == grammar.error.map(Symbol::Terminal) {
        return Some(ObstacleReason::Recovery);
    }
    if state.only_reduction().is_none() {
        return Some(ObstacleReason::Choice);
    }
    match grammar.productions[production].timing {
        Timing::Any | Timing::Early => None,
        Timing::Action(_) | Timing::Location => Some(ObstacleReason::Timing),
    }
}

/// Each production of `rule` that can start in `origin`, with the state that reduces it.
fn completions<'a>(
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    origin: StateId,
    rule: RuleId,
) -> impl Iterator<Item = (ProductionId, StateId)> + 'a {
    let productions = grammar.rules[rule].productions.iter().rev();
    productions.filter_map(move |&production| {
        let mut symbols = grammar.productions[production].symbols.iter();
        let end = symbols.try_fold(origin, |state, &symbol| match symbol {
            Symbol::Terminal(terminal) => automaton.states[state].shift(terminal),
            Symbol::Rule(rule) => automaton.states[state].goto(rule),
        })?;
        let is_reduced = reduced_in(automaton, end).any(|it| it == production);
        is_reduced.then_some((production, end))
    })
}
