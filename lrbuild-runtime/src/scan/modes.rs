//! Stacks of open lexer modes, which share their tails so that each is a single number.

use alloc::vec::Vec;

use crate::tables::Switch;

/// A stack of open modes, as an index into a [`ModeStacks`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Modes {
    index: u32,
    /// If not, there is at most a mode that has replaced `main`, and the input may end.
    pub is_open: bool,
}

#[derive(Clone, Copy)]
pub struct OpenMode {
    pub mode: u32,
    /// The start of the text that opened it.
    pub opened_at: usize,
    pub outer: Modes,
}

pub struct ModeStacks(Vec<OpenMode>);

impl Modes {
    pub const NONE: Self = Self {
        index: 0,
        is_open: false,
    };

    pub fn id(self) -> u32 {
        self.index
    }
}

impl ModeStacks {
    pub const EMPTY: Self = Self(Vec::new());

    #[inline]
    fn top(&self, modes: Modes) -> Option<OpenMode> {
        Some(self.0[modes.index.checked_sub(1)? as usize])
    }

    pub fn innermost(&self, modes: Modes) -> Option<OpenMode> {
        self.top(modes).filter(|_| modes.is_open)
    }

    /// The mode in which the lexer reads. With none open it is the first.
    #[inline]
    pub fn current(&self, modes: Modes) -> u32 {
        self.top(modes).map_or(0, |open| open.mode)
    }

    /// The stack after text at `position` has made `switch`.
    pub fn switched(&mut self, modes: Modes, switch: Switch, position: usize) -> Modes {
        let (mode, opened_at, outer, is_open) = match (switch, self.innermost(modes)) {
            // A closer that closes nothing is for the parser to judge.
            (Switch::Stay, _) | (Switch::Pop, None) => return modes,
            (Switch::Pop, Some(open)) => return open.outer,
            (Switch::Push(mode), _) => (mode, position, modes, true),
            (Switch::Replace(mode), Some(open)) => (mode, open.opened_at, open.outer, true),
            (Switch::Replace(0), None) => return Modes::NONE,
            (Switch::Replace(mode), None) => (mode, position, Modes::NONE, false),
        };
        self.0.push(OpenMode {
            mode,
            opened_at,
            outer,
        });
        let index = self.0.len() as u32;
        Modes { index, is_open }
    }

    /// Frees the stacks that were made after `modes`, for a caller that never goes back.
    #[inline]
    pub fn keep_only(&mut self, modes: Modes) {
        self.0.truncate(modes.index as usize);
    }
}

/// The switches so far, from which recovery with `!` takes out those of discarded tokens.
///
/// The parser never sees the end of a block whose opener it has discarded, so that mode must not
/// stay open. Skipped text is not the parser's to discard, and its switches still count.
pub struct SwitchLog {
    entries: Vec<Entry>,
    /// What starts before this is recorded. Skipped text may be read twice.
    done: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    position: usize,
    switch: Switch,
    before: Modes,
    is_skipped: bool,
}

impl SwitchLog {
    pub const EMPTY: Self = Self {
        entries: Vec::new(),
        done: 0,
    };

    pub fn record(&mut self, position: usize, switch: Switch, before: Modes, is_skipped: bool) {
        let is_skipped_opener = |it: &Entry| it.is_skipped && matches!(it.switch, Switch::Push(_));
        if switch == Switch::Stay || position < self.done {
            return;
        }
        self.done = position + 1;
        match switch {
            // A comment as a whole switches nothing, and so is never replayed.
            Switch::Pop if is_skipped && self.entries.last().is_some_and(is_skipped_opener) => {
                self.entries.pop();
            }
            _ => self.entries.push(Entry {
                position,
                switch,
                before,
                is_skipped,
            }),
        }
    }

    /// The modes that would be open if the tokens which start in `start..end` had switched none,
    /// or nothing if no text has switched since `start`.
    pub fn discard(&mut self, stacks: &mut ModeStacks, start: usize, end: usize) -> Option<Modes> {
        let first = self.entries.partition_point(|it| it.position < start);
        let entries = self.entries.split_off(first);
        let mut modes = entries.first()?.before;
        for entry in entries {
            let counts = match (entry.is_skipped, entry.switch) {
                (false, _) => entry.position >= end,
                // It closes nothing now if a discarded token had opened its mode.
                (true, Switch::Pop) => {
                    let opened_at = |modes| stacks.innermost(modes).map(|it| it.opened_at);
                    opened_at(entry.before) == opened_at(modes)
                }
                (true, _) => true,
            };
            if counts {
                self.record(entry.position, entry.switch, modes, entry.is_skipped);
                modes = stacks.switched(modes, entry.switch, entry.position);
            }
        }
        Some(modes)
    }
}
