//! The priority queue of all the searches.

use std::collections::VecDeque;

/// A bucket queue, as there are few distinct costs. It pops the cheapest item first, and among
/// equals the one that was pushed first.
pub(super) struct Queue<T> {
    /// Sorted by descending cost. No bucket is empty.
    buckets: Vec<(u64, VecDeque<T>)>,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self {
            buckets: Vec::new(),
        }
    }

    pub fn push(&mut self, cost: u64, item: T) {
        let index = self.buckets.partition_point(|it| it.0 > cost);
        if self.buckets.get(index).is_none_or(|it| it.0 != cost) {
            self.buckets.insert(index, (cost, VecDeque::new()));
        }
        self.buckets[index].1.push_back(item);
    }

    pub fn pop(&mut self) -> Option<(u64, T)> {
        let (cost, bucket) = self.buckets.last_mut()?;
        let cheapest = (*cost, bucket.pop_front()?);
        if bucket.is_empty() {
            self.buckets.pop();
        }
        Some(cheapest)
    }
}
