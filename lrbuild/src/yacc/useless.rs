//! Drops the rules that no sentence can use, with a warning each.

use super::Yacc;
use crate::collections::IdSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Origin, Reduced, Shortest, without_useless_rules};

pub(super) fn remove(yacc: Yacc, diagnostics: &mut Diagnostics) -> Option<Yacc> {
    let (old, shortest) = (&yacc.grammar, Shortest::new(&yacc.grammar));
    let is_barren = |rule| shortest.production(rule).is_none();
    if let Some(entry) = old.entries.iter().find(|entry| is_barren(entry.rule)) {
        let rule = &old.rules[entry.rule];
        let error = Diagnostic::error(format!("the start rule `{}` matches no input", rule.name));
        diagnostics.push(error.label(rule.span, "none of its alternatives can finish"));
        return None;
    }
    let Reduced { grammar, origins } = without_useless_rules(old);
    let mut kept = IdSet::new(old.productions.len());
    origins.iter().for_each(|&id| _ = kept.insert(id));
    for (id, rule) in old.rules.enumerate() {
        if rule.productions.iter().any(|&it| kept.contains(it)) {
            for &dropped in rule.productions.iter().filter(|&&it| !kept.contains(it)) {
                let message = "this alternative is dropped: it uses a rule that matches no input";
                diagnostics.push(Diagnostic::warning(message).at(old.productions[dropped].span));
            }
        } else if rule.origin == Origin::Written {
            let reason = match is_barren(id) {
                true => "it matches no input",
                false => "the start rule never uses it",
            };
            let warning = Diagnostic::warning(format!("rule `{}` is dropped: {reason}", rule.name));
            diagnostics.push(warning.at(rule.span));
        }
    }
    Some(Yacc {
        grammar,
        actions: origins.iter().map(|&id| yacc.actions[id]).collect(),
        marks: origins.iter().map(|&id| yacc.marks[id]).collect(),
        ..yacc
    })
}
