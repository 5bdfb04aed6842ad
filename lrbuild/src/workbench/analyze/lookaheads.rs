//! The lookaheads of every item, before precedence. The automaton keeps only those of reductions.

use crate::automaton::{Automaton, Item, StateId};
use crate::collections::{Id, IdVec, close_over, define_id};
use crate::grammar::{Analysis, Grammar, RuleId, Symbol, TerminalSet};

define_id! {
    /// A kernel item of a state, or all the items that its closure has for one rule.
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
