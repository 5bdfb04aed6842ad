//! Derives what a parser needs, beyond its table, to word mistakes and to offer completions.
//!
//! The inputs are the grammar, its lexer and its automaton. The outputs mirror two types of the
//! runtime: [`Vocabulary`] names terminals and sets of them, and [`Hints`] holds bracket pairs and
//! what depends on the states of one table.
//!
//! Only the messages by example are written by the grammar's author. From
//! `Value = "[" Value* "]" | NUMBER | …` it follows that `[` and `]` are a pair, that `NUMBER` is
//! "a number", and that the terminals which start a `Value` are "a value" where all of them are
//! expected.

mod examples;
mod names;
mod pairs;
mod vocabulary;

pub(crate) use examples::{Situation, situations};
pub(crate) use vocabulary::Vocabulary;

use indexmap::IndexMap;

use crate::automaton::{Automaton, StateId};
use crate::collections::{IdVec, StableSort};
use crate::grammar::{Grammar, Origin, TerminalId};
use crate::table::Table;

/// The data of the runtime's `Hints`, which describes the fields. State numbers are valid only for
/// the table that it was made from.
pub(crate) struct Hints {
    pub pairs: Vec<(TerminalId, TerminalId)>,
    /// Each situation, with the states in which the parser would consume its `next` terminal.
    pub examples: Vec<(Situation, Vec<u32>)>,
    pub rule_names: Vec<String>,
    pub rules_of_state: Vec<u32>,
    pub rule_lists: Vec<u32>,
}

impl Hints {
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        table: &Table,
        vocabulary: &Vocabulary,
        situations: &[Situation],
    ) -> Self {
        let states = automaton.states.iter().filter(|_| !situations.is_empty());
        let kernels: IdVec<StateId, _> = states.map(|it| examples::kernel(grammar, it)).collect();
        let examples = situations.iter().map(|situation| {
            let has_kernel = |&state: &_| kernels[state] == situation.kernel;
            let rows = (0..).zip(&table.members);
            let rows = rows.filter(|(_, members)| members.iter().any(has_kernel));
            (
                situation.clone(),
                rows.map(|(ordinal, _)| table.state(ordinal)).collect(),
            )
        });
        let mut hints = Self {
            pairs: pairs::pairs(grammar, &vocabulary.literals(grammar)),
            examples: examples.collect(),
            rule_names: Vec::new(),
            rules_of_state: Vec::new(),
            rule_lists: Vec::new(),
        };
        hints.list_rules(grammar, automaton, table);
        hints
    }

    /// Lists for each row the user's rules that can start there, which are the rules that it has a
    /// goto for. Rows share equal lists.
    fn list_rules(&mut self, grammar: &Grammar, automaton: &Automaton, table: &Table) {
        let numbers: IdVec<_, _> = (grammar.rules.iter())
            .map(|rule| {
                (rule.origin == Origin::Written).then(|| {
                    self.rule_names.push(rule.name.clone());
                    self.rule_names.len() as u32
                })
            })
            .collect();
        let mut starts = IndexMap::new();
        for members in &table.members {
            let gotos = members.iter().flat_map(|&it| &automaton.states[it].gotos);
            let mut list = Vec::from_iter(gotos.filter_map(|goto| numbers[goto.0]));
            if members.len() > 1 {
                list.stable_sort();
                list.dedup();
            }
            let start = starts.entry(list).or_insert_with_key(|list| {
                let start = self.rule_lists.len() as u32;
                self.rule_lists.extend(list.iter().chain(&[0]));
                start
            });
            self.rules_of_state.push(*start);
        }
    }
}
