//! Compresses the rows of a large table, without losing any error entry.
//!
//! Most actions are either their state's usual action (a reduction) or their terminal's usual
//! action (a shift to one state). Each cell gets a two-bit *kind*: error, the state's action (S),
//! the terminal's action (T), or an explicit cell (C). States share equal rows of kinds.
//!
//! ```text
//!           a   b   c   d     kinds      state's action   explicit cells
//! state 0   s3  r1  r1  .     T S S .    r1
//! state 1   s3  r2  r2  .     T S S .    r2
//! state 2   s5  r1  r1  .     C S S .    r1               a: s5
//!
//! terminal's action for a: s3
//! ```
//!
//! The explicit cells and the gotos are sparse, and `row_displacement` packs them into one array.
//! Equal rows get one place there.

use indexmap::IndexSet;

use super::row_displacement::{self, SparseRow};
use super::{Encoding, Rows};
use crate::collections::Id;
use crate::grammar::Grammar;

const STATE_ACTION: u8 = 1;
const TERMINAL_ACTION: u8 = 2;
const CELL: u8 = 3;

/// The fields of the runtime's `Layout::Packed`, which describes them.
pub(crate) struct Packed {
    pub kind_rows: Vec<u32>,
    pub state_actions: Vec<u32>,
    pub action_bases: Vec<u32>,
    pub goto_bases: Vec<u32>,
    pub terminal_actions: Vec<u32>,
    pub kinds: Vec<u8>,
    pub cells: Vec<u32>,
    pub bias: u32,
}

pub(super) fn pack(grammar: &Grammar, rows: &Rows, encoding: &Encoding) -> Packed {
    let terminal_actions = terminal_actions(grammar, rows, encoding);
    let (mut kind_rows, mut state_actions) = (Vec::new(), Vec::new());
    let mut distinct_kinds = IndexSet::new();
    let mut sparse_rows: Vec<SparseRow> = Vec::new();
    for row in rows.rows.iter() {
        let mut usual = Vote::default();
        for &(terminal, action) in &row.actions {
            let action = encoding.action(action);
            if action != terminal_actions[terminal.index()] {
                usual.cast(action);
            }
        }
        let mut kinds = vec![0; grammar.terminals.len() / 4 + 1].into_boxed_slice();
        let mut cells = Vec::new();
        for &(terminal, action) in &row.actions {
            let (column, action) = (terminal.index(), encoding.action(action));
            let kind = if action == terminal_actions[column] {
                TERMINAL_ACTION
            } else if action == usual.leader {
                STATE_ACTION
            } else {
                cells.push((terminal.0, action));
                CELL
            };
            kinds[column / 4] |= kind << (column % 4 * 2);
        }
        kind_rows.push(distinct_kinds.insert_full(kinds).0 as u32);
        state_actions.push(usual.leader);
        sparse_rows.push(cells);
    }
    sparse_rows.extend(rows.rows.iter().map(|row| {
        let gotos = row.gotos.iter();
        gotos
            .map(|&(rule, target)| (rule.0, encoding.state(target)))
            .collect()
    }));

    let bias = grammar.terminals.len().max(grammar.rules.len());
    let (mut action_bases, cells) = row_displacement::overlay(sparse_rows, bias);
    Packed {
        kind_rows,
        state_actions,
        goto_bases: action_bases.split_off(rows.rows.len()),
        action_bases,
        terminal_actions: terminal_actions.into_vec(),
        kinds: distinct_kinds.into_iter().flatten().collect(),
        cells,
        bias: bias as u32,
    }
}

/// Returns each terminal's usual action, chosen among the actions that consume it.
fn terminal_actions(grammar: &Grammar, rows: &Rows, encoding: &Encoding) -> Box<[u32]> {
    let mut votes = vec![Vote::default(); grammar.terminals.len()].into_boxed_slice();
    for row in rows.rows.iter() {
        for &(terminal, action) in &row.actions {
            let action = encoding.action(action);
            if encoding.consumes(action) {
                votes[terminal.index()].cast(action);
            }
        }
    }
    votes.iter().map(|vote| vote.leader).collect()
}

/// Boyer and Moore's majority vote. Without a majority the leader is arbitrary, which costs space
/// but still gives a correct table.
#[derive(Clone, Copy, Default)]
struct Vote {
    leader: u32,
    lead: u32,
}

impl Vote {
    #[inline(always)]
    fn cast(&mut self, action: u32) {
        if self.lead == 0 {
            self.leader = action;
        }
        if self.leader == action {
            self.lead += 1;
        } else {
            self.lead -= 1;
        }
    }
}
