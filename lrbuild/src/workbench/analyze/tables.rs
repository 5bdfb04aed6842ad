//! Item sets and parsing tables, laid out as in a textbook.

use std::io::{self, Write};
use std::iter::once;

use super::lookaheads::Lookaheads;
use crate::Algorithm;
use crate::automaton::{Automaton, Move, State, StateId};
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};
use crate::workbench::ll1;
use crate::workbench::notation::{self, write_table};
use crate::workbench::precedence::{MAX_SYMBOLS, Method, Relations, misfit};

/// The items have lookaheads unless the algorithm is LR(0) or SLR.
pub(crate) fn write_item_sets(
    out: &mut dyn Write,
    grammar: &Grammar,
    automaton: &Automaton,
) -> io::Result<()> {
    let has_lookaheads = !matches!(automaton.algorithm, Algorithm::Lr0 | Algorithm::Slr);
    let lookaheads = has_lookaheads.then(|| Lookaheads::new(grammar, automaton));
    writeln!(out, "Item sets ({})", automaton.algorithm.keyword())?;
    for (id, state) in automaton.states.enumerate() {
        writeln!(out, "\nI{}", id.0)?;
        let rows = state.items(grammar).map(|item| {
            let set = lookaheads.as_ref().map(|it| it.of(id, item));
            let set = set.filter(|set| !set.is_empty());
            let set = set.map(|set| format!("[{}]", notation::names(grammar, set).join(" ")));
            [
                String::new(),
                notation::item(grammar, item),
                set.unwrap_or_default(),
            ]
        });
        write_table(out, rows.collect::<Vec<_>>().iter())?;
        let mut targets = state.successors();
        targets.sort_unstable();
        for target in targets {
            let symbol = automaton.states[target].symbol;
            let symbol = symbol.map_or("", |symbol| grammar.name(symbol));
            writeln!(out, "  goto(I{}, {symbol}) = I{}", id.0, target.0)?;
        }
    }
    Ok(())
}

/// A cell with a conflict lists all its actions, with the winner first: `s4/r2`.
pub(crate) fn write_action_table(
    out: &mut dyn Write,
    grammar: &Grammar,
    automaton: &Automaton,
) -> io::Result<()> {
    writeln!(out, "ACTION and GOTO ({})\n", automaton.algorithm.keyword())?;
    for (id, production) in grammar.productions.enumerate() {
        if grammar.rules[production.rule].origin != Origin::Start {
            writeln!(
                out,
                "({}) {}",
                number(id),
                notation::production(grammar, id)
            )?;
        }
    }
    writeln!(out)?;
    let terminals = notation::terminals(grammar);
    let row =
        |first: &str, action: &dyn Fn(TerminalId) -> String, goto: &dyn Fn(RuleId) -> String| {
            let mut row = vec![first.to_owned(), "│".to_owned()];
            row.extend(terminals.iter().map(|&terminal| action(terminal)));
            row.push("│".to_owned());
            row.extend(notation::rules(grammar).map(goto));
            row
        };
    let head = row("state", &|it| grammar.terminals[it].name.clone(), &|it| {
        grammar.rules[it].name.clone()
    });
    let rows = (0..automaton.states.len() as u32).map(StateId).map(|id| {
        let state = &automaton.states[id];
        let goto = |rule| {
            state
                .goto(rule)
                .map_or_else(String::new, |it| it.0.to_string())
        };
        row(
            &id.0.to_string(),
            &|it| action(automaton, id, state, it),
            &goto,
        )
    });
    write_table(out, once(head).chain(rows))
}

fn action(automaton: &Automaton, id: StateId, state: &State, terminal: TerminalId) -> String {
    let taken = state.on(terminal);
    let mut cell = match taken {
        Move::Shift(target) => format!("s{}", target.0),
        Move::Reduce(production) => format!("r{}", number(production)),
        Move::Accept => "acc".to_owned(),
        Move::Error if state.forbidden.contains(&terminal) => "err".to_owned(),
        Move::Error => return String::new(),
    };
    let conflicts = &automaton.conflicts;
    if let Ok(index) = conflicts.binary_search_by_key(&(id, terminal), |it| (it.state, it.terminal))
    {
        let losers = conflicts[index].reductions.iter();
        for &loser in losers.filter(|&&it| Move::Reduce(it) != taken) {
            cell += &format!("/r{}", number(loser));
        }
    }
    cell
}

/// Textbooks count from 1, keeping 0 for the start production.
fn number(production: ProductionId) -> u32 {
    production.0 + 1
}

pub(crate) fn write_ll1_table(out: &mut dyn Write, grammar: &Grammar) -> io::Result<()> {
    writeln!(out, "LL(1) table\n")?;
    let (table, terminals) = (ll1::Table::new(grammar), notation::terminals(grammar));
    let names = terminals
        .iter()
        .map(|&it| grammar.terminals[it].name.clone());
    let head: Vec<_> = once(String::new()).chain(names).collect();
    let rows = notation::rules(grammar).map(|rule| {
        let cells = terminals.iter().map(|&terminal| {
            let cell = table.cell(rule, terminal);
            let cell: Vec<_> = cell.map(|it| notation::production(grammar, it)).collect();
            cell.join(" / ")
        });
        once(grammar.rules[rule].name.clone())
            .chain(cells)
            .collect()
    });
    write_table(out, once(head).chain(rows))
}

pub(crate) fn write_relations(
    out: &mut dyn Write,
    grammar: &Grammar,
    method: Method,
) -> io::Result<()> {
    let title = match method {
        Method::Simple => "Simple precedence relations",
        Method::Operator => "Operator precedence relations",
    };
    writeln!(out, "{title}\n")?;
    if let (Method::Operator, Some((reason, _))) = (method, misfit(grammar, method)) {
        return writeln!(out, "None, as this is no operator grammar: {reason}");
    }
    let Some(relations) = Relations::new(grammar, method) else {
        return writeln!(out, "Not computed for more than {MAX_SYMBOLS} symbols");
    };
    let symbols = relations.symbols();
    let name = |&symbol: &Symbol| grammar.name(symbol).to_owned();
    let head: Vec<_> = once(String::new())
        .chain(symbols.iter().map(name))
        .collect();
    let rows = symbols.iter().map(|left| {
        let cells = symbols.iter().map(|&right| relations.between(*left, right));
        once(name(left)).chain(cells).collect()
    });
    write_table(out, once(head).chain(rows))
}
