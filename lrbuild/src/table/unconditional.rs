//! Finds the reductions that may be made without a look at the next token.
//!
//! A state that can only reduce has no choice to make, and a token outside its lookahead set cannot
//! be shifted after the reduction either. So the error is found at the same token. But on the way
//! to it a later state may run one of the user's actions, which the plain parser would not have:
//!
//! ```text
//! Start = "a" Value "x" | "b" Value "y" | "b" "n" "z";
//! Value = Name => act(<>);
//! Name  = "n";
//! ```
//!
//! After `a n` the plain parser reduces `Name` only on `x`. The state after `Name` is shared with
//! the `b` case, so it runs `act` on `y` too. Here `Name` has to wait for its lookahead.

use crate::automaton::{Automaton, Reduction, State, StateId, predecessors};
use crate::collections::{IdVec, StableSort};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalSet};
use crate::storage::Behaviour;

/// Returns for each state the production that it may reduce whatever comes next, if any. Such a
/// production never runs user code.
pub(super) fn reductions(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> IdVec<StateId, Option<ProductionId>> {
    let states = &automaton.states;
    // Recovery depends on which states are on the stack when the error is found.
    if grammar.error.is_some() {
        return IdVec::filled(None, states.len());
    }
    let triggers = Triggers::new(grammar, automaton, behaviours);
    let mut predecessors_once = None;
    let unconditional = states.enumerate().map(|(id, state)| {
        let Reduction {
            production,
            lookahead,
            ..
        } = state.only_reduction()?;
        if behaviours[*production].runs_user_code {
            return None;
        }
        let reduced = &grammar.productions[*production];
        if lookahead.includes(&triggers.after_rule[reduced.rule]) {
            return Some(*production);
        }
        let predecessors = predecessors_once.get_or_insert_with(|| predecessors(states));
        let origins = lookback(id, reduced.symbols.len(), predecessors);
        let mut targets = origins
            .iter()
            .filter_map(|&it| states[it].goto(reduced.rule));
        let is_safe = targets.all(|target| lookahead.includes(&triggers.in_state[target]));
        is_safe.then_some(*production)
    });
    unconditional.collect()
}

/// Returns the states from which `length` transitions lead to `state`.
fn lookback(
    state: StateId,
    length: usize,
    predecessors: &IdVec<StateId, Vec<StateId>>,
) -> Vec<StateId> {
    let mut states = vec![state];
    for _ in 0..length {
        let mut earlier = Vec::new();
        for &state in &states {
            earlier.extend_from_slice(&predecessors[state]);
        }
        if states.len() > 1 {
            earlier.stable_sort();
            earlier.dedup();
        }
        states = earlier;
    }
    states
}

/// The lookaheads on which the plain parser may run user code, at once or after other reductions.
///
/// The sets are over-approximations, as a reduction is assumed to lead to any state that follows
/// its rule. A lookahead on which a state forks counts too.
struct Triggers {
    in_state: IdVec<StateId, TerminalSet>,
    /// The union of `in_state` over all targets of a goto on the rule.
    after_rule: IdVec<RuleId, TerminalSet>,
}

impl Triggers {
    fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        behaviours: &IdVec<ProductionId, Behaviour>,
    ) -> Self {
        let states = &automaton.states;
        let mut triggers = Self {
            in_state: IdVec::filled(grammar.no_terminals(), states.len()),
            after_rule: IdVec::filled(grammar.no_terminals(), grammar.rules.len()),
        };
        // For each rule, the reductions to it that have no user code.
        let mut without_user_code = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
        let mut grown = Vec::new();
        for (id, state) in states.enumerate() {
            if !state.forks.is_empty() {
                let mut forked = grammar.no_terminals();
                state.forks.iter().for_each(|it| _ = forked.insert(it.0));
                grown.extend(triggers.add(id, state, &forked));
            }
            for reduction in &state.reductions {
                if behaviours[reduction.production].runs_user_code {
                    grown.extend(triggers.add(id, state, &reduction.lookahead));
                } else {
                    let rule = grammar.productions[reduction.production].rule;
                    without_user_code[rule].push((id, &reduction.lookahead));
                }
            }
        }
        while !grown.is_empty() {
            grown.stable_sort();
            grown.dedup();
            for rule in std::mem::take(&mut grown) {
                for &(id, lookahead) in &without_user_code[rule] {
                    let mut terminals = lookahead.clone();
                    terminals.intersect_with(&triggers.after_rule[rule]);
                    grown.extend(triggers.add(id, &states[id], &terminals));
                }
            }
        }
        triggers
    }

    /// Adds triggers to a state. Returns the rule that leads to the state, if that rule's set grew.
    fn add(&mut self, id: StateId, state: &State, terminals: &TerminalSet) -> Option<RuleId> {
        self.in_state[id].union_with(terminals);
        match state.symbol? {
            Symbol::Rule(rule) => self.after_rule[rule].union_with(terminals).then_some(rule),
            Symbol::Terminal(_) => None,
        }
    }
}
