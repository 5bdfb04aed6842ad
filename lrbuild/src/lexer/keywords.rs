//! Replaces the keywords' states in the generated scanner by a lookup in a perfect hash table.
//!
//! In the DFA, `while` is five states, which differ from the identifier state only in where they
//! lead and in what the last one matches. The scanner can go to the identifier state at once, run
//! to the end of the word, and look the word up:
//!
//! ```text
//! before   start -w-> 1 -h-> 2 -i-> 3 -l-> 4 -e-> WHILE, each with edges to the identifier state
//! after    start -[a-z]-> the identifier state, then a lookup in {"while": WHILE, …}
//! ```
//!
//! A state that differs in any other way is kept, such as the state after `b` if `b"…"` is a token.

use indexmap::IndexMap;

use super::Lexer;
use super::dfa::DfaState;
use super::hot::Outcome;
use crate::collections::{Components, IdVec};
use crate::grammar::TerminalId;

/// With fewer keywords, DFA states are as fast as a lookup.
const MIN_WORDS: usize = 4;
const MAX_WORDS: usize = 2000;
const MAX_LENGTH: usize = 64;
/// The runtime tells words apart by their length and by this many of their bytes.
const KEY_BYTES: usize = 16;

pub(crate) struct Keywords {
    /// Each word and its terminal, or `None` if the word has to be handed over to the table
    /// scanner. With `ignores_case`, the words are in lower case.
    pub words: Vec<(Vec<u8>, Option<TerminalId>)>,
    pub ignores_case: bool,
    /// The terminal of any other word.
    pub identifier: TerminalId,
    /// With `bits`, defines a multiplicative hash function that has no collisions on `words`.
    pub factor: u64,
    /// The hash table has `2^bits` slots.
    pub bits: u32,
    pub(super) identifier_state: DfaState,
    /// The states that `identifier_state` replaces.
    pub(super) is_merged: IdVec<DfaState, bool>,
    /// Whether any replaced state differs from `identifier_state` on a non-ASCII character.
    pub(super) differs_beyond_ascii: bool,
}

impl Lexer {
    /// Returns the keywords of the mode that begins at `start`, or `None` if a hash table does not
    /// suit it. The identifier state is taken to be where a long run of `q` or `Q` leads.
    pub(super) fn keywords(&self, start: DfaState) -> Option<Keywords> {
        let dfa = &self.dfa;
        let (identifier_state, identifier) = [b'q', b'Q'].into_iter().find_map(|letter| {
            let state = (0..MAX_LENGTH).fold(start, |state, _| dfa.next(state, letter));
            match self.outcome(state) {
                Outcome::Token(terminal) if dfa.next(state, letter) == state => {
                    Some((state, terminal))
                }
                _ => None,
            }
        })?;
        // Classes are ranges in ascending order.
        let ascii = dfa.classes[0x7f] as usize + 1;
        let identifier_row = &dfa.states[identifier_state].next;
        let successors = |state: DfaState| {
            let mut next = dfa.states[state].next[..ascii].to_vec();
            next.retain(|&it| it != DfaState::DEAD && it != identifier_state);
            next
        };
        let edges: IdVec<_, _> = dfa.states.ids().map(successors).collect();
        let (mut is_merged, mut differs_beyond_ascii) = (IdVec::filled(false, edges.len()), false);
        let mut leads_to_word = IdVec::filled(false, edges.len());
        // Each state is visited after those that it leads to, so a state on a cycle is never
        // merged.
        for members in Components::new(&edges).iter() {
            for &state in members
                .iter()
                .filter(|&&it| it != identifier_state && !dfa.states[it].matches.is_empty())
            {
                let row = &dfa.states[state].next;
                let is_alike = |class: usize| {
                    row[class] == identifier_row[class]
                        || identifier_row[class] == identifier_state && is_merged[row[class]]
                };
                if (0..ascii).all(is_alike) {
                    differs_beyond_ascii |= row[ascii - 1..] != identifier_row[ascii - 1..];
                    is_merged[state] = true;
                }
            }
            let leads = members.iter().any(|&state| {
                is_merged[state] && self.outcome(state) != Outcome::Token(identifier)
                    || edges[state].iter().any(|&it| leads_to_word[it])
            });
            members.iter().for_each(|&it| leads_to_word[it] = leads);
        }
        if leads_to_word[identifier_state] {
            return None;
        }
        let is_caseless =
            |state| (b'a'..=b'z').all(|it| dfa.next(state, it) == dfa.next(state, it - 32));
        let ignores_case = dfa
            .states
            .ids()
            .filter(|&it| leads_to_word[it])
            .all(is_caseless);

        let mut words = IndexMap::new();
        let (mut pending, mut work) = (vec![(start, Vec::new())], 0);
        while let Some((state, word)) = pending.pop() {
            work += 1;
            if word.len() > MAX_LENGTH || words.len() > MAX_WORDS || work > MAX_WORDS * KEY_BYTES {
                return None;
            }
            match self.outcome(state) {
                outcome if !is_merged[state] || outcome == Outcome::Token(identifier) => {}
                Outcome::Token(terminal) if word.len() <= KEY_BYTES => {
                    words.insert(key(&word), (word.clone(), Some(terminal)));
                }
                _ => _ = words.insert(key(&word), (word.clone(), None)),
            }
            for byte in (0..0x80_u8).filter(|it| !(ignores_case && it.is_ascii_uppercase())) {
                let next = dfa.next(state, byte);
                if leads_to_word[next] {
                    pending.push((next, [&word[..], &[byte]].concat()));
                }
            }
        }
        let (factor, bits) = perfect_hash(&Vec::from_iter(words.keys().copied()))
            .filter(|_| words.len() >= MIN_WORDS)?;
        Some(Keywords {
            words: words.into_values().collect(),
            ignores_case,
            identifier,
            factor,
            bits,
            identifier_state,
            is_merged,
            differs_beyond_ascii,
        })
    }
}

/// Returns a word's key, which must agree with the runtime's: the first eight bytes, the last eight
/// if there are more, and the length.
fn key(word: &[u8]) -> [u64; 3] {
    let number = |bytes: &[u8]| {
        bytes
            .iter()
            .rev()
            .fold(0, |sum, &it| sum << 8 | u64::from(it))
    };
    let tail = if word.len() > 8 {
        &word[word.len() - 8..]
    } else {
        &[]
    };
    [
        number(&word[..word.len().min(8)]),
        number(tail),
        word.len() as u64,
    ]
}

/// Returns a factor and a number of bits that give no collision. The factors come from a fixed
/// series, so the output is reproducible. If all fail, the table doubles, at most twice.
fn perfect_hash(keys: &[[u64; 3]]) -> Option<(u64, u32)> {
    const TRIES: u64 = 200;
    // With n² / 8 slots, about one factor in fifty has no collision.
    let first_bits = (keys.len() * keys.len() / 8)
        .max(2 * keys.len())
        .max(2)
        .next_power_of_two()
        .ilog2();
    (first_bits..first_bits + 3).find_map(|bits| {
        let mut last_try = vec![0; 1 << bits];
        (1..=TRIES).find_map(|attempt| {
            let factor = attempt
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(attempt as u32)
                | 1;
            let is_perfect = keys.iter().all(|&[head, tail, length]| {
                let slot = (head ^ tail.rotate_left(29))
                    .wrapping_add(length)
                    .wrapping_mul(factor)
                    >> (64 - bits);
                std::mem::replace(&mut last_try[slot as usize], attempt) != attempt
            });
            is_perfect.then_some((factor, bits))
        })
    })
}
