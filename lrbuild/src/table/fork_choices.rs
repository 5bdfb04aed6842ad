//! Stops the optimiser from removing or sharing the reductions that a fork may choose between.
//!
//! Where two readings of a fork meet, the earlier alternative wins. So with
//! `Statement = { Declaration, Call }` the parser has to make both reductions, and tell them apart,
//! although neither does anything to the values.

use crate::collections::{Id, IdVec};
use crate::grammar::{Analysis, Grammar, ProductionId, TerminalId};
use crate::storage::Behaviour;

/// Returns the behaviours with each such production in a class of its own, and not silent.
///
/// That applies to a production with a `#[fork]` rank above 0, and to one whose FIRST set overlaps
/// that of another production of its rule. Two that can both be empty overlap too.
pub(super) fn distinguish(
    grammar: &Grammar,
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> IdVec<ProductionId, Behaviour> {
    let (analysis, mut behaviours) = (Analysis::new(grammar), behaviours.clone());
    for rule in grammar.rules.iter() {
        let firsts = Vec::from_iter(rule.productions.iter().map(|&production| {
            let mut first = grammar.no_terminals();
            if analysis.add_first(&grammar.productions[production].symbols, &mut first) {
                first.insert(TerminalId::END);
            }
            first
        }));
        let (mut seen, mut shared) = (grammar.no_terminals(), grammar.no_terminals());
        for first in &firsts {
            let mut again = first.clone();
            again.intersect_with(&seen);
            shared.union_with(&again);
            seen.union_with(first);
        }
        for (&id, first) in rule.productions.iter().zip(&firsts) {
            if first.intersects(&shared)
                || grammar.productions[id].fork.is_some_and(|rank| rank > 0)
            {
                behaviours[id].class = (grammar.productions.len() + id.index()) as u32;
                behaviours[id].is_silent = false;
            }
        }
    }
    behaviours
}
