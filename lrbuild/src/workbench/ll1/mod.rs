//! The LL(1) table, and the predictive parser that runs it.
//!
//! A production `A → α` is predicted on FIRST(α), and also on FOLLOW(A) if α is nullable. The
//! grammar is LL(1) if no cell has two productions. For `S → a S b | ε`:
//!
//! ```text
//!    a          b      $
//! S  S → a S b  S → ε  S → ε
//! ```

mod parser;
#[cfg(test)]
mod tests;

pub(crate) use parser::{Parser, Step};

use super::notation;
use crate::collections::IdVec;
use crate::grammar::{Analysis, Grammar, ProductionId, RuleId, TerminalId, TerminalSet};

pub(crate) struct Table<'a> {
    grammar: &'a Grammar,
    analysis: Analysis,
    follow: IdVec<RuleId, TerminalSet>,
    /// The terminals on which each production is chosen.
    predictions: IdVec<ProductionId, TerminalSet>,
}

/// A cell with more than one production.
pub(crate) struct Clash {
    pub terminal: TerminalId,
    pub productions: [ProductionId; 2],
}

impl<'a> Table<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        let follow = analysis.follow(grammar);
        let predictions = grammar.productions.iter().map(|production| {
            let mut set = grammar.no_terminals();
            if analysis.add_first(&production.symbols, &mut set) {
                set.union_with(&follow[production.rule]);
            }
            set
        });
        Self {
            grammar,
            predictions: predictions.collect(),
            analysis,
            follow,
        }
    }

    pub fn cell(&self, rule: RuleId, terminal: TerminalId) -> impl Iterator<Item = ProductionId> {
        let productions = self.grammar.rules[rule].productions.iter().copied();
        productions.filter(move |&production| self.predictions[production].contains(terminal))
    }

    /// Returns the first cell with two productions. The grammar is LL(1) if there is none.
    pub fn clash(&self) -> Option<Clash> {
        self.grammar.rules.enumerate().find_map(|(id, rule)| {
            let mut taken = self.grammar.no_terminals();
            let predictions = rule.productions.iter().map(|&it| &self.predictions[it]);
            let terminal = predictions
                .flat_map(|set| set.iter())
                .find(|&it| !taken.insert(it))?;
            let mut cell = self.cell(id, terminal);
            Some(Clash {
                terminal,
                productions: [cell.next()?, cell.next()?],
            })
        })
    }
}

impl Clash {
    pub fn describe(&self, grammar: &Grammar) -> String {
        let [one, other] = self.productions.map(|it| notation::production(grammar, it));
        let terminal = &grammar.terminals[self.terminal].name;
        format!("on {terminal}: expand {one}, or expand {other}")
    }
}
