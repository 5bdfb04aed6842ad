//! Reports productions of one rule that have the same symbols after inlining. They would cause a
//! reduce/reduce conflict, and this error names the cause more directly.
//!
//! ```text
//! before:  A = { "a" "b"?, "a" };
//! after:   A = { "a" "b", "a" };      error: two alternatives of `A` both match `"a"`
//! ```
//!
//! Duplicates are allowed if either has `#[fork]`.

use std::collections::HashMap;

use super::drafts::{Atom, DraftId, Drafts};
use super::report::Report;
use super::substitute::Production;
use crate::diagnostic::{Diagnostic, Span};

/// Reports duplicate productions, and keeps only the first of each.
pub(super) fn remove_duplicates(
    productions: &mut Vec<Production>,
    rule: DraftId,
    drafts: &Drafts,
    report: &mut Report,
) {
    if productions.len() < 2 {
        return;
    }
    let mut seen = HashMap::new();
    let mut last_reported = None;
    productions.retain(|production| {
        let atoms: Vec<_> = production.slots.iter().map(|slot| slot.atom).collect();
        let Some(&(first, is_forked)) = seen.get(&atoms) else {
            seen.insert(atoms, (production.span, production.fork.is_some()));
            return true;
        };
        if is_forked || production.fork.is_some() {
            return true;
        }
        if last_reported.replace(production.span) != Some(production.span) {
            report.push(duplicate(&atoms, first, production.span, rule, drafts));
        }
        false
    });
}

fn duplicate(
    atoms: &[Atom],
    first: Span,
    second: Span,
    rule: DraftId,
    drafts: &Drafts,
) -> Diagnostic {
    let name = &drafts.rules[rule].name;
    let text = match atoms {
        [] => "nothing".to_owned(),
        _ => format!("`{}`", drafts.names(atoms.iter().copied())),
    };
    if first == second {
        Diagnostic::error(format!(
            "an alternative of `{name}` matches {text} in two ways"
        ))
        .at(second)
        .note("the parser could not tell which of its optional or inlined parts are there")
    } else {
        Diagnostic::error(format!("two alternatives of `{name}` both match {text}"))
            .label(second, "this one")
            .label(first, "and this one")
    }
}
