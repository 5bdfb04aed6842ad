//! Decides when each production may be reduced, relative to the reading of its lookahead, and
//! rejects an `#[early]` that can never be honoured.
//!
//! | Alternative | [`Timing`] |
//! |---|---|
//! | `"(" <Expr> ")"`, `"+" => Op::Add` | `Any` |
//! | `#[early] "{" => scopes.push()` | `Early` |
//! | `Number => Box::new(<>)` | `Action` |
//! | `=>@R` | `Location` |
//!
//! Whether the parser can choose an early production without a lookahead is checked later, on the
//! automaton.

use super::drafts::Drafts;
use super::report::Report;
use super::substitute::{Production, Productions};
use crate::collections::IdVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::Timing;
use crate::program::{Action, ActionId, Step, Value};
use crate::syntax::ast::File;

/// This runs after inlining, which can move an `@L` to the end of a production.
pub(super) fn check(file: &File, drafts: &Drafts, productions: &Productions, report: &mut Report) {
    for rule in file.rules.iter().filter(|rule| rule.attributes.inline) {
        for alternative in rule.alternatives.iter().filter(|it| it.attributes.early) {
            let error = Diagnostic::error("an alternative of an inlined rule cannot be `#[early]`")
                .at(alternative.span)
                .note("its action runs as a part of each alternative that uses the rule")
                .help("remove `#[inline]`, or mark the alternatives that use the rule");
            report.push(error);
        }
    }
    let staying = productions
        .enumerate()
        .filter(|&(rule, _)| !drafts.rules[rule].inline);
    for production in staying.flat_map(|(_, productions)| productions) {
        if production.is_early && production.last_lookahead == Some(production.slots.len()) {
            let error = Diagnostic::error("an `#[early]` alternative cannot end in `@L`")
                .at(production.span)
                .note("`@L` stands for the start of what follows, which has not been read")
                .help("use `@R`, the end of the last token");
            report.push(error);
        }
    }
}

pub(super) fn of(production: &Production, actions: &IdVec<ActionId, Action>) -> Timing {
    if production.is_early {
        return Timing::Early;
    }
    let recipe = &production.recipe;
    let code = recipe.steps.iter().rev().find_map(|step| match *step {
        Step::Call(action, _) if actions[action].runs_user_code => Some(actions[action].body.span),
        _ => None,
    });
    if let Some(code) = code {
        return Timing::Action(code);
    }
    let values = recipe.steps.iter().flat_map(Step::values);
    let mut parts = values.chain([&recipe.result]).flat_map(Value::parts);
    if production.slots.is_empty() && parts.any(|it| matches!(it, Value::Location(_))) {
        Timing::Location
    } else {
        Timing::Any
    }
}
