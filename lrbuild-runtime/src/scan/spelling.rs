//! The lexer in reverse: finds a text that lexes as a given pattern, for tokens that repair
//! inserts.
//!
//! A breadth-first search of the DFA finds a shortest text for each pattern. For example, `[0-9]+`
//! gets `0`, and `[a-z]+` gets `a`, or `b` if `a` is a keyword.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::small_map::SmallMap;
use crate::tables::{DEAD, LexerTable, Pattern, Switch, Terminal};

/// A cache that holds, for each mode used so far, a shortest text for each pattern that can win
/// there.
pub struct Spellings {
    table: &'static LexerTable<'static>,
    by_mode: SmallMap<u32, Vec<(Pattern, String)>>,
}

impl Spellings {
    pub fn new(table: &'static LexerTable<'static>) -> Self {
        let by_mode = SmallMap::EMPTY;
        Self { table, by_mode }
    }

    /// Returns a text that lexes as `terminal` in `mode`, and its mode switch. The text is
    /// `sample`, unless that is another token in this mode, or a contextual token could match it
    /// first.
    pub fn token<'a>(
        &'a mut self,
        mode: u32,
        terminal: Terminal,
        sample: &'a str,
    ) -> Option<(&'a str, Switch)> {
        let table = self.table;
        let is_wanted = |it: &Pattern| it.terminal == Some(terminal);
        let mut candidates = table.matching(table.state_after(mode, sample)).enumerate();
        let own = candidates.find(|(_, it)| is_wanted(it));
        let as_sample = own.map(|(_, it)| (sample, it.switch));
        match own {
            Some((0, _)) => as_sample,
            _ => self.find(mode, &is_wanted).or(as_sample),
        }
    }

    /// Returns a text that `mode` skips, and that makes this switch.
    pub fn skipped(&mut self, mode: u32, switch: Switch) -> Option<&str> {
        let is_wanted = |it: &Pattern| it.terminal.is_none() && it.switch == switch;
        Some(self.find(mode, &is_wanted)?.0)
    }

    fn find(&mut self, mode: u32, is_wanted: &dyn Fn(&Pattern) -> bool) -> Option<(&str, Switch)> {
        if self.by_mode.get(mode).is_none() {
            self.by_mode
                .get_or_insert(mode, shortest_texts(self.table, mode));
        }
        let (pattern, text) = self.by_mode.get(mode)?.iter().find(|it| is_wanted(&it.0))?;
        Some((text, pattern.switch))
    }
}

/// Searches the DFA breadth first, trying readable bytes first. A hook's pattern gets no text.
fn shortest_texts(table: &LexerTable<'_>, mode: u32) -> Vec<(Pattern, String)> {
    // Each DFA state, with the queue index of its predecessor and the byte that led from there.
    let mut queue = vec![(table.modes[mode as usize].start, 0, 0)];
    let (mut seen, mut texts) = (BTreeSet::<u64>::new(), Vec::<(Pattern, String)>::new());
    let mut next = 0;
    while let Some(&(state, ..)) = queue.get(next) {
        if let Some(&best) = table.matching(state).next()
            && best.hook.is_none()
            && texts.iter().all(|it| it.0 != best)
        {
            let (mut bytes, mut entry) = (Vec::new(), next);
            while entry != 0 {
                bytes.push(queue[entry].2);
                entry = queue[entry].1;
            }
            bytes.reverse();
            texts.extend(String::from_utf8(bytes).map(|text| (best, text)));
        }
        for byte in (b'a'..=b'z').chain(b' '..=b'~').chain(0..=u8::MAX) {
            let target = table.next(state, byte);
            if target != DEAD && seen.insert(target.into()) {
                queue.push((target, next, byte));
            }
        }
        next += 1;
    }
    texts
}
