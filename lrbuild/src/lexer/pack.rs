//! Encodes the DFA as the arrays of the runtime's `LexerTable`, which describes the fields.
//!
//! Each state's transitions are cut into four rows, one for each quarter of the byte values, and
//! equal rows are stored once. A state that matches only ASCII thus shares its two upper rows with
//! the dead state. The table scanner takes a step as:
//!
//! ```text
//! next = cells[rows[4 * state + byte / 64] + columns[byte]]
//! ```

use std::collections::HashMap;

use super::Lexer;
use crate::collections::{Id, IdVec};
use crate::program::ModeId;

pub(crate) struct LexerTable {
    pub columns: [u8; 256],
    pub rows: Vec<u32>,
    pub cells: Vec<u32>,
    pub matches: Vec<u32>,
    pub candidates: Vec<u32>,
    pub starts: IdVec<ModeId, u32>,
}

impl Lexer {
    pub fn pack(&self) -> LexerTable {
        let classes = &self.dfa.classes;
        let mut table = LexerTable {
            columns: std::array::from_fn(|byte| classes[byte] - classes[byte / 64 * 64]),
            rows: Vec::new(),
            cells: Vec::new(),
            matches: Vec::new(),
            candidates: vec![0],
            starts: self.dfa.starts.iter().map(|start| start.0).collect(),
        };
        let mut rows = HashMap::new();
        let mut lists = HashMap::from([(&[][..], 0)]);
        let mut previous = [(&[][..], 0); 4];
        for state in self.dfa.states.iter() {
            for (quarter, previous) in previous.iter_mut().enumerate() {
                let (first, last) = (classes[quarter * 64], classes[quarter * 64 + 63]);
                let row = &state.next[usize::from(first)..=usize::from(last)];
                // Consecutive states mostly have equal rows, and comparing is far cheaper than
                // hashing.
                if previous.0 != row {
                    let offset = rows
                        .entry(row)
                        .or_insert_with(|| append(&mut table.cells, row.iter().map(|next| next.0)));
                    *previous = (row, *offset);
                }
                table.rows.push(previous.1);
            }
            let list = lists.entry(&state.matches[..]).or_insert_with(|| {
                let patterns = state.matches.iter().map(|id| id.index() as u32 + 1);
                append(&mut table.candidates, patterns.chain([0]))
            });
            table.matches.push(*list);
        }
        table
    }
}

/// Returns the offset at which the items start.
fn append(array: &mut Vec<u32>, items: impl Iterator<Item = u32>) -> u32 {
    let offset = array.len() as u32;
    array.extend(items);
    offset
}
