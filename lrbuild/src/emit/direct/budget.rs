//! Keeps the direct code of a large grammar to what is likely to be hot, as rustc has to optimise it.
//!
//! A rule that many states expect, such as an expression, is also one that an input has many of. So the
//! regions are taken in the order of their number of states, each with all that it calls, until the
//! budget is spent. The table driver does the rest, and descends into these.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::writer::{Function, Writer};
use crate::collections::StableSort;

/// In bytes of source. It takes rustc about as long as the tables and actions of such a grammar do.
const BUDGET: usize = 200_000;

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
