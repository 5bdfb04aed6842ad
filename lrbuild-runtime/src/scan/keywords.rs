//! A perfect hash table of keywords, in which a generated scanner looks up each name.
//!
//! The scanner matches `while` as a name. The lookup loads its bytes into two `u64`s, hashes those
//! and the length to a slot with one multiplication, and compares them with that slot's keyword.

use super::runs::lower_case;
use crate::tables::Terminal;

/// `N` words in `SLOTS` slots, a power of two.
pub struct Keywords<const N: usize, const SLOTS: usize> {
    /// Indices into `words`. An empty slot holds 0, and the comparison with that word then fails.
    slots: [u16; SLOTS],
    words: [(Key, Terminal); N],
    factor: u64,
}

/// A word as integers. The key holds every byte of a word of up to sixteen bytes.
#[derive(Clone, Copy)]
struct Key {
    /// The first eight bytes, padded with zeros.
    head: u64,
    /// The last eight bytes, if there are more than eight.
    tail: u64,
    length: u32,
}

impl Key {
    const fn of(word: &[u8]) -> Self {
        let (mut head, mut tail, mut index) = (0, 0, 0);
        while index < word.len() && index < 8 {
            head |= (word[index] as u64) << (8 * index);
            if word.len() > 8 {
                tail |= (word[word.len() - 8 + index] as u64) << (8 * index);
            }
            index += 1;
        }
        Self {
            head,
            tail,
            length: word.len() as u32,
        }
    }

    #[inline(always)]
    const fn slot(self, factor: u64, slots: usize) -> usize {
        let mixed = (self.head ^ self.tail.rotate_left(29)).wrapping_add(self.length as u64);
        (mixed.wrapping_mul(factor) >> (64 - slots.ilog2())) as usize
    }
}

impl<const N: usize, const SLOTS: usize> Keywords<N, SLOTS> {
    /// Builds the table. The generator has chosen `factor` so that no two words share a slot.
    pub const fn new(factor: u64, words: [(&[u8], Terminal); N]) -> Self {
        let mut table = Self {
            slots: [0; SLOTS],
            words: [(Key::of(&[]), 0); N],
            factor,
        };
        let mut index = 0;
        while index < N {
            let key = Key::of(words[index].0);
            table.words[index] = (key, words[index].1);
            table.slots[key.slot(factor, SLOTS)] = index as u16;
            index += 1;
        }
        table
    }

    /// Returns the terminal of the keyword from `start` to `end`, or `name` if it is no keyword. No
    /// branch depends on the word's bytes.
    #[inline(always)]
    pub fn find(
        &self,
        bytes: &[u8],
        start: usize,
        end: usize,
        ignores_case: bool,
        name: Terminal,
    ) -> Terminal {
        let length = end - start;
        let word_at = |at: usize| Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
        let mut key = match (word_at(start), word_at(start.max(end.saturating_sub(8)))) {
            (Some(head), Some(tail)) => Key {
                head: head & u64::MAX >> (64 - 8 * length.min(8)),
                tail: tail & u64::from(length > 8).wrapping_neg(),
                length: length as u32,
            },
            _ => key_near_end_of_input(&bytes[start..end]),
        };
        if ignores_case {
            (key.head, key.tail) = (lower_case(key.head), lower_case(key.tail));
        }
        let (word, terminal) =
            self.words[usize::from(self.slots[key.slot(self.factor, SLOTS)]).min(N - 1)];
        let difference =
            (word.head ^ key.head) | (word.tail ^ key.tail) | u64::from(word.length ^ key.length);
        core::hint::select_unpredictable(difference == 0, terminal, name)
    }
}

#[cold]
#[inline(never)]
fn key_near_end_of_input(word: &[u8]) -> Key {
    Key::of(word)
}
