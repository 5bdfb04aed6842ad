//! Reports the actions that run into the next alternative, as after a forgotten comma. The reader
//! finds them, and this pass chooses the severity.
//!
//! ```text
//! Digit: u8 = {
//!     "0" => 0            the action is read as `0 "1" => 1`
//!     "1" => 1,
//! };
//! ```
//!
//! lalrpop does not look inside an action, so it accepts this wherever rustc never sees the code.
//! For compatibility, it is an error only in a rule that the parser uses, and a warning elsewhere.

use std::collections::{HashMap, HashSet};

use super::features::mention;
use super::report::Report;
use crate::diagnostic::{Diagnostic, Severity};
use crate::syntax::ast::{File, Rule, Spelling};

/// `selected` is `written` after `#[cfg]`.
pub(super) fn check(written: &File, selected: &mut File, report: &mut Report) {
    let all = Vec::from_iter(written.rules.iter().flat_map(Rule::faults));
    if all.is_empty() {
        return;
    }
    let compiled = used_rules(selected).into_iter().flat_map(Rule::faults);
    let compiled = HashSet::<_>::from_iter(compiled.map(Diagnostic::span));
    for mut fault in all.into_iter().cloned() {
        if !compiled.contains(&fault.span()) {
            fault = fault.note("this is only a warning while the parser does not use the action");
            fault.severity = Severity::Warning;
        }
        report.push(fault);
    }
    // Suppress warnings about unused names, which the swallowed alternatives may have used.
    selected.damage.any |= !compiled.is_empty();
}

fn used_rules(file: &File) -> Vec<&Rule> {
    let (mut used, others): (Vec<_>, Vec<_>) =
        file.rules.iter().partition(|it| it.visibility.is_some());
    let named = others
        .into_iter()
        .map(|it| (Spelling::Name(it.name.text.clone()), it));
    let (mut unseen, mut next) = (HashMap::<_, _>::from_iter(named), 0);
    while let Some(&rule) = used.get(next) {
        rule.walk(&mut |symbol| used.extend(mention(symbol).and_then(|it| unseen.remove(&it))));
        next += 1;
    }
    used
}
