//! Removes the useless rules and alternatives of a yacc grammar, with a warning for each.
//!
//! A rule is useless if it derives no sentence or cannot be reached from the start rule. Below, `L`
//! derives nothing, which also removes `S L`, and `U` is unreachable:
//!
//! ```text
//! S: a | S L;      S: a;
//! L: L b;
//! U: b;
//! ```
//!
//! It is an error if a start rule derives no sentence.

use super::Yacc;
use crate::collections::IdSet;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Origin, Reduced, Shortest, without_useless_rules};

pub(super) fn remove(yacc: Yacc, diagnostics: &mut Diagnostics) -> Option<Yacc> {
    let (old, shortest) = (&yacc.grammar, Shortest::new(&yacc.grammar));
    let is_unproductive = |rule| shortest.production(rule).is_none();
    if let Some(entry) = old.entries.iter().find(|entry| is_unproductive(entry.rule)) {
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
            let reason = match is_unproductive(id) {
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
        prec_tokens: origins.iter().map(|&id| yacc.prec_tokens[id]).collect(),
        ..yacc
    })
}
