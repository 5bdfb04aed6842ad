//! The LR parse table, and how it is encoded.
//!
//! An action is a number, whose range tells its meaning:
//!
//! | From | Meaning |
//! |---|---|
//! | 0 | A syntax error. |
//! | 1 | Accept. |
//! | 2 | A *fused* reduction: a shift and a reduction in one, with the lookahead as last symbol. |
//! | `first_plain` | A plain reduction, which leaves the lookahead in the input. |
//! | `first_shift` | Shift, and go to the state `action - first_shift`. |
//!
//! For `List = { "x", List "," "x" }` with an action on each alternative, `first_plain` is 2,
//! `first_shift` is 4, and the dense table starts like this:
//!
//! ```text
//! state   $  ","  "x"  invalid  List
//!     0   0    0    9        0    10    on "x" shift to state 5; on List go to state 10
//!     5   2    2    0        0     0    reduce by List = "x"
//!    10   1   19    0        0     0    accept, or on "," shift to state 15
//! ```
//!
//! The last numbers in the range of reductions may be forks. The shape of a fork has [`FORK`] in
//! place of `pops`, and an index into `shapes` in place of the rule. At that index stands the
//! number of the fork's actions, followed by the actions. In a table with forks, `shapes` also
//! holds the rank and the order of each reduction, right after the shapes themselves.
//!
//! Lookaheads are exact in both encodings: no default reduction hides an error.

use super::Cells;

pub type State = u32;
pub type Action = u32;
/// An index into [`Table::terminals`], or [`Table::invalid`].
pub type Terminal = u32;

pub const END: Terminal = 0;

pub const ERROR: Action = 0;
pub const ACCEPT: Action = 1;
pub const FIRST_REDUCTION: Action = 2;

/// Marks the shape of a fork, in place of `pops`.
const FORK: u32 = u32::MAX;

pub struct Table<'t> {
    /// The name of each terminal, as the grammar spells it.
    pub terminals: &'t [&'t str],
    /// The terminal `!`, if the grammar recovers from errors.
    pub recovery: Option<Terminal>,
    pub first_plain: Action,
    pub first_shift: Action,
    /// `pops` and `rule` of each reduction's [`Shape`].
    pub shapes: Cells<'t>,
    pub layout: Layout<'t>,
}

/// How the rows of the table are stored. This is unrelated to the lexer's layout.
pub enum Layout<'t> {
    /// A state is the offset of its row, which has a cell for each terminal and then each rule.
    Dense { width: u32, cells: Cells<'t> },
    /// A state is an index into the first four arrays.
    ///
    /// A state's row of `kinds` has two bits for each terminal: 0 for an error, 1 for the state's
    /// most common action, 2 for the terminal's most common action, and 3 for an action in `cells`.
    /// The rows in `cells` overlap (row displacement), and each starts at its base minus `bias`.
    /// They need no check array: `kinds` tells which actions exist, and a parser never asks for a
    /// goto that does not.
    Packed {
        kind_rows: Cells<'t>,
        state_actions: Cells<'t>,
        action_bases: Cells<'t>,
        goto_bases: Cells<'t>,
        terminal_actions: Cells<'t>,
        kinds: &'t [u8],
        cells: Cells<'t>,
        bias: u32,
    },
}

/// What a reduction does to the stack of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The number of symbols that it takes off the stack. The lookahead of a fused reduction does
    /// not count, as it was never pushed.
    pub pops: u32,
    pub rule: u32,
    pub fused: bool,
}

impl Shape {
    #[inline(always)]
    pub const fn plain(pops: u32, rule: u32) -> Self {
        Self {
            pops,
            rule,
            fused: false,
        }
    }

    #[inline(always)]
    pub const fn fused(pops: u32, rule: u32) -> Self {
        Self {
            pops,
            rule,
            fused: true,
        }
    }
}

/// A decoded action, for code off the hot path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Error,
    Accept,
    Reduce(Shape),
    Shift(State),
    Fork,
}

impl Table<'_> {
    pub(crate) const EMPTY: Self = Self {
        terminals: &[],
        recovery: None,
        first_plain: FIRST_REDUCTION,
        first_shift: FIRST_REDUCTION,
        shapes: Cells::U8(&[]),
        layout: Layout::Dense {
            width: 0,
            cells: Cells::U8(&[]),
        },
    };

    /// The terminal for input that matches no terminal of the grammar. It is an error in every
    /// state.
    #[inline(always)]
    pub const fn invalid(&self) -> Terminal {
        self.terminals.len() as Terminal
    }

    /// The terminals that an input can hold: all but the end of input and `!`.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Terminal> + use<> {
        let recovery = self.recovery;
        (END + 1..self.invalid()).filter(move |&terminal| Some(terminal) != recovery)
    }

    #[inline(always)]
    pub fn action(&self, state: State, terminal: Terminal) -> Action {
        let (state, terminal) = (state as usize, terminal as usize);
        match &self.layout {
            Layout::Dense { cells, .. } => cells.get(state + terminal),
            Layout::Packed {
                kind_rows,
                state_actions,
                action_bases,
                terminal_actions,
                kinds,
                cells,
                bias,
                ..
            } => {
                let row = kind_rows.get(state) as usize * (self.terminals.len() / 4 + 1);
                match kinds[row + terminal / 4] >> (terminal % 4 * 2) & 3 {
                    0 => ERROR,
                    1 => state_actions.get(state),
                    2 => terminal_actions.get(terminal),
                    _ => cells.get(action_bases.get(state) as usize + terminal - *bias as usize),
                }
            }
        }
    }

    #[inline(always)]
    pub fn goto(&self, state: State, rule: u32) -> State {
        let (state, rule) = (state as usize, rule as usize);
        match &self.layout {
            Layout::Dense { cells, .. } => cells.get(state + self.terminals.len() + 1 + rule),
            Layout::Packed {
                goto_bases,
                cells,
                bias,
                ..
            } => cells.get(goto_bases.get(state) as usize + rule - *bias as usize),
        }
    }

    #[inline(always)]
    pub fn shape(&self, reduction: Action) -> Shape {
        let index = (reduction - FIRST_REDUCTION) as usize * 2;
        Shape {
            pops: self.shapes.get(index),
            rule: self.shapes.get(index + 1),
            fused: reduction < self.first_plain,
        }
    }

    #[inline(always)]
    pub fn next_move(&self, state: State, terminal: Terminal) -> Move {
        self.decode(self.action(state, terminal))
    }

    #[inline(always)]
    pub(crate) fn decode(&self, action: Action) -> Move {
        match action {
            ERROR => Move::Error,
            ACCEPT => Move::Accept,
            shift if shift >= self.first_shift => Move::Shift(shift - self.first_shift),
            reduction => match self.shape(reduction) {
                Shape { pops: FORK, .. } => Move::Fork,
                shape => Move::Reduce(shape),
            },
        }
    }

    /// Returns the single action of a cell, or all its actions if it is a fork.
    #[inline]
    pub(crate) fn actions(
        &self,
        state: State,
        terminal: Terminal,
    ) -> impl ExactSizeIterator<Item = Action> {
        let action = self.action(state, terminal);
        let fork = (self.decode(action) == Move::Fork).then(|| self.shape(action).rule as usize);
        let places = fork.map_or(0..1, |it| it + 1..it + 1 + self.shapes.get(it) as usize);
        places.map(move |place| fork.map_or(action, |_| self.shapes.get(place)))
    }

    /// Returns the rank of a reduction's `#[fork]`, and the position of its alternative in the
    /// grammar. Both are 0 for other actions.
    pub(crate) fn rank_and_order(&self, action: Action) -> (u32, u32) {
        if !(FIRST_REDUCTION..self.first_shift).contains(&action) {
            return (0, 0);
        }
        let index = 2 * (self.first_shift + action - 2 * FIRST_REDUCTION) as usize;
        (self.shapes.get(index), self.shapes.get(index + 1))
    }

    /// Returns the index of a state, counted from 0. In a dense table a `State` is a row offset.
    pub fn ordinal(&self, state: State) -> usize {
        match self.layout {
            Layout::Dense { width, .. } => (state / width) as usize,
            Layout::Packed { .. } => state as usize,
        }
    }
}
