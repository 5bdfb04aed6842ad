//! Stable sorting that compiles the sorting algorithm only once.
//!
//! Each call site of the standard `sort_by_key` instantiates another copy of the algorithm, and
//! every user pays for that by compiling this crate. Here one non-generic function sorts the
//! indices, and the generic part only swaps the items into place.

use std::cmp::Ordering;

/// Both methods are stable.
pub(crate) trait StableSort<T> {
    fn stable_sort(&mut self)
    where
        T: Ord;

    /// Calls `key` once for each item.
    fn stable_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> StableSort<T> for [T] {
    fn stable_sort(&mut self)
    where
        T: Ord,
    {
        if self.len() > 1 {
            let swaps = swaps(self.len(), &|one, other| self[one].cmp(&self[other]));
            apply(self, &swaps);
        }
    }

    fn stable_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let mut keys = Vec::new();
            while keys.len() < self.len() {
                keys.push(key(&self[keys.len()]));
            }
            let keys = keys.as_slice();
            apply(
                self,
                &swaps(keys.len(), &|one, other| keys[one].cmp(&keys[other])),
            );
        }
    }
}

/// Returns the swaps that sort a slice: for each index in turn, the index to swap it with. The list
/// is empty if the slice is sorted already.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..len).collect();
    if (1..len).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let (mut index_of, mut item_at) = (order.clone(), order.clone());
    order.sort_by(|&one, &other| compare(one, other));
    for (index, item) in order.iter_mut().enumerate() {
        let (from, displaced) = (index_of[*item], item_at[index]);
        (item_at[from], index_of[displaced], *item) = (displaced, from, from);
    }
    order
}

fn apply<T>(items: &mut [T], swaps: &[usize]) {
    for (index, &other) in swaps.iter().enumerate() {
        items.swap(index, other);
    }
}

#[cfg(test)]
mod tests {
    use super::StableSort;
    use crate::random::Random;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut random = Random(1);
        for len in 0..100 {
            let mut ours: Vec<_> = (0..len)
                .map(|_| (random.below(5), random.below(9)))
                .collect();
            let mut standard = ours.clone();
            ours.stable_sort_by_key(|it| it.0);
            standard.sort_by_key(|it| it.0);
            assert_eq!(ours, standard);
            ours.stable_sort();
            standard.sort();
            assert_eq!(ours, standard);
        }
    }
}
