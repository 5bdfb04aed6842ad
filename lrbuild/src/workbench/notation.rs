//! Writes productions, items, sets and tables in textbook notation.

use std::io::{self, Write};

use crate::automaton::Item;
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};

/// A longer cell sticks out of its column, so that it does not widen every row.
const MAX_COLUMN_WIDTH: usize = 100;

/// The rules to show: all but the `S'` of each entry.
pub(crate) fn rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> + Clone {
    let ids = (0..grammar.rules.len() as u32).map(RuleId);
    ids.filter(|&rule| grammar.rules[rule].origin != Origin::Start)
}

/// The terminals in the order of a table's columns, with `$` last.
pub(crate) fn terminals(grammar: &Grammar) -> Vec<TerminalId> {
    let ids = grammar.terminals.ids().skip(1);
    ids.chain([TerminalId::END]).collect()
}

/// The members of `set`, with `$` last.
pub(crate) fn members(set: &TerminalSet) -> impl Iterator<Item = TerminalId> {
    let end = set.contains(TerminalId::END).then_some(TerminalId::END);
    set.iter().filter(|&it| it != TerminalId::END).chain(end)
}

pub(crate) fn names<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    let names = members(set).map(|terminal| &*grammar.terminals[terminal].name);
    names.collect()
}

/// `E "+" T`, or `ε`.
pub(crate) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let names: Vec<_> = symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
    match names.is_empty() {
        true => "ε".to_owned(),
        false => names.join(" "),
    }
}

/// `E → E "+" T`
pub(crate) fn production(grammar: &Grammar, production: ProductionId) -> String {
    let production = &grammar.productions[production];
    let body = symbols(grammar, &production.symbols);
    format!("{} → {body}", grammar.rules[production.rule].name)
}

/// `E → E • "+" T`
pub(crate) fn item(grammar: &Grammar, item: Item) -> String {
    let production = &grammar.productions[item.production];
    let mut names: Vec<_> = production
        .symbols
        .iter()
        .map(|&it| grammar.name(it))
        .collect();
    names.insert(item.dot as usize, "•");
    let rule = &grammar.rules[production.rule].name;
    format!("{rule} → {}", names.join(" "))
}

/// Writes `rows` in aligned columns. It iterates twice, so a large table is never held in memory.
pub(crate) fn write_table<Row: AsRef<[String]>>(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Row> + Clone,
) -> io::Result<()> {
    let mut widths = Vec::new();
    for row in rows.clone() {
        widths.resize(widths.len().max(row.as_ref().len()), 0);
        for (width, cell) in widths.iter_mut().zip(row.as_ref()) {
            *width = cell.chars().count().clamp(*width, MAX_COLUMN_WIDTH);
        }
    }
    for row in rows {
        let mut line = String::new();
        for (width, cell) in widths.iter().zip(row.as_ref()) {
            line += cell;
            line += &" ".repeat(width.saturating_sub(cell.chars().count()) + 2);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// Quotes `text` as a Graphviz string, with its lines left-justified.
pub(crate) fn dot_string(text: &str) -> String {
    /// Graphviz refuses a longer quoted string, but concatenates strings joined by `+`.
    const MAX_RUN_LEN: usize = 2_000;
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index % MAX_RUN_LEN == MAX_RUN_LEN - 1 {
            quoted += "\" + \"";
        }
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '&' => quoted += "&amp;",
            '\n' => quoted += "\\l",
            _ if character.is_control() => quoted.push('\u{fffd}'),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
