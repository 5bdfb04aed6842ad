//! Analyses text that starts like a token but matches none, for repair and its messages.
//!
//! Take a string pattern that allows only the escape `\n`, and the input `"a\qb" c`. The DFA gets
//! as far as the *prefix* `"a\`, whose only *outcome* is a string. The text that was probably meant
//! as one token is `"a\qb"`.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use crate::tables::{DEAD, LexerTable, Terminal};

/// The longest prefix of a text, in whole characters, that is also the prefix of some token.
pub(crate) struct Prefix {
    pub length: usize,
    /// Whether the prefix is itself a complete token.
    pub is_token: bool,
    state: u32,
}

impl LexerTable<'_> {
    pub(crate) fn prefix(&self, mode: u32, text: &str) -> Prefix {
        let (mut state, mut length) = (self.modes[mode as usize].start, 0);
        for character in text.chars() {
            match self.after_character(state, character) {
                DEAD => break,
                next => (state, length) = (next, length + character.len_utf8()),
            }
        }
        Prefix {
            length,
            is_token: self.is_match(state),
            state,
        }
    }

    /// Returns the terminals that a prefix can grow into, with `None` for skipped text, and an
    /// estimate of the transitions that the search took.
    pub(crate) fn outcomes(&self, prefix: &Prefix) -> (Vec<Option<Terminal>>, usize) {
        // Repair instantiates `BTreeSet<u64>` anyway, so this type adds no code to compile.
        let (mut seen, mut pending) = (BTreeSet::<u64>::new(), vec![prefix.state]);
        seen.insert(prefix.state.into());
        let mut outcomes = Vec::new();
        while let Some(state) = pending.pop() {
            for pattern in self.matching(state) {
                if let Err(place) = outcomes.binary_search(&pattern.terminal) {
                    outcomes.insert(place, pattern.terminal);
                }
            }
            // Once a token is found, follow only ASCII, which leads to far fewer states than
            // Unicode.
            let last_byte = if outcomes.is_empty() { u8::MAX } else { 0x7f };
            let targets = (0..=last_byte).map(|byte| self.next(state, byte));
            pending.extend(targets.filter(|&target| target != DEAD && seen.insert(target.into())));
        }
        (outcomes, seen.len() * 0x80)
    }

    /// Returns how many bytes of `text`, at which no token matches, were probably meant as one
    /// token.
    ///
    /// If the token has a body that takes any number of letters, as a string has, a wrong character
    /// in that body is skipped. The token then extends to its closing delimiter or to the end of
    /// the line.
    pub(crate) fn broken_length(&self, mode: u32, text: &str) -> usize {
        let (mut state, mut body) = (self.modes[mode as usize].start, DEAD);
        for (offset, character) in text.char_indices() {
            state = match self.after_character(state, character) {
                DEAD if body == DEAD || matches!(character, '\n' | '\r') => return offset,
                DEAD => body,
                next if self.is_match(next) => return offset + character.len_utf8(),
                next => next,
            };
            let with_letter = self.next(state, b'x');
            if with_letter != DEAD && self.next(with_letter, b'x') == with_letter {
                body = with_letter;
            }
        }
        text.len()
    }

    fn after_character(&self, state: u32, character: char) -> u32 {
        let mut buffer = [0; 4];
        let bytes = character.encode_utf8(&mut buffer).bytes();
        bytes.fold(state, |state, byte| self.next(state, byte))
    }

    fn is_match(&self, state: u32) -> bool {
        self.matches.get(state as usize) != 0
    }
}
