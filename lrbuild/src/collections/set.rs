//! A bit set of ids. The two operands of an operation must have been created with equal capacities.

use std::fmt;
use std::marker::PhantomData;

use super::Id;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IdSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> IdSet<I> {
    /// An empty set with room for the ids below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self {
            words: vec![0; capacity.div_ceil(64)].into(),
            id: PhantomData,
        }
    }

    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        self.words[index / 64] >> (index % 64) & 1 != 0
    }

    /// Returns whether `id` is new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let word = &mut self.words[index / 64];
        let before = *word;
        *word |= 1 << (index % 64);
        *word != before
    }

    #[inline(always)]
    pub fn remove(&mut self, id: I) {
        let index = id.index();
        self.words[index / 64] &= !(1 << (index % 64));
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (words, others) = (&mut *self.words, &*other.words);
        let (mut index, mut added) = (words.len(), 0);
        while index > 0 {
            index -= 1;
            added |= others[index] & !words[index];
            words[index] |= others[index];
        }
        added != 0
    }

    /// Keeps the members that `other` has too.
    pub fn intersect_with(&mut self, other: &Self) {
        let (words, others) = (&mut *self.words, &*other.words);
        let mut index = words.len();
        while index > 0 {
            index -= 1;
            words[index] &= others[index];
        }
    }

    /// Removes the members of `other`.
    pub fn subtract(&mut self, other: &Self) {
        let (words, others) = (&mut *self.words, &*other.words);
        let mut index = words.len();
        while index > 0 {
            index -= 1;
            words[index] &= !others[index];
        }
    }

    /// Whether the two have a member in common.
    pub fn intersects(&self, other: &Self) -> bool {
        let (words, others) = (&*self.words, &*other.words);
        let mut index = 0;
        while index < words.len() && words[index] & others[index] == 0 {
            index += 1;
        }
        index < words.len()
    }

    /// Whether every member of `other` is in this set.
    pub fn includes(&self, other: &Self) -> bool {
        let (words, others) = (&*self.words, &*other.words);
        let mut index = 0;
        while index < words.len() && others[index] & !words[index] == 0 {
            index += 1;
        }
        index == words.len()
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> Members<'_, I> {
        Members {
            set: self,
            next_word: 0,
            bits: 0,
        }
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for IdSet<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

pub(crate) struct Members<'a, I> {
    set: &'a IdSet<I>,
    next_word: usize,
    bits: u64,
}

impl<I: Id> Iterator for Members<'_, I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        while self.bits == 0 {
            if self.next_word == self.set.words.len() {
                return None;
            }
            self.bits = self.set.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(I::new((self.next_word - 1) * 64 + bit))
    }
}
