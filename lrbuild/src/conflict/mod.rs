//! Checks a resolved automaton, and reports its conflicts and the harm that resolving them did.
//!
//! [`causes`] groups the conflicts by what the user would have to change. An [`Explainer`] finds a
//! verdict and counterexamples for each cause, and [`Wording`] turns them into a diagnostic. If the
//! conflicts are not errors, these checks follow:
//!
//! | Module | Reports |
//! |---|---|
//! | [`forks`] | a feature that cannot be combined with forks |
//! | [`endless`] | a parser that could reduce for ever |
//! | [`weaker`] | valid input that an algorithm weaker than IELR(1) rejects |
//! | [`early`] | an `#[early]` action that needs the next token |
//! | [`dead`] | an alternative that is never reduced |
//!
//! Every search is bounded by a count of steps, never by time, so the report is deterministic.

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

/// The number of causes that are explained in full. Further causes get one line each.
const MAX_EXPLAINED: usize = 6;

/// A callback that returns the fixes for a cause.
pub(crate) type Advice<'a> = &'a dyn Fn(&Cause, &Explanation) -> Vec<Fix>;

/// Like [`report_with`], but offers no fixes.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn report(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) {
    report_with(grammar, automaton, &|_, _| Vec::new(), diagnostics);
}

/// Whether the automaton has an error other than its conflicts.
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
        ConflictPolicy::Expect(stated, _) if counts_match(grammar, automaton, stated) => {}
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
        .or_else(|| unused_precedence(grammar, automaton));
    let findings = findings
        .into_iter()
        .chain(early::check(grammar, automaton))
        .chain(dead::check(grammar, automaton));
    findings.for_each(|it| diagnostics.push(it));
}

/// Whether the declared counts are right. A yacc grammar may also count as Bison's `%expect` does,
/// without the states that precedence made unreachable.
fn counts_match(grammar: &Grammar, automaton: &Automaton, stated: ConflictCounts) -> bool {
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

/// Warns if no precedence level ever settles a conflict. Real grammars often have one or two such
/// levels, so a single one is not worth a warning. If no alternative uses any level, an earlier
/// stage has already warned.
fn unused_precedence(grammar: &Grammar, automaton: &Automaton) -> Option<Diagnostic> {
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
