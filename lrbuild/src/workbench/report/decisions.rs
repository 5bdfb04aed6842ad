//! The report's sections on table cells with more than one action: the conflicts, and the cells
//! that precedence settled.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::page::{Page, escape, fact};
use crate::automaton::Winner;
use crate::conflict::{Cause, Choice, Clash, Explainer, Wording, causes};
use crate::diagnostic::{Severity, Source, Style};

/// Each explanation needs a search for a counterexample. Further causes only list their
/// alternatives and states.
const MAX_EXPLAINED: usize = 40;

/// Renders one block for each cause of conflicts. Conflicts that the grammar declares are explained
/// too.
pub(super) fn conflicts(page: &mut Page<'_>, source: &Source) -> String {
    let (grammar, automaton) = (page.grammar, page.automaton);
    if automaton.conflicts.is_empty() {
        return "<p>None.</p>\n".to_owned();
    }
    let (explainer, wording) = (Explainer::new(grammar, automaton), Wording::new(grammar));
    let causes = causes(grammar, automaton);
    let blocks = causes.iter().enumerate().map(|(index, cause)| {
        let explanation = (index < MAX_EXPLAINED).then(|| {
            let mut diagnostic = wording.conflict(cause, &explainer.explain(cause), Vec::new());
            diagnostic.severity = Severity::Warning;
            format!(
                "<pre>{}</pre>",
                escape(&diagnostic.render(source, Style::Plain))
            )
        });
        let (explanation, facts) = (explanation.unwrap_or_default(), facts(page, cause));
        format!("<div class=\"conflict\">{explanation}<dl>{facts}</dl></div>\n")
    });
    blocks.collect()
}

fn facts(page: &mut Page<'_>, cause: &Cause) -> String {
    let Clash { winner, loser, .. } = cause.clashes[0];
    let winner = match winner {
        Choice::Shift(item) => fact("shifts in", &page.item(item)),
        Choice::Reduce(production) => fact("reduces", &page.production(production)),
    };
    let terminals: BTreeSet<_> = cause.clashes.iter().map(|it| it.terminal).collect();
    let states: BTreeSet<_> = cause.clashes.iter().map(|it| it.state).collect();
    winner
        + &fact("does not reduce", &page.production(loser))
        + &fact("tokens", &page.terminals(terminals))
        + &fact("states", &page.states(states))
}

/// Renders the table of precedence decisions. States that decide alike for a production share a
/// row.
pub(super) fn precedence(page: &mut Page<'_>) -> String {
    let mut by_state = IndexMap::<_, [Vec<_>; 3]>::new();
    for decision in &page.automaton.decisions {
        let outcomes = by_state
            .entry((decision.production, decision.state))
            .or_default();
        let column = match decision.winner {
            Winner::Shift => 0,
            Winner::Reduce => 1,
            Winner::Neither => 2,
        };
        outcomes[column].push(decision.terminal);
    }
    if by_state.is_empty() {
        return "<p>Precedence decides nothing in this grammar.</p>\n".to_owned();
    }
    by_state.sort_keys();
    let mut rows = IndexMap::<_, Vec<_>>::new();
    for ((production, state), outcomes) in by_state {
        rows.entry((production, outcomes)).or_default().push(state);
    }
    let rows = rows.into_iter().map(|((production, outcomes), states)| {
        let outcomes = outcomes
            .map(|terminals| page.terminals(terminals))
            .join("</td><td>");
        let (production, states) = (page.production(production), page.states(states));
        format!("<tr><td>{production}</td><td>{outcomes}</td><td>{states}</td></tr>\n")
    });
    format!(
        "<figure><table><tr><th>At the end of</th><th>Shifts on</th><th>Reduces on</th>\
         <th>Is an error on</th><th>States</th></tr>\n{}</table></figure>\n",
        rows.collect::<String>()
    )
}
