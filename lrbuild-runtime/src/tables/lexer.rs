//! The lexer's DFA over bytes, and how it is encoded.
//!
//! A state has four rows of transitions, one for each quarter of the byte values, and equal rows
//! are stored once. This saves space because most states use only one quarter: the letters, or the
//! continuation bytes of UTF-8. For example, `x` is byte 120 and lies in quarter 1:
//!
//! ```text
//! next(state, b'x') = cells[rows[4 * state + 1] + columns[120]]
//! ```

use super::{Cells, KindId, Terminal, WHITESPACE};

/// The state from which no pattern can match.
pub const DEAD: u32 = 0;

pub struct LexerTable<'t> {
    /// Each byte's column within the row for its quarter.
    pub columns: &'t [u8; 256],
    /// Four offsets into `cells` for each state.
    pub rows: Cells<'t>,
    pub cells: Cells<'t>,
    /// For each state, where its list starts in `candidates`, or 0 if nothing matches there.
    pub matches: Cells<'t>,
    /// Lists of indices into `patterns`, plus one: the best first, and a 0 after the last.
    pub candidates: Cells<'t>,
    pub patterns: &'t [Pattern],
    pub modes: &'t [Mode<'t>],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// `None` if the text is skipped.
    pub terminal: Option<Terminal>,
    pub switch: Switch,
    /// Whether the pattern matches only where the parser can accept its terminal.
    pub contextual: bool,
    /// The number of the pattern's `#[scan]` hook, for the generated function that calls the hooks.
    pub hook: Option<u32>,
    /// If the text is skipped, its kind in a tree.
    pub trivia: KindId,
    /// Whether layout ignores the line breaks in this skipped text.
    pub continues_line: bool,
}

impl Pattern {
    pub const SKIP: Self = Self {
        terminal: None,
        switch: Switch::Stay,
        contextual: false,
        hook: None,
        trivia: WHITESPACE,
        continues_line: false,
    };

    pub const fn token(terminal: Terminal) -> Self {
        Self {
            terminal: Some(terminal),
            ..Self::SKIP
        }
    }

    /// Whether the pattern skips its text, with no mode switch and no hook.
    pub(crate) fn only_skips(&self) -> bool {
        self.terminal.is_none() && self.switch == Switch::Stay && self.hook.is_none()
    }
}

/// What a match does to the stack of lexer modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    Stay,
    Push(u32),
    Pop,
    /// Pops and pushes at once.
    Replace(u32),
}

pub struct Mode<'t> {
    pub start: u32,
    /// The patterns that leave the mode, as the grammar spells them.
    pub closers: &'t [&'t str],
}

impl LexerTable<'_> {
    #[inline(always)]
    pub(crate) fn next(&self, state: u32, byte: u8) -> u32 {
        let row = self.rows.get(state as usize * 4 + byte as usize / 64);
        self.cells
            .get(row as usize + self.columns[byte as usize] as usize)
    }

    pub(crate) fn state_after(&self, mode: u32, text: &str) -> u32 {
        let start = self.modes[mode as usize].start;
        text.bytes()
            .fold(start, |state, byte| self.next(state, byte))
    }

    /// The patterns that match in `state`, the best first.
    pub(crate) fn matching(&self, state: u32) -> impl Iterator<Item = &Pattern> {
        (self.matches.get(state as usize)..).map_while(|place| self.candidate(place))
    }

    /// Returns the pattern at an index of `candidates`, or `None` at the end of a list.
    #[inline(always)]
    pub(crate) fn candidate(&self, place: u32) -> Option<&Pattern> {
        match self.candidates.get(place as usize) {
            0 => None,
            number => Some(&self.patterns[number as usize - 1]),
        }
    }
}
