//! Finds the symbols whose values can reach an action or the caller.

use std::collections::HashSet;

use crate::collections::{IdVec, StableSort};
use crate::grammar::{Production, ProductionId, Symbol};
use crate::program::{Program, Recipe, Step, Value};

/// Rules come first, so that stacks are named after them. None has the type `()`.
pub(super) fn wanted_symbols(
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
    let mut wanted = HashSet::new();
    while let Some(symbol) = pending.pop() {
        if program.types.of(symbol).is_unit() || !wanted.insert(symbol) {
            continue;
        }
        if let Symbol::Rule(rule) = symbol {
            for &id in &grammar.rules[rule].productions {
                add_symbols(&recipes[id].result, &grammar.productions[id], &mut pending);
            }
        }
    }
    let mut wanted = Vec::from_iter(wanted);
    wanted.stable_sort_by_key(|&it| (matches!(it, Symbol::Terminal(_)), it));
    wanted
}

fn add_symbols(value: &Value, production: &Production, symbols: &mut Vec<Symbol>) {
    symbols.extend(value.parts().filter_map(|part| match *part {
        Value::Symbol(position) => Some(production.symbols[position]),
        _ => None,
    }));
}
