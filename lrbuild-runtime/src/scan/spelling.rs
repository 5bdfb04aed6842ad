//! The lexer backwards: from a pattern to a text that is read as it.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::small_map::SmallMap;
use crate::tables::{DEAD, LexerTable, Pattern, Switch, Terminal};

/// For each mode that was asked about, a shortest text for each pattern that can win there.
pub struct Spellings {
    table: &'static LexerTable<'static>,
    by_mode: SmallMap<u32, Vec<(Pattern, String)>>,
}

impl Spellings {
    pub fn new(table: &'static LexerTable<'static>) -> Self {
        let by_mode = SmallMap::EMPTY;
        Self { table, by_mode }
    }

    /// A text that is `terminal` in `mode`, and how it switches the mode. That is `sample`, unless
    /// the mode lacks it or a contextual token could claim it.
    pub fn token<'a>(
        &'a mut self,
        mode: u32,
        terminal: Terminal,
        sample: &'a str,
    ) -> Option<(&'a str, Switch)> {
        let table = self.table;
        let is_wanted = |it: &Pattern| it.terminal == Some(terminal);
        let mut rivals = table.matching(table.state_after(mode, sample)).enumerate();
        let own = rivals.find(|(_, it)| is_wanted(it));
        let as_sample = own.map(|(_, it)| (sample, it.switch));
        match own {
            Some((0, _)) => as_sample,
            _ => self.find(mode, &is_wanted).or(as_sample),
        }
    }

    /// A text that `mode` skips, and that makes this switch.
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
    // Each state, with the entry that it came from and by which byte.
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
