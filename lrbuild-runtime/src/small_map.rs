//! A map for a few keys, stored as a sorted `Vec`.
//!
//! Every user compiles this crate, and each instantiation of `BTreeMap` adds much code to compile.

use alloc::vec::Vec;

pub struct SmallMap<K, V>(Vec<(K, V)>);

impl<K, V> Default for SmallMap<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord + Copy, V> SmallMap<K, V> {
    pub const EMPTY: Self = Self(Vec::new());

    pub fn get(&self, key: K) -> Option<&V> {
        Some(&self.0[self.find(key).ok()?].1)
    }

    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        let place = self.find(key).unwrap_or_else(|place| {
            self.0.insert(place, (key, value));
            place
        });
        &mut self.0[place].1
    }

    /// Removes pairs from the greatest key down, for as long as the key passes `test`.
    pub fn pop_while(&mut self, test: impl Fn(K) -> bool) {
        while self.0.last().is_some_and(|last| test(last.0)) {
            self.0.pop();
        }
    }

    fn find(&self, key: K) -> Result<usize, usize> {
        self.0.binary_search_by(|entry| entry.0.cmp(&key))
    }
}
