//! A cache of results that depend only on the bottom `depth` states of the stack. A result stays
//! valid until one of those states is popped.

use alloc::vec::Vec;

use crate::small_map::SmallMap;

/// A walk down the stack caches its result only once in this many states.
pub const SPACING: usize = 32;

/// Holds one map for each block of [`SPACING`] depths, which keeps each map small.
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

    /// Drops the results that depend on more than the bottom `kept` states.
    pub fn truncate(&mut self, kept: usize) {
        self.0.truncate(kept / SPACING + 1);
        if let Some(last) = self.0.get_mut(kept / SPACING) {
            last.pop_while(|(depth, _)| depth > kept);
        }
    }
}
