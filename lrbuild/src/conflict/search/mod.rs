//! The searches that explain a conflict, and the analyses that they share.
//!
//! | File | Finds |
//! |---|---|
//! | `reach` | a graph of the stacks that the parser can reach, built once |
//! | `prefix` | a shortest input that brings the parser to a given cell |
//! | `spine` | a derivation of a whole input around a given stack |
//! | `unify` | two derivations of one input |
//! | `lookahead` | a proof that no input has two such derivations |
//! | `sentences` | the shortest sentences that fill in the rest of an example |

mod lookahead;
mod prefix;
mod queue;
mod reach;
mod sentences;
pub(super) mod spine;
mod unify;

pub(super) use lookahead::lookahead_needed;
pub(super) use prefix::{Goal, Prefix, complete};
pub(super) use reach::{AllowedMoves, ReachGraph};
pub(super) use sentences::Sentences;
pub(super) use unify::Unifier;

use std::cell::OnceCell;

use crate::automaton::{Automaton, Flow, Item, StateId, predecessors};
use crate::collections::{Components, IdVec};
use crate::grammar::{Analysis, Grammar, RuleId, Shortest, Symbol, TerminalSet, reachable_rules};

/// The highest cost of any part of an example, in the units of [`Shortest::cost`].
const MAX_EXAMPLE_LEN: u64 = 1000;

/// A search reached its limit before it had an answer either way.
#[derive(Debug)]
pub(super) struct OutOfWork;

/// A grammar and its automaton, with the analyses that all the searches need.
pub(super) struct SearchContext<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub flow: Flow<'a>,
    pub shortest: Shortest,
    pub follow: IdVec<RuleId, TerminalSet>,
    analysis: Analysis,
    /// For each rule, the items of reachable rules that have it after the dot.
    uses: IdVec<RuleId, Vec<Item>>,
    /// A topological order of the left-corner relation: a rule is higher than the rules that it can
    /// begin with, unless they can also begin with it.
    height: IdVec<RuleId, usize>,
    predecessors: OnceCell<IdVec<StateId, Vec<StateId>>>,
}

impl<'a> SearchContext<'a> {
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

    /// The items of `state` that have `rule` after the dot.
    fn parents(&self, state: StateId, rule: RuleId) -> impl Iterator<Item = Item> {
        let state = &self.automaton.states[state];
        self.uses[rule].iter().copied().filter(|item| {
            item.dot == 0 && state.goto(item.rule(self.grammar)).is_some()
                || state.kernel.binary_search(item).is_ok()
        })
    }
}
