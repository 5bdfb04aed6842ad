//! Answers that depend only on the states up to some depth, and so hold while those stay.

use alloc::vec::Vec;

use crate::small_map::SmallMap;

/// A walk down the stack leaves a note once in this many states.
pub const SPACING: usize = 32;

/// It has a map for each [`SPACING`] states.
pub struct Memo<K, V>(Vec<SmallMap<(usize, K), V>>);

impl<K: Ord + Copy, V: Copy> Memo<K, V> {
    pub const EMPTY: Self = Self(Vec::new());

    pub fn get(&self, depth: usize, key: K) -> Option<V> {
        self.0.get(depth / SPACING)?.get((depth, key)).copied()
    }

    pub fn insert(&mut self, depth: usize, key: K, value: V) {
        while self.0.len() <= depth / SPACING {
            self.0.push(SmallMap::EMPTY);
        }
        *self.0[depth / SPACING].get_or_insert((depth, key), value) = value;
    }

    /// Forgets what depends on more than the first `kept` states.
    pub fn truncate(&mut self, kept: usize) {
        self.0.truncate(kept / SPACING + 1);
        if let Some(last) = self.0.get_mut(kept / SPACING) {
            last.pop_while(|(depth, _)| depth > kept);
        }
    }
}
