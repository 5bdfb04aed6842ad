//! Stores a small table uncompressed, with a cell for every state and symbol.

use super::{Encoding, Rows};
use crate::collections::Id;
use crate::grammar::Grammar;

/// Returns the number of columns: the terminals, the invalid terminal, and all rules except the
/// start rule that each entry adds.
pub(super) fn width(grammar: &Grammar) -> usize {
    grammar.terminals.len() + 1 + grammar.rules.len() - grammar.entries.len()
}

pub(super) fn cells(grammar: &Grammar, rows: &Rows, encoding: &Encoding) -> Vec<u32> {
    let width = width(grammar);
    let mut cells = vec![0; rows.rows.len() * width];
    for (row, cells) in rows.rows.iter().zip(cells.chunks_mut(width)) {
        for &(terminal, action) in &row.actions {
            cells[terminal.index()] = encoding.action(action);
        }
        for &(rule, target) in &row.gotos {
            cells[grammar.terminals.len() + 1 + rule.index()] = encoding.state(target);
        }
    }
    cells
}
