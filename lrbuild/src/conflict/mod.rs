//! Judges the conflicts that precedence left, and explains them.

use std::collections::BTreeSet;

use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{ConflictPolicy, Grammar, Symbol};

/// Applies the grammar's [`ConflictPolicy`].
pub(crate) fn report(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) {
    let counts = automaton.counts();
    if let ConflictPolicy::Expect(stated, span) = grammar.conflicts {
        if stated == counts {
            return;
        }
        let message = format!(
            "the grammar has {} shift/reduce and {} reduce/reduce conflicts",
            counts.shift_reduce, counts.reduce_reduce
        );
        diagnostics.push(Diagnostic::error(message).label(span, "other counts are stated here"));
    }
    let mut seen = BTreeSet::new();
    for conflict in &automaton.conflicts {
        if !seen.insert(&conflict.reductions) {
            continue;
        }
        let terminal = Symbol::Terminal(conflict.terminal);
        let kind = if conflict.shift { "shift" } else { "reduce" };
        let message = format!("{kind}/reduce conflict on {}", grammar.name(terminal));
        let mut diagnostic = match grammar.conflicts {
            ConflictPolicy::Warn => Diagnostic::warning(message),
            _ => Diagnostic::error(message),
        };
        for &production in &conflict.reductions {
            diagnostic = diagnostic.label(grammar.productions[production].span, "this can end");
        }
        let mut items = automaton.states[conflict.state].items(grammar);
        if let Some(item) = items.find(|it| conflict.shift && it.next(grammar) == Some(terminal)) {
            diagnostic =
                diagnostic.label(grammar.productions[item.production].span, "this can go on");
        }
        diagnostics.push(diagnostic);
    }
}
