//! The priority queue of all the searches.

use std::collections::{BTreeMap, VecDeque};

/// Gives the cheapest first, and among equals the earliest. Costs are few, so each has a bucket.
pub(super) struct Queue<T> {
    buckets: BTreeMap<u64, VecDeque<T>>,
    /// How many were ever pushed, which is the measure of a search's work.
    pub pushed: usize,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self {
            buckets: BTreeMap::new(),
            pushed: 0,
        }
    }

    pub fn push(&mut self, cost: u64, item: T) {
        self.pushed += 1;
        self.buckets.entry(cost).or_default().push_back(item);
    }

    pub fn pop(&mut self) -> Option<(u64, T)> {
        let mut bucket = self.buckets.first_entry()?;
        let (cost, item) = (*bucket.key(), bucket.get_mut().pop_front()?);
        if bucket.get().is_empty() {
            bucket.remove();
        }
        Some((cost, item))
    }
}
