//! The classic sets: nullable and reachable rules, FIRST and FOLLOW.
//!
//! None of them is iterated to a fixed point. The sets of rules use a work list, and FIRST and
//! FOLLOW use DeRemer and Pennello's *digraph* ([`close_over`]).
//!
//! ```text
//!               nullable    FIRST    FOLLOW
//! S = A b       no          a b      $
//! A = a | ε     yes         a        b
//! ```

use super::{Grammar, RuleId, Symbol, TerminalSet};
use crate::collections::{IdSet, IdVec, close_over};

pub(crate) type RuleSet = IdSet<RuleId>;

/// The nullable rules, and the FIRST set of each rule.
#[derive(Clone, Debug)]
pub(crate) struct Analysis {
    pub nullable: RuleSet,
    pub first: IdVec<RuleId, TerminalSet>,
}

impl Analysis {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = nullable_rules(grammar);
        let mut first = IdVec::filled(grammar.no_terminals(), grammar.rules.len());
        let mut begins_with = IdVec::filled(Vec::new(), grammar.rules.len());
        for production in grammar.productions.iter() {
            for &symbol in &production.symbols {
                match symbol {
                    Symbol::Terminal(terminal) => _ = first[production.rule].insert(terminal),
                    Symbol::Rule(rule) => begins_with[production.rule].push(rule),
                }
                if !nullable.has(symbol) {
                    break;
                }
            }
        }
        close_over(&begins_with, &mut first);
        Self { nullable, first }
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal),
                Symbol::Rule(rule) => set.union_with(&self.first[rule]),
            };
            if !self.nullable.has(symbol) {
                return false;
            }
        }
        true
    }

    /// Computes the FOLLOW sets, which include `$`. Productions that no entry reaches are ignored.
    pub fn follow(&self, grammar: &Grammar) -> IdVec<RuleId, TerminalSet> {
        let reachable = reachable_rules(grammar);
        let mut follow = IdVec::filled(grammar.no_terminals(), grammar.rules.len());
        let mut ends = IdVec::filled(Vec::new(), grammar.rules.len());
        for production in grammar.productions.iter() {
            if !reachable.contains(production.rule) {
                continue;
            }
            let (mut after, mut at_end) = (grammar.no_terminals(), true);
            for &symbol in production.symbols.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    follow[rule].union_with(&after);
                    if at_end {
                        ends[rule].push(production.rule);
                    }
                }
                if !self.nullable.has(symbol) {
                    (after, at_end) = (grammar.no_terminals(), false);
                }
                self.add_first(&[symbol], &mut after);
            }
        }
        close_over(&ends, &mut follow);
        follow
    }
}

impl RuleSet {
    /// Whether `symbol` is one of these rules.
    #[inline(always)]
    pub fn has(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.contains(rule))
    }
}

/// The rules that can match the empty input.
pub(crate) fn nullable_rules(grammar: &Grammar) -> RuleSet {
    let mut nullable = RuleSet::new(grammar.rules.len());
    let mut uses = IdVec::filled(Vec::new(), grammar.rules.len());
    let mut unproven = IdVec::new();
    let mut found = Vec::new();
    for (id, production) in grammar.productions.enumerate() {
        unproven.push(production.symbols.len());
        for &symbol in &production.symbols {
            if let Symbol::Rule(rule) = symbol {
                uses[rule].push(id);
            }
        }
        if production.symbols.is_empty() {
            found.push(production.rule);
        }
    }
    while let Some(rule) = found.pop() {
        if !nullable.insert(rule) {
            continue;
        }
        for &production in &uses[rule] {
            unproven[production] -= 1;
            if unproven[production] == 0 {
                found.push(grammar.productions[production].rule);
            }
        }
    }
    nullable
}

/// The rules that can be reached from some entry, including the start rules.
pub(crate) fn reachable_rules(grammar: &Grammar) -> RuleSet {
    let mut reachable = RuleSet::new(grammar.rules.len());
    let entries = grammar.entries.iter();
    let starts = entries.map(|entry| grammar.productions[entry.production].rule);
    let mut found: Vec<_> = starts.collect();
    while let Some(rule) = found.pop() {
        if !reachable.insert(rule) {
            continue;
        }
        for &production in &grammar.rules[rule].productions {
            for &symbol in &grammar.productions[production].symbols {
                if let Symbol::Rule(used) = symbol {
                    found.push(used);
                }
            }
        }
    }
    reachable
}
