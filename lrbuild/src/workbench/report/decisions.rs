//! The cells with more than one move: those that precedence settled, and the conflicts.

use indexmap::IndexMap;

use super::page::{Page, escape, fact};
use crate::automaton::Winner;
use crate::conflict;
use crate::diagnostic::{Diagnostics, Source, Style};
use crate::grammar::ConflictPolicy;

/// Expected conflicts are explained too.
pub(super) fn conflicts(page: &mut Page<'_>, source: &Source) -> String {
    let mut states: Vec<_> = page.automaton.conflicts.iter().map(|it| it.state).collect();
    if states.is_empty() {
        return "<p>None.</p>\n".to_owned();
    }
    states.dedup();
    let (mut grammar, mut diagnostics) = (page.grammar.clone(), Diagnostics::default());
    grammar.conflicts = ConflictPolicy::Warn;
    conflict::report(&grammar, page.automaton, &mut diagnostics);
    let mut html = format!("<dl>{}</dl>\n", fact("in states", &page.states(states)));
    for diagnostic in diagnostics.iter() {
        let text = escape(&diagnostic.render(source, Style::Plain));
        html += &format!("<pre class=\"conflict\">{text}</pre>\n");
    }
    html
}

/// A row for each alternative and set of outcomes.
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
