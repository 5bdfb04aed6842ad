//! Stacks of open lexer modes, as linked lists in one arena.
//!
//! Stacks share their tails, so a stack is just an index, and a cursor can copy it. In `"a${b}c"`:
//!
//! ```text
//! text   switch        stack
//! "      push string   1 = string on 0
//! ${     push main     2 = main on 1
//! }      pop           1
//! "      pop           0
//! ```

use alloc::vec::Vec;

use crate::tables::Switch;

/// A stack of open modes, as an index into a [`ModeStacks`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Modes {
    index: u32,
    /// Whether a pushed mode is open. If not, the stack holds at most a mode that has replaced
    /// `main`, and the input may end.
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

    /// Returns the mode in which the lexer reads: mode 0, `main`, if the stack is empty.
    #[inline]
    pub fn current(&self, modes: Modes) -> u32 {
        self.top(modes).map_or(0, |open| open.mode)
    }

    /// Returns the stack after the text at `position` has applied `switch`.
    pub fn switched(&mut self, modes: Modes, switch: Switch, position: usize) -> Modes {
        let (mode, opened_at, outer, is_open) = match (switch, self.innermost(modes)) {
            // A pop with no open mode does nothing: the parser decides whether the token is wrong.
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

/// A log of mode switches, so that recovery with `!` can undo those of discarded tokens.
///
/// The parser never sees the end of a block whose opener it has discarded, so that mode must not
/// stay open. Recovery does not discard skipped text, so the switches of skipped text still count.
pub struct SwitchLog {
    entries: Vec<LoggedSwitch>,
    /// Switches before this position are logged already. Skipped text may be read twice.
    logged_up_to: usize,
}

#[derive(Clone, Copy)]
struct LoggedSwitch {
    position: usize,
    switch: Switch,
    before: Modes,
    is_skipped: bool,
}

impl SwitchLog {
    pub const EMPTY: Self = Self {
        entries: Vec::new(),
        logged_up_to: 0,
    };

    pub fn record(&mut self, position: usize, switch: Switch, before: Modes, is_skipped: bool) {
        let is_skipped_opener =
            |it: &LoggedSwitch| it.is_skipped && matches!(it.switch, Switch::Push(_));
        if switch == Switch::Stay || position < self.logged_up_to {
            return;
        }
        self.logged_up_to = position + 1;
        match switch {
            // A skipped push and its pop, as in a comment, cancel out and need no replay.
            Switch::Pop if is_skipped && self.entries.last().is_some_and(is_skipped_opener) => {
                self.entries.pop();
            }
            _ => self.entries.push(LoggedSwitch {
                position,
                switch,
                before,
                is_skipped,
            }),
        }
    }

    /// Returns the modes that would be open had the tokens that start in `start..end` made no
    /// switches. Returns `None` if no text has switched modes since `start`.
    pub fn discard(&mut self, stacks: &mut ModeStacks, start: usize, end: usize) -> Option<Modes> {
        let first = self.entries.partition_point(|it| it.position < start);
        let entries = self.entries.split_off(first);
        let mut modes = entries.first()?.before;
        // The switches that still count are logged again, as a later recovery may discard them.
        let logged_up_to = core::mem::replace(&mut self.logged_up_to, start);
        for entry in entries {
            let counts = match (entry.is_skipped, entry.switch) {
                (false, _) => entry.position >= end,
                // A skipped pop no longer applies if a discarded token had opened its mode.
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
        self.logged_up_to = logged_up_to;
        Some(modes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_switch_that_survives_one_recovery_can_be_undone_by_the_next() {
        let (mut stacks, mut log, mut modes) = (ModeStacks::EMPTY, SwitchLog::EMPTY, Modes::NONE);
        for position in [0, 5] {
            log.record(position, Switch::Push(1), modes, false);
            modes = stacks.switched(modes, Switch::Push(1), position);
        }
        let after_first = log.discard(&mut stacks, 0, 1).unwrap();
        assert_eq!(
            stacks.innermost(after_first).map(|it| it.opened_at),
            Some(5)
        );
        assert_eq!(log.discard(&mut stacks, 5, 6), Some(Modes::NONE));
    }
}
