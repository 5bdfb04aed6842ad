//! Finds a shortest sentence of each rule, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! A production is queued once the costs of all its rules are known, and the first production of a
//! rule to leave the queue is its cheapest. A rule that never gets one derives nothing.
//!
//! ```text
//! E = E "+" T | T        first T = "n", at cost 1
//! T = "(" E ")" | "n"    then  E = T, at cost 1
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::collections::IdVec;

/// No real input contains the error terminal, so its high cost makes it a last resort.
const ERROR_COST: u64 = 100;

#[derive(Clone, Debug)]
pub(crate) struct Shortest {
    best: IdVec<RuleId, Option<(u64, ProductionId)>>,
    error: Option<TerminalId>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let mut shortest = Self {
            best: IdVec::filled(None, grammar.rules.len()),
            error: grammar.error,
        };
        let mut uses = IdVec::filled(Vec::new(), grammar.rules.len());
        let mut unsettled = IdVec::filled(0, grammar.productions.len());
        let mut queue = BinaryHeap::new();
        for (id, production) in grammar.productions.enumerate() {
            for &symbol in &production.symbols {
                if let Symbol::Rule(rule) = symbol {
                    uses[rule].push(id);
                    unsettled[id] += 1;
                }
            }
            if unsettled[id] == 0 {
                queue.push(Reverse((shortest.cost_of(&production.symbols), id)));
            }
        }
        while let Some(Reverse((cost, production))) = queue.pop() {
            let rule = grammar.productions[production].rule;
            if shortest.best[rule].is_some() {
                continue;
            }
            shortest.best[rule] = Some((cost, production));
            for &user in &uses[rule] {
                unsettled[user] -= 1;
                if unsettled[user] == 0 {
                    let cost = shortest.cost_of(&grammar.productions[user].symbols);
                    queue.push(Reverse((cost, user)));
                }
            }
        }
        shortest
    }

    /// Returns the first production of the rule's shortest derivation, or `None` if the rule
    /// derives nothing. Expanding rules by these productions always terminates.
    pub fn production(&self, rule: RuleId) -> Option<ProductionId> {
        self.best[rule].map(|(_, production)| production)
    }

    /// The number of terminals in the shortest sentence, where the error terminal counts as
    /// [`ERROR_COST`] and `$` as 0. The sum saturates, and is `u64::MAX` for a rule that derives
    /// nothing.
    pub fn cost(&self, symbol: Symbol) -> u64 {
        match symbol {
            Symbol::Terminal(TerminalId::END) => 0,
            Symbol::Terminal(terminal) if Some(terminal) == self.error => ERROR_COST,
            Symbol::Terminal(_) => 1,
            Symbol::Rule(rule) => self.best[rule].map_or(u64::MAX, |(cost, _)| cost),
        }
    }

    pub fn cost_of(&self, symbols: &[Symbol]) -> u64 {
        let costs = symbols.iter().map(|&symbol| self.cost(symbol));
        costs.fold(0, u64::saturating_add)
    }
}
