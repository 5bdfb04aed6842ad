//! Warns about rules, tokens and precedences that nothing uses. It changes nothing.
//!
//! ```text
//! match { "a", "b", "c" }     warning: the token `"c"` is never used
//! pub A = "a";
//! B = "b";                    warning: the rule `B` is never used (but none for `"b"`)
//! ```
//!
//! The pass is skipped after a syntax error, since the lost text may have held the uses.

use std::collections::HashSet;

use super::features::mention;
use super::names::Scope;
use super::report::Report;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Attributes, File, Spelling, Token};

const HELP: &str = "remove it, or mark it `#[allow(unused)]`";

/// The names in `assumed_used` get no warning.
pub(super) fn warn(file: &File, scope: &Scope, assumed_used: Vec<Spelling>, report: &mut Report) {
    let has_entry = file.rules.iter().any(|rule| rule.visibility.is_some());
    if file.damage.any || file.header.attributes.allow_unused || !has_entry {
        return;
    }
    let reached = reach(file, scope, &assumed_used);
    for rule in file.rules.iter().filter(|rule| !rule.is_tier) {
        let name = &rule.name.text;
        if !reached.contains(name.as_str()) {
            let what = if rule.parameters.is_empty() {
                "rule"
            } else {
                "macro"
            };
            let warning = Diagnostic::warning(format!("the {what} `{name}` is never used"));
            report.push(warning.at(rule.name.span).help(HELP));
        }
    }
    warn_of_tokens(file, scope, assumed_used, report);
}

fn warn_of_tokens(file: &File, scope: &Scope, assumed_used: Vec<Spelling>, report: &mut Report) {
    // A token that only an unused rule mentions gets no warning of its own.
    let mut mentioned: HashSet<_> = assumed_used.into_iter().collect();
    for rule in &file.rules {
        rule.walk(&mut |symbol| mentioned.extend(mention(symbol)));
        let marks = rule.alternatives.iter().flat_map(|it| &it.attributes.prec);
        mentioned.extend(marks.map(|token| token.spelling.clone()));
    }
    for (token, _) in declared_tokens(file).filter(|(_, attributes)| attributes.allow_unused) {
        mentioned.insert(token.spelling.clone());
    }
    for (Token { spelling, span }, _) in declared_tokens(file) {
        if mentioned.insert(spelling.clone()) {
            let warning = Diagnostic::warning(format!("the token `{spelling}` is never used"));
            report.push(warning.at(*span).help(HELP));
        }
    }
    warn_of_levels(file, scope, &mentioned, report);
}

fn warn_of_levels(file: &File, scope: &Scope, mentioned: &HashSet<Spelling>, report: &mut Report) {
    let ranked = file.levels.iter().flat_map(|level| &level.tokens);
    let names: HashSet<_> = ranked.clone().map(|token| &token.spelling).collect();
    let mut marks = file.rules.iter().flat_map(|rule| {
        let marks = rule.alternatives.iter().flat_map(|it| &it.attributes.prec);
        marks.filter(|mark| !rule.has_parameter(&mark.spelling))
    });
    // A `#[prec]` with an unknown name is already an error, and probably a typo for an unused name.
    if marks.any(|mark| !names.contains(&mark.spelling)) {
        return;
    }
    for Token { spelling, span } in ranked {
        let is_rule = matches!(spelling, Spelling::Name(name) if scope.rule(name).is_some());
        if !is_rule && !mentioned.contains(spelling) {
            let message = format!("the precedence of `{spelling}` is never used");
            let note = "it is in no rule and in no `#[prec]`";
            report.push(Diagnostic::warning(message).at(*span).note(note));
        }
    }
}

/// Returns the names of the rules that are reachable from a `pub` rule or one assumed to be used.
fn reach<'a>(file: &'a File, scope: &Scope<'a>, assumed_used: &[Spelling]) -> HashSet<&'a str> {
    let rule_of = |spelling: &Spelling| match spelling {
        Spelling::Name(name) => scope.rule(name),
        _ => None,
    };
    let rules = file.rules.iter();
    let roots = rules.filter(|rule| {
        rule.visibility.is_some() || rule.attributes.allow_unused || !scope.defines(rule)
    });
    let mut pending: Vec<_> = roots
        .chain(assumed_used.iter().filter_map(rule_of))
        .collect();
    let mut reached: HashSet<_> = pending.iter().map(|it| it.name.text.as_str()).collect();
    let twins = file.rules.iter().filter(|rule| !scope.defines(rule));
    pending.extend(twins.filter_map(|rule| scope.rule(&rule.name.text)));
    while let Some(rule) = pending.pop() {
        rule.walk(&mut |symbol| {
            let used = mention(symbol).as_ref().and_then(rule_of);
            let is_parameter = |name: &str| rule.parameters.iter().any(|it| it.text == name);
            let used = used.filter(|it| !is_parameter(&it.name.text));
            pending.extend(used.filter(|it| reached.insert(&it.name.text)));
        });
    }
    reached
}

fn declared_tokens(file: &File) -> impl Iterator<Item = (&Token, &Attributes)> {
    let entries = file.modes.iter().flat_map(|mode| &mode.entries);
    let externals = file.externs.iter().flat_map(|block| &block.tokens);
    entries
        .filter_map(|entry| Some((entry.token.as_ref()?, &entry.attributes)))
        .chain(externals.map(|external| (&external.token, &external.attributes)))
}
