//! Writes `__HINTS`: what messages and completion need to know about a table's states.

use super::arrays::{Arrays, option, slice};
use super::context::Context;
use super::text::list;
use crate::hints::Hints;
use crate::table::Table;

pub(super) fn constant(context: &Context<'_>, table: &Table) -> String {
    let grammar = &context.program.grammar;
    let hints = Hints::new(
        grammar,
        context.automaton,
        table,
        &context.vocabulary,
        context.situations,
    );
    let examples = hints.examples.iter().map(|(it, states)| {
        format!(
            "__rt::Example {{ next: {}, states: &[{}], found: {}, text: {:?} }}",
            it.next.0,
            list(states),
            option(it.found.map(|it| it.0)),
            it.message,
        )
    });
    let mut arrays = Arrays::new("__HINTS");
    let fields = [
        slice(
            "pairs",
            hints
                .pairs
                .iter()
                .map(|it| format!("({}, {})", it.0.0, it.1.0)),
        ),
        slice("examples", examples),
        slice(
            "rule_names",
            hints.rule_names.iter().map(|it| format!("{it:?}")),
        ),
        arrays.cells("rules_of_state", &hints.rules_of_state),
        arrays.cells("rule_lists", &hints.rule_lists),
    ];
    arrays.constant("Hints", &fields)
}
