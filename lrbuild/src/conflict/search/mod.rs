//! The searches behind an explanation, and what they share.
//!
//! | File | Finds |
//! |---|---|
//! | `reach` | all that the parser can do, summarised once |
//! | `prefix` | a shortest input that brings it to a given cell |
//! | `spine` | a derivation of a whole input around a given stack |
//! | `unify` | two derivations of one input |
//! | `lookahead` | a proof that there are none |

mod lookahead;
mod prefix;
mod queue;
mod reach;
mod sentences;
pub(super) mod spine;
mod unify;

pub(super) use lookahead::lookahead_needed;
pub(super) use prefix::{Goal, Prefix, complete};
pub(super) use reach::{Moves, Reach};
pub(super) use sentences::Sentences;
pub(super) use unify::Unifier;

use std::cell::OnceCell;

use crate::automaton::{Automaton, Flow, Item, StateId, predecessors};
use crate::collections::{Components, IdVec};
use crate::grammar::{Analysis, Grammar, RuleId, Shortest, Symbol, TerminalSet, reachable_rules};

/// No part of an example costs more, in the units of [`Shortest::cost`].
const MAX_EXAMPLE_LEN: u64 = 1000;

/// A search stopped before it had an answer either way.
#[derive(Debug)]
pub(super) struct OutOfWork;

pub(super) struct Survey<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub flow: Flow<'a>,
    pub shortest: Shortest,
    pub follow: IdVec<RuleId, TerminalSet>,
    analysis: Analysis,
    /// The reachable items that await each rule.
    uses: IdVec<RuleId, Vec<Item>>,
    /// A rule is higher than those that it can begin with, unless they can begin with it too.
    height: IdVec<RuleId, usize>,
    predecessors: OnceCell<IdVec<StateId, Vec<StateId>>>,
}

impl<'a> Survey<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let analysis = Analysis::new(grammar);
        let reachable = reachable_rules(grammar);
        let mut uses = IdVec::filled(Vec::new(), grammar.rules.len());
        let mut begins_with = IdVec::filled(Vec::new(), grammar.rules.len());
        for (id, production) in grammar.productions.enumerate() {
            let (mut item, mut is_first) = (Item::start(id), true);
            while let Some(symbol) = item.next(grammar) {
                if let Symbol::Rule(rule) = symbol
                    && reachable.contains(production.rule)
                {
                    uses[rule].push(item);
                    begins_with[production.rule].extend(is_first.then_some(rule));
                }
                is_first &= analysis.nullable.has(symbol);
                item = item.advanced();
            }
        }
        let mut height = IdVec::filled(0, grammar.rules.len());
        for (index, members) in Components::new(&begins_with).iter().enumerate() {
            members.iter().for_each(|&rule| height[rule] = index + 1);
        }
        Self {
            grammar,
            automaton,
            flow: Flow::new(grammar, &analysis.nullable, &automaton.states),
            shortest: Shortest::new(grammar),
            follow: analysis.follow(grammar),
            analysis,
            uses,
            height,
            predecessors: OnceCell::new(),
        }
    }

    fn predecessors(&self, state: StateId) -> &[StateId] {
        &self
            .predecessors
            .get_or_init(|| predecessors(&self.automaton.states))[state]
    }

    /// The items of `state` that await `rule`.
    fn parents(&self, state: StateId, rule: RuleId) -> impl Iterator<Item = Item> {
        let state = &self.automaton.states[state];
        self.uses[rule].iter().copied().filter(|item| {
            item.dot == 0 && state.goto(item.rule(self.grammar)).is_some()
                || state.kernel.binary_search(item).is_ok()
        })
    }
}
