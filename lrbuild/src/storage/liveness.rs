//! Finds the *live* symbols, whose values can reach an action or the caller and so must be stored.
//!
//! The entries are live, and so is every symbol that is passed to a step of a recipe. If a rule is
//! live, so are the symbols that its productions pass on as their result. From
//! `pub Let = "let" Name "=" <Sum>`, `Let` and `Sum` are live, but the tokens and `Name` are not.

use std::collections::HashSet;

use crate::collections::{IdVec, StableSort};
use crate::grammar::{Production, ProductionId, Symbol};
use crate::program::{Program, Recipe, Step, Value};

/// Returns the live symbols, except those of type `()`. Rules come first, so that stacks are named
/// after them.
pub(super) fn live_symbols(
    program: &Program,
    recipes: &IdVec<ProductionId, Recipe>,
) -> Vec<Symbol> {
    let grammar = &program.grammar;
    let mut pending: Vec<_> = grammar
        .entries
        .iter()
        .map(|it| Symbol::Rule(it.rule))
        .collect();
    for (id, production) in grammar.productions.enumerate() {
        for value in recipes[id].steps.iter().flat_map(Step::values) {
            add_symbols(value, production, &mut pending);
        }
    }
    let mut live = HashSet::new();
    while let Some(symbol) = pending.pop() {
        if program.types.of(symbol).is_unit() || !live.insert(symbol) {
            continue;
        }
        if let Symbol::Rule(rule) = symbol {
            for &id in &grammar.rules[rule].productions {
                add_symbols(&recipes[id].result, &grammar.productions[id], &mut pending);
            }
        }
    }
    let mut live = Vec::from_iter(live);
    live.stable_sort_by_key(|&it| (matches!(it, Symbol::Terminal(_)), it));
    live
}

fn add_symbols(value: &Value, production: &Production, symbols: &mut Vec<Symbol>) {
    symbols.extend(value.parts().filter_map(|part| match *part {
        Value::Symbol(position) => Some(production.symbols[position]),
        _ => None,
    }));
}
