//! The report's section on states: a shortest path to each state, its items and its actions.

use std::collections::{BTreeSet, VecDeque};
use std::iter::successors;

use super::page::{Page, escape, fact};
use crate::automaton::{Automaton, StateId, Winner};
use crate::collections::IdVec;
use crate::grammar::Symbol;
use crate::workbench::notation::{self, members};

/// A state with more items shows only its kernel, as its gotos imply the closure.
const MAX_ITEMS: usize = 24;

/// How many of the symbols on the way to a state are shown.
const MAX_PATH_LEN: usize = 12;

pub(super) fn states(page: &mut Page<'_>) -> String {
    let automaton = page.automaton;
    let (predecessors, reachable) = (predecessors(automaton), automaton.reachable());
    let sections = automaton.states.ids().map(|id| {
        let facts = [
            fact("after", &path(page, &predecessors, id)),
            fact("from", &page.states(BTreeSet::from_iter(predecessors[id].iter().copied()))),
            moves(page, id),
            decisions_and_conflicts(page, id),
        ];
        let tag = if reachable.contains(id) { "" } else { " <small>unreachable</small>" };
        format!(
            "<section id=\"state-{0}\"><h3><span>State {0}</span>{tag}</h3><pre>{1}</pre><dl>{2}</dl></section>\n",
            id.0,
            items(page, id),
            facts.concat()
        )
    });
    sections.collect()
}

/// Returns the predecessors of each state, the nearest to a start state first.
fn predecessors(automaton: &Automaton) -> IdVec<StateId, Vec<StateId>> {
    let mut predecessors = IdVec::<StateId, _>::filled(Vec::new(), automaton.states.len());
    let mut queue: VecDeque<_> = automaton.starts.iter().copied().collect();
    while let Some(state) = queue.pop_front() {
        for target in automaton.states[state].successors() {
            queue.extend(predecessors[target].is_empty().then_some(target));
            predecessors[target].push(state);
        }
    }
    predecessors
}

fn path(page: &Page<'_>, predecessors: &IdVec<StateId, Vec<StateId>>, state: StateId) -> String {
    let backwards = successors(Some(state), |&state| predecessors[state].first().copied());
    let mut symbols = backwards.filter_map(|state| page.automaton.states[state].symbol);
    let shown = symbols.by_ref().take(MAX_PATH_LEN);
    let mut words: Vec<_> = shown.map(|symbol| page.symbol(symbol)).collect();
    words.extend(symbols.next().map(|_| "…".to_owned()));
    words.reverse();
    words.join(" ")
}

fn items(page: &Page<'_>, id: StateId) -> String {
    let state = &page.automaton.states[id];
    let kernel: Vec<_> = state.kernel.iter().map(|&item| page.item(item)).collect();
    let closure = state.items(page.grammar).skip(kernel.len());
    let closure: Vec<_> = closure.take(MAX_ITEMS + 1).collect();
    if closure.is_empty() || kernel.len() + closure.len() > MAX_ITEMS {
        return kernel.join("\n");
    }
    let closure = closure
        .iter()
        .map(|&item| notation::item(page.grammar, item));
    let closure = escape(&closure.collect::<Vec<_>>().join("\n"));
    format!("{}\n<i>{closure}</i>", kernel.join("\n"))
}

fn moves(page: &mut Page<'_>, id: StateId) -> String {
    let state = &page.automaton.states[id];
    let shifts = state
        .shifts
        .iter()
        .map(|&(on, to)| (Some(Symbol::Terminal(on)), Some(to)));
    let gotos = state
        .gotos
        .iter()
        .map(|&(on, to)| (Some(Symbol::Rule(on)), Some(to)));
    let mut facts = fact("accept", if state.accepts { "on $" } else { "" });
    facts += &fact("shift", &page.list(shifts.collect(), "tokens"));
    for reduction in state
        .reductions
        .iter()
        .filter(|it| !it.lookahead.is_empty())
    {
        let lookahead = page.terminals(members(&reduction.lookahead));
        let production = page.production(reduction.production);
        facts += &fact("reduce", &production);
        facts += &fact("on", &lookahead);
    }
    facts + &fact("go to", &page.list(gotos.collect(), "rules"))
}

/// Lists the terminals on which precedence chose the state's action, and those still in conflict.
fn decisions_and_conflicts(page: &mut Page<'_>, id: StateId) -> String {
    let Automaton {
        decisions,
        conflicts,
        ..
    } = page.automaton;
    let decisions = &decisions[decisions.partition_point(|it| it.state < id)..];
    let decisions = &decisions[..decisions.partition_point(|it| it.state == id)];
    let mut facts = String::new();
    for (winner, name) in [
        (Winner::Shift, "precedence shifts"),
        (Winner::Reduce, "precedence reduces"),
        (Winner::Neither, "precedence forbids"),
    ] {
        let won = decisions.iter().filter(|it| it.winner == winner);
        let mut terminals: Vec<_> = won.map(|it| it.terminal).collect();
        terminals.dedup();
        facts += &fact(name, &page.terminals(terminals));
    }
    let conflicts = &conflicts[conflicts.partition_point(|it| it.state < id)..];
    let terminals = conflicts
        .iter()
        .take_while(|it| it.state == id)
        .map(|it| it.terminal);
    facts
        + &fact(
            r##"<a class="bad" href="#conflicts">conflict on</a>"##,
            &page.terminals(terminals),
        )
}
