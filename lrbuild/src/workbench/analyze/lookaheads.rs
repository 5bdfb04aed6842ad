//! Computes the lookahead set of every item, before precedence, for printing item sets. The
//! automaton keeps only the lookaheads of reductions.
//!
//! An item `A → α • B β` gives FIRST(β) to the closure items of `B`, and its own lookaheads too if
//! β is nullable. Every item also passes its lookaheads to the advanced item in the next state.
//! [`close_over`] propagates the sets along those edges. In the start state of `S → S n | n`, the
//! first item gives `$` and the second gives `n`:
//!
//! ```text
//! S' → • S $
//! S → • S n   [n $]
//! S → • n     [n $]
//! ```

use crate::automaton::{Automaton, Item, StateId};
use crate::collections::{Id, IdVec, close_over, define_id};
use crate::grammar::{Analysis, Grammar, RuleId, Symbol, TerminalSet};

define_id! {
    /// One lookahead set: that of a state's kernel item, or the one that all the state's closure
    /// items of a rule share.
    SlotId
}

pub(super) struct Lookaheads<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    first_slots: IdVec<StateId, usize>,
    sets: IdVec<SlotId, TerminalSet>,
}

impl<'a> Lookaheads<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let (mut first_slots, mut count) = (IdVec::new(), 0);
        for state in automaton.states.iter() {
            first_slots.push(count);
            count += state.kernel.len() + state.gotos.len();
        }
        let mut found = Self {
            grammar,
            automaton,
            first_slots,
            sets: IdVec::filled(grammar.no_terminals(), count),
        };
        let (analysis, mut inherits) = (Analysis::new(grammar), IdVec::filled(Vec::new(), count));
        for (id, state) in automaton.states.enumerate() {
            for item in state.items(grammar) {
                let (slot, Some(next)) = (found.slot(id, item), item.next(grammar)) else {
                    continue;
                };
                if let Some(target) = state.successor(next) {
                    inherits[found.slot(target, item.advanced())].push(slot);
                }
                if let Symbol::Rule(rule) = next {
                    let closure = found.closure_slot(id, rule);
                    if analysis.add_first(item.advanced().rest(grammar), &mut found.sets[closure]) {
                        inherits[closure].push(slot);
                    }
                }
            }
        }
        close_over(&inherits, &mut found.sets);
        found
    }

    pub fn of(&self, state: StateId, item: Item) -> &TerminalSet {
        &self.sets[self.slot(state, item)]
    }

    fn slot(&self, state: StateId, item: Item) -> SlotId {
        match self.automaton.states[state].kernel.binary_search(&item) {
            Ok(index) => SlotId::new(self.first_slots[state] + index),
            Err(_) => self.closure_slot(state, item.rule(self.grammar)),
        }
    }

    fn closure_slot(&self, id: StateId, rule: RuleId) -> SlotId {
        let state = &self.automaton.states[id];
        SlotId::new(self.first_slots[id] + state.kernel.len() + state.goto_index(rule))
    }
}
