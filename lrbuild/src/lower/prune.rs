//! Removes the alternatives that derive no text, and marks as `live` the rules that are reachable
//! from a `pub` rule. Later passes make productions only for live rules.
//!
//! ```text
//! before:  pub A = { "a", B };   B = "b" B;   C = "c";
//! after:   pub A = { "a" };      B and C are not live
//! ```
//!
//! Pruning does not change the language, so what it removes is only a warning. A `pub` rule may be
//! left with no alternative, and its parser then rejects every input. With `#[tree]` that is an
//! error.

use super::drafts::{DraftId, Drafts};
use super::report::Report;
use crate::collections::IdVec;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::{self, Grammar, Origin, Symbol};
use crate::syntax::ast::File;

/// Returns None if no entry is left, or if a `pub` rule of a tree grammar derives nothing.
pub(super) fn prune(drafts: &mut Drafts, file: &File, report: &mut Report) -> Option<()> {
    remove_unproductive(drafts, file, report)?;
    let mut pending = Vec::new();
    for rule in drafts.rules.ids() {
        let draft = &mut drafts.rules[rule];
        draft.live = draft.is_entry();
        pending.extend(draft.live.then_some(rule));
    }
    if pending.is_empty() {
        if !file.damage.any && file.rules.iter().all(|it| it.visibility.is_none()) {
            let span = file
                .rules
                .first()
                .map_or(file.header.span, |it| it.name.span);
            let error = Diagnostic::error("the grammar has no `pub` rule").at(span);
            report.push(error.help("mark each rule at which parsing can start with `pub`"));
        }
        return None;
    }
    while let Some(rule) = pending.pop() {
        let alternatives = drafts.rules[rule].alternatives.iter();
        for used in alternatives.flat_map(|it| it.rules()).collect::<Vec<_>>() {
            if !std::mem::replace(&mut drafts.rules[used].live, true) {
                pending.push(used);
            }
        }
    }
    Some(())
}

fn remove_unproductive(drafts: &mut Drafts, file: &File, report: &mut Report) -> Option<()> {
    let derives = productive(drafts, false);
    if derives.iter().all(|&it| it) {
        return Some(());
    }
    for mut warning in grammar::unproductive(&skeleton(drafts)) {
        warning.severity = Severity::Warning;
        report.push(warning);
    }
    let (as_written, mut outcome) = (productive(drafts, true), Some(()));
    for rule in drafts.rules.ids() {
        let draft = &mut drafts.rules[rule];
        draft
            .alternatives
            .retain(|it| it.rules().all(|it| derives[it]));
        if derives[rule] || !draft.is_public() {
            continue;
        }
        let mut fault = Diagnostic::warning(format!(
            "the parser of `{}` rejects every input",
            draft.name
        ))
        .at(draft.span)
        .note(match as_written[rule] {
            true => "it has no alternatives, or needs a rule that has none, as after `#[cfg]`",
            false => "each of its alternatives needs a rule that derives nothing",
        });
        if file.header.attributes.tree.is_some() {
            fault = fault.note("a grammar with `#[tree]` has to give a tree for any input");
            (fault.severity, outcome) = (Severity::Error, None);
        }
        report.push(fault);
    }
    outcome
}

/// Builds a grammar without terminals, for [`grammar::unproductive`] to explain which rules derive
/// nothing. A rule without alternatives gets an empty production, so that it is not blamed.
fn skeleton(drafts: &Drafts) -> Grammar {
    let mut grammar = Grammar::new();
    let rules = drafts.rules.iter().map(|draft| {
        let origin = draft.written.map_or(Origin::Generated, |_| Origin::Written);
        grammar.add_rule(&draft.name, origin, draft.span)
    });
    let rules: IdVec<DraftId, _> = rules.collect();
    for (id, draft) in drafts.rules.enumerate() {
        for alternative in &draft.alternatives {
            let needs = alternative.rules().map(|it| Symbol::Rule(rules[it]));
            grammar.add_production(rules[id], needs.collect(), alternative.span);
        }
        if draft.alternatives.is_empty() {
            grammar.add_production(rules[id], Vec::new(), draft.span);
        }
    }
    grammar
}

/// Marks the rules that derive some text. The flag says whether a rule without alternatives counts
/// as one of them.
fn productive(drafts: &Drafts, emptied_are_productive: bool) -> IdVec<DraftId, bool> {
    // For each alternative, its rule and how many of its symbols are not known to be productive.
    let mut unproven = Vec::new();
    let mut users = IdVec::<DraftId, _>::filled(Vec::new(), drafts.rules.len());
    let mut pending = Vec::new();
    for (rule, draft) in drafts.rules.enumerate() {
        if draft.alternatives.is_empty() && emptied_are_productive {
            pending.push(rule);
        }
        for alternative in &draft.alternatives {
            alternative
                .rules()
                .for_each(|used| users[used].push(unproven.len()));
            let count = alternative.rules().count();
            pending.extend((count == 0).then_some(rule));
            unproven.push((rule, count));
        }
    }
    let mut productive = IdVec::filled(false, drafts.rules.len());
    while let Some(rule) = pending.pop() {
        productive[rule] = true;
        for alternative in std::mem::take(&mut users[rule]) {
            let (user, count) = &mut unproven[alternative];
            *count -= 1;
            pending.extend((*count == 0).then_some(*user));
        }
    }
    productive
}
