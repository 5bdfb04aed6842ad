//! Limits the direct code of a large grammar to what is likely to be hot, to bound rustc's time.
//!
//! A rule that many states expect, such as an expression, also tends to be frequent in the input.
//! So regions are chosen in descending order of their number of states, each with all the functions
//! that it calls, until the budget is spent. The driver parses the rest, and descends into the
//! chosen regions.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::writer::{Function, Writer};
use crate::collections::StableSort;

/// In bytes of source. rustc takes about as long for this much as for the tables and actions of
/// such a grammar.
const BUDGET: usize = 200_000;

/// Sets `writer.chosen`, unless all functions fit. It measures each function by writing it, and
/// then discards the text.
pub(super) fn choose(writer: &mut Writer<'_>, entries: &[Function]) {
    let regions = writer.regions;
    let mut indices = Vec::from_iter(0..regions.all.len());
    indices.stable_sort_by_key(|&it| std::cmp::Reverse(regions.all[it].len()));
    let mut roots = indices
        .into_iter()
        .map(Function::Region)
        .chain(entries.iter().cloned());
    let (mut chosen, mut pending, mut bytes) = (IndexSet::new(), VecDeque::new(), 0);
    while let Some(function) = pending.pop_front().or_else(|| roots.next()) {
        if chosen.contains(&function) {
            continue;
        } else if bytes > BUDGET {
            writer.chosen = Some(chosen);
            break;
        }
        bytes += writer.function(&function).len();
        pending.extend(writer.calls.drain(..));
        chosen.insert(function);
    }
    writer.functions.clear();
    writer.terminals.forget_sets();
}
