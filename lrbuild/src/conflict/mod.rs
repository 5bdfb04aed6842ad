//! Judges an automaton: the conflicts that precedence left, and what settling them did.
//!
//! [`causes`] groups the conflicts, an [`Explainer`] turns a cause into plain data, and `render`
//! turns that into a diagnostic. Every search is bounded by work, so the report always repeats.

mod cause;
mod dead;
mod derivation;
mod early;
mod endless;
mod explain;
mod forks;
mod render;
mod search;
#[cfg(test)]
mod tests;
mod weaker;

pub(crate) use cause::{Cause, Choice, Clash, causes};
pub(crate) use derivation::{Derivation, Node, NodeId};
pub(crate) use explain::{Example, Explainer, Explanation, Verdict};
pub(crate) use render::{Wording, list};

use crate::automaton::{Automaton, Conflict};
use crate::collections::StableSort;
use crate::diagnostic::{Diagnostic, Diagnostics, Fix, Severity};
use crate::grammar::{ConflictCounts, ConflictPolicy, Grammar, Symbol};

/// Further causes get a line each.
const MAX_EXPLAINED: usize = 6;

/// Gives the fixes for a cause.
pub(crate) type Advice<'a> = &'a dyn Fn(&Cause, &Explanation) -> Vec<Fix>;

/// As [`report_with`], and offers no fixes.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn report(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) {
    report_with(grammar, automaton, &|_, _| Vec::new(), diagnostics);
}

/// Whether a parser is refused for anything but its conflicts.
pub(crate) fn is_refused(grammar: &Grammar, automaton: &Automaton) -> bool {
    forks::check(grammar, automaton).is_some()
        || automaton.conflicts.is_empty() && endless::check(grammar, automaton).is_some()
        || early::check(grammar, automaton)
            .into_iter()
            .next()
            .is_some()
}

/// Applies the grammar's [`ConflictPolicy`], and refuses a parser that could reduce for ever or
/// that needs the next token to choose an `#[early]` alternative.
pub(crate) fn report_with(
    grammar: &Grammar,
    automaton: &Automaton,
    advice: Advice<'_>,
    diagnostics: &mut Diagnostics,
) {
    let errors_before = diagnostics.error_count();
    match grammar.conflicts {
        ConflictPolicy::Deny => {
            explain_all(grammar, automaton, advice, Severity::Error, diagnostics)
        }
        ConflictPolicy::Warn => {
            explain_all(grammar, automaton, advice, Severity::Warning, diagnostics)
        }
        ConflictPolicy::Expect(stated, _) if is_true_count(grammar, automaton, stated) => {}
        ConflictPolicy::Expect(stated, span) => {
            diagnostics.push(Wording::new(grammar).miscount(stated, automaton.counts(), span));
            explain_all(grammar, automaton, advice, Severity::Error, diagnostics);
        }
    }
    if diagnostics.error_count() > errors_before {
        return;
    }
    if let Some(error) = forks::check(grammar, automaton) {
        return diagnostics.push(error);
    }
    let findings = endless::check(grammar, automaton)
        .or_else(|| weaker::check(grammar, automaton))
        .or_else(|| idle_precedence(grammar, automaton));
    let findings = findings
        .into_iter()
        .chain(early::check(grammar, automaton))
        .chain(dead::check(grammar, automaton));
    findings.for_each(|it| diagnostics.push(it));
}

/// Bison's `%expect` leaves out the states that precedence made unreachable.
fn is_true_count(grammar: &Grammar, automaton: &Automaton, stated: ConflictCounts) -> bool {
    stated == automaton.counts()
        || grammar.is_yacc && {
            let reachable = automaton.reachable();
            let conflicts = automaton.conflicts.iter();
            stated == Conflict::count(conflicts.filter(|it| reachable.contains(it.state)))
        }
}

fn explain_all(
    grammar: &Grammar,
    automaton: &Automaton,
    advice: Advice<'_>,
    severity: Severity,
    diagnostics: &mut Diagnostics,
) {
    if automaton.conflicts.is_empty() {
        return;
    }
    let (explainer, wording) = (Explainer::new(grammar, automaton), Wording::new(grammar));
    let mut causes = causes(grammar, automaton);
    causes.stable_sort_by_key(|it| !explainer.is_reached(it));
    let (explained, listed) = causes.split_at(causes.len().min(MAX_EXPLAINED));
    let mut found: Vec<_> = explained
        .iter()
        .map(|cause| {
            let explanation = explainer.explain(cause);
            wording.conflict(cause, &explanation, advice(cause, &explanation))
        })
        .collect();
    found.extend(wording.remainder(listed, &explainer));
    if !matches!(grammar.conflicts, ConflictPolicy::Expect(..)) {
        let last = found.last_mut().expect("a conflict has a cause");
        last.notes.extend(wording.how_to_accept(automaton.counts()));
    }
    for diagnostic in found {
        diagnostics.push(Diagnostic {
            severity,
            ..diagnostic
        });
    }
}

/// Real grammars often have a level or two that decide nothing, so only a whole idle block is
/// worth a warning. One that no alternative uses has had its own.
fn idle_precedence(grammar: &Grammar, automaton: &Automaton) -> Option<Diagnostic> {
    if grammar.is_yacc || !automaton.decisions.is_empty() {
        return None;
    }
    let productions = || grammar.productions.iter();
    let of_terminals = productions()
        .flat_map(|it| &it.symbols)
        .map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => grammar.terminals[terminal].level,
            Symbol::Rule(_) => None,
        });
    let level = productions()
        .map(|it| it.level)
        .chain(of_terminals)
        .flatten()
        .min()?;
    let warning = Diagnostic::warning("unused precedence: no level ever settles a conflict")
        .at(grammar.levels[level].span)
        .note("precedence only chooses between readings that the rules both allow")
        .help("remove the `precedence` block");
    Some(warning)
}
