//! Lays sparse rows over each other in one array, by first fit (Tarjan and Yao, 1979).
//!
//! No lookup asks for a cell that its row lacks, so rows may share a cell where they agree.

use indexmap::IndexSet;

use crate::collections::StableSort;

/// Columns and their values.
pub(super) type SparseRow = Vec<(u32, u32)>;

const FREE: u32 = u32::MAX;

/// Gives each row's base and the array, where a row's column is at `base + column - bias`.
/// `bias` has to exceed every column.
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
    // Where one row did not fit, the next of about its length will hardly fit either. Starting
    // afresh only when the length has halved keeps the search near linear.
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
        let place = offset + (column - row[0].0) as usize;
        if place < cells.len() && cells[place] != FREE && cells[place] != value {
            return false;
        }
        index += 1;
    }
    true
}
