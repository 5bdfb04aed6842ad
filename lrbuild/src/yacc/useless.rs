//! Drops the rules that no sentence can use, with a warning each, and adds the entries.

use super::Yacc;
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol};

pub(super) fn remove(yacc: Yacc, starts: &[RuleId], diagnostics: &mut Diagnostics) -> Option<Yacc> {
    let old = &yacc.grammar;
    let finishes = productions_that_finish(old);
    let is_productive = |rule: RuleId| old.rules[rule].productions.iter().any(|&it| finishes[it]);
    if let Some(&start) = starts.iter().find(|&&start| !is_productive(start)) {
        let rule = &old.rules[start];
        let error = Diagnostic::error(format!("the start rule `{}` matches no input", rule.name));
        diagnostics.push(error.label(rule.span, "none of its alternatives can finish"));
        return None;
    }
    let is_reached = reached_rules(old, starts, &finishes);

    let mut grammar = Grammar {
        rules: IdVec::new(),
        productions: IdVec::new(),
        ..old.clone()
    };
    let mut new_ids = IdVec::<RuleId, _>::filled(RuleId(0), old.rules.len());
    for (id, rule) in old.rules.enumerate() {
        if is_reached[id] {
            new_ids[id] = grammar.add_rule(&rule.name, rule.origin, rule.span);
        } else if rule.origin == Origin::Written {
            let reason = match is_productive(id) {
                true => "the start rule never uses it",
                false => "it matches no input",
            };
            let warning = Diagnostic::warning(format!("rule `{}` is dropped: {reason}", rule.name));
            diagnostics.push(warning.at(rule.span));
        }
    }

    let mut actions = IdVec::new();
    for (id, production) in old.productions.enumerate() {
        if is_reached[production.rule] && finishes[id] {
            let symbols = production.symbols.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => Symbol::Rule(new_ids[rule]),
                terminal => terminal,
            });
            let rule = new_ids[production.rule];
            let copy = grammar.add_production(rule, symbols.collect(), production.span);
            grammar.productions[copy].level = production.level;
            actions.push(yacc.actions[id]);
        } else if is_reached[production.rule] {
            let message = "this alternative is dropped: it uses a rule that matches no input";
            diagnostics.push(Diagnostic::warning(message).at(production.span));
        }
    }
    for &start in starts {
        grammar.add_entry(new_ids[start]);
        actions.push(None);
    }
    Some(Yacc {
        grammar,
        actions,
        ..yacc
    })
}

/// Whether each production derives some string of terminals.
fn productions_that_finish(grammar: &Grammar) -> IdVec<ProductionId, bool> {
    let mut users = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    let mut missing = IdVec::<ProductionId, _>::filled(0_usize, grammar.productions.len());
    for (id, production) in grammar.productions.enumerate() {
        for symbol in &production.symbols {
            if let Symbol::Rule(rule) = *symbol {
                users[rule].push(id);
                missing[id] += 1;
            }
        }
    }
    let mut ready: Vec<_> = missing.ids().filter(|&id| missing[id] == 0).collect();
    while let Some(production) = ready.pop() {
        for user in std::mem::take(&mut users[grammar.productions[production].rule]) {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then_some(user));
        }
    }
    missing.iter().map(|&count| count == 0).collect()
}

fn reached_rules(
    grammar: &Grammar,
    starts: &[RuleId],
    finishes: &IdVec<ProductionId, bool>,
) -> IdVec<RuleId, bool> {
    let mut is_reached = IdVec::filled(false, grammar.rules.len());
    let mut pending = starts.to_vec();
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut is_reached[rule], true) {
            continue;
        }
        for &production in grammar.rules[rule].productions.iter() {
            for symbol in &grammar.productions[production].symbols {
                if let (Symbol::Rule(used), true) = (*symbol, finishes[production]) {
                    pending.push(used);
                }
            }
        }
    }
    is_reached
}
