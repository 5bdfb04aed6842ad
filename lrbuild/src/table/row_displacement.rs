//! Packs sparse rows into one array by row displacement, with first fit, longest row first (Tarjan
//! and Yao, 1979).
//!
//! No lookup asks for a cell that its row lacks. So there is no check array, and rows may share a
//! cell where their values agree, as A and C do here:
//!
//! ```text
//! A = {0: 7, 2: 8}    7 . 8
//! B = {1: 9}            9
//! C = {3: 8}              8
//! array               7 9 8
//! ```

use indexmap::IndexSet;

use crate::collections::StableSort;

/// Columns and their values.
pub(super) type SparseRow = Vec<(u32, u32)>;

const FREE: u32 = u32::MAX;

/// Returns each row's base, and the array. A row's cell is at `base + column - bias`. `bias` keeps
/// the bases from being negative, and has to exceed every column.
pub(super) fn overlay(rows: Vec<SparseRow>, bias: usize) -> (Vec<u32>, Vec<u32>) {
    let mut distinct = IndexSet::new();
    let indices = rows.into_iter().map(|mut row| {
        row.stable_sort();
        distinct.insert_full(row).0
    });
    let indices: Vec<_> = indices.collect();
    let mut order: Vec<_> = (0..distinct.len()).collect();
    order.stable_sort_by_key(|&index| std::cmp::Reverse(distinct[index].len()));

    let mut bases = vec![0; distinct.len()];
    let mut cells = Vec::new();
    // An offset that did not fit one row is unlikely to fit the next of similar length. Going back
    // to offset 0 only when the length has halved keeps the search near linear.
    let (mut offset, mut length_class) = (0, None);
    for index in order {
        let row = distinct[index].as_slice();
        let (Some(&(first, _)), Some(&(last, _))) = (row.first(), row.last()) else {
            continue;
        };
        if length_class.replace(row.len().ilog2()) != Some(row.len().ilog2()) {
            offset = 0;
        }
        while !fits(row, &cells, offset) {
            offset += 1;
        }
        cells.resize(cells.len().max(offset + (last - first) as usize + 1), FREE);
        for &(column, value) in row {
            cells[offset + (column - first) as usize] = value;
        }
        bases[index] = (offset + bias) as u32 - first;
    }
    let cells = cells.iter().map(|&it| if it == FREE { 0 } else { it });
    (
        indices.iter().map(|&it| bases[it]).collect(),
        cells.collect(),
    )
}

/// Whether the row can have its first cell at `offset`.
fn fits(row: &[(u32, u32)], cells: &[u32], offset: usize) -> bool {
    let mut index = 0;
    while index < row.len() {
        let (column, value) = row[index];
        let position = offset + (column - row[0].0) as usize;
        if position < cells.len() && cells[position] != FREE && cells[position] != value {
            return false;
        }
        index += 1;
    }
    true
}
