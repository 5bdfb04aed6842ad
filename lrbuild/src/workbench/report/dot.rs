//! The automaton for Graphviz: a box for each state, with its kernel and reductions.

use super::MARK;
use crate::automaton::{Automaton, State};
use crate::grammar::{Grammar, Symbol};
use crate::workbench::notation::{self, dot_string};
use crate::workbench::watch::Window;

/// Shifts are solid and gotos dashed. A state with a conflict is red.
pub(crate) fn dot(grammar: &Grammar, automaton: &Automaton) -> String {
    let mut text = format!("// {MARK}\ndigraph automaton {{\n  rankdir=LR;\n");
    text += "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n";
    for (id, state) in automaton.states.enumerate() {
        let label = dot_string(&format!("State {}\n{}", id.0, lines(grammar, state)));
        let has_conflict = automaton
            .conflicts
            .binary_search_by_key(&id, |it| it.state)
            .is_ok();
        let colour = if has_conflict { ", color=red" } else { "" };
        text += &format!("  s{} [label={label}{colour}];\n", id.0);
        let shifts = state
            .shifts
            .iter()
            .map(|&(on, to)| (Symbol::Terminal(on), to, ""));
        let gotos = state
            .gotos
            .iter()
            .map(|&(on, to)| (Symbol::Rule(on), to, ", style=dashed"));
        for (symbol, target, style) in shifts.chain(gotos) {
            let label = dot_string(grammar.name(symbol));
            text += &format!("  s{} -> s{} [label={label}{style}];\n", id.0, target.0);
        }
    }
    text + "}\n"
}

fn lines(grammar: &Grammar, state: &State) -> String {
    let items = state
        .kernel
        .iter()
        .map(|&item| notation::item(grammar, item));
    let reductions = state
        .reductions
        .iter()
        .filter(|it| !it.lookahead.is_empty());
    let reductions = reductions.map(|reduction| {
        let names = notation::names(grammar, &reduction.lookahead);
        let names = Window::DEFAULT
            .front(&names, |name| (*name).to_owned())
            .join(" ");
        format!(
            "on {names}: reduce {}",
            notation::production(grammar, reduction.production)
        )
    });
    let accept = state.accepts.then(|| "on $: accept".to_owned());
    items
        .chain(reductions)
        .chain(accept)
        .map(|line| line + "\n")
        .collect()
}
