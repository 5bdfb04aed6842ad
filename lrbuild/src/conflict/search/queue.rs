//! The priority queue of all the searches.

use std::collections::VecDeque;

/// Gives the cheapest first, and among equals the earliest. Costs are few, so each has a bucket.
pub(super) struct Queue<T> {
    /// None is empty, and the cheapest is last.
    buckets: Vec<(u64, VecDeque<T>)>,
    /// How many were ever pushed, which is the measure of a search's work.
    pub pushed: usize,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self {
            buckets: Vec::new(),
            pushed: 0,
        }
    }

    pub fn push(&mut self, cost: u64, item: T) {
        self.pushed += 1;
        let place = self.buckets.partition_point(|it| it.0 > cost);
        if self.buckets.get(place).is_none_or(|it| it.0 != cost) {
            self.buckets.insert(place, (cost, VecDeque::new()));
        }
        self.buckets[place].1.push_back(item);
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
