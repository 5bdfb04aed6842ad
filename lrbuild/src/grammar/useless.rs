//! Removes the productions that derive nothing, and then the rules that no entry reaches.
//!
//! ```text
//! before              after
//! S = a | A B         S = a
//! A = A a
//! B = b
//! ```

use super::{Grammar, ProductionId, RuleId, Shortest, Symbol, reachable_rules};
use crate::collections::IdVec;

pub(crate) struct Reduced {
    pub grammar: Grammar,
    /// For each remaining production, its id in the original grammar.
    pub origins: IdVec<ProductionId, ProductionId>,
}

/// The remaining rules and productions keep their order. Every entry must derive some sentence.
pub(crate) fn without_useless_rules(old: &Grammar) -> Reduced {
    let shortest = Shortest::new(old);
    let is_unproductive =
        |it: &Symbol| matches!(*it, Symbol::Rule(it) if shortest.production(it).is_none());
    let finishes = |id: &ProductionId| !old.productions[*id].symbols.iter().any(is_unproductive);
    let mut grammar = old.clone();
    for rule in grammar.rules.iter_mut() {
        rule.productions.retain(finishes);
    }
    let reachable = reachable_rules(&grammar);

    (grammar.rules, grammar.productions) = (IdVec::new(), IdVec::new());
    let mut new_ids = IdVec::filled(RuleId(0), old.rules.len());
    for id in reachable.iter() {
        new_ids[id] = grammar.rules.push(old.rules[id].clone());
        grammar.rules[new_ids[id]].productions.clear();
    }
    let is_kept = |id: &ProductionId| reachable.contains(old.productions[*id].rule) && finishes(id);
    let origins: IdVec<_, _> = old.productions.ids().filter(is_kept).collect();
    for &id in origins.iter() {
        let mut production = old.productions[id].clone();
        production.rule = new_ids[production.rule];
        for symbol in &mut production.symbols {
            if let Symbol::Rule(rule) = symbol {
                *rule = new_ids[*rule];
            }
        }
        let productions = &mut grammar.rules[production.rule].productions;
        productions.push(grammar.productions.push(production));
    }
    for entry in &mut grammar.entries {
        entry.rule = new_ids[entry.rule];
        entry.production =
            grammar.rules[new_ids[old.productions[entry.production].rule]].productions[0];
    }
    Reduced { grammar, origins }
}
