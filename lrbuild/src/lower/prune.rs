//! Takes out what no input can reach. After this pass a live rule is one that a `pub` rule leads
//! to, and no alternative needs a rule that has no alternatives.
//!
//! A rule that derives nothing because it always needs itself stays, for `grammar::check` to report.

use super::drafts::{DraftId, Drafts};
use super::report::Report;
use crate::collections::IdVec;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::File;

/// None if nothing is left to parse.
pub(super) fn prune(drafts: &mut Drafts, file: &File, report: &mut Report) -> Option<()> {
    if drafts.rules.iter().any(|it| it.alternatives.is_empty()) {
        remove_emptied(drafts, report)?;
    }
    let mut pending = Vec::new();
    for rule in drafts.rules.ids() {
        let draft = &mut drafts.rules[rule];
        draft.live = draft.is_entry();
        pending.extend(draft.live.then_some(rule));
    }
    if pending.is_empty() {
        if !file.damage.any {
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

fn remove_emptied(drafts: &mut Drafts, report: &mut Report) -> Option<()> {
    let (as_it_is, as_written) = (productive(drafts, false), productive(drafts, true));
    let is_emptied = |rule: DraftId| as_written[rule] && !as_it_is[rule];
    let mut outcome = Some(());
    for rule in drafts.rules.ids() {
        let draft = &mut drafts.rules[rule];
        draft.alternatives.retain(|it| !it.rules().any(is_emptied));
        if is_emptied(rule) && draft.is_public() {
            let error = Diagnostic::error(format!("`{}` derives nothing", draft.name))
                .at(draft.span)
                .note("it needs a rule that has no alternatives, or lost them to `#[cfg]` or conditions");
            report.push(error);
            outcome = None;
        }
    }
    outcome
}

/// The rules that derive some text, if those without alternatives are taken to, or not to.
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
