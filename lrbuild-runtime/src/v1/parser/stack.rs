//! The stack of states, and ways to try terminals on it without changing it.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::{END, Move, Shape, State, Table, Terminal};

/// The driver's stack. The top state is kept apart, so that it can live in a register.
///
/// Popping only lowers `depth`, and so leaves the popped states for [`History`] to bring back.
pub(super) struct States {
    slots: Vec<State>,
    pub depth: usize,
    pub top: State,
}

impl States {
    #[inline(always)]
    pub fn new(start: State) -> Self {
        Self {
            // Not zeros: `calloc` is far slower than `malloc` for a small block.
            slots: vec![State::MAX; 32],
            depth: 0,
            top: start,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, state: State) {
        if self.depth < self.slots.len() {
            self.slots[self.depth] = self.top;
        } else {
            // By value: a reference would force every field into memory.
            self.slots = doubled(core::mem::take(&mut self.slots), self.top);
        }
        self.depth += 1;
        self.top = state;
    }

    pub fn pop(&mut self) {
        self.depth -= 1;
        self.top = self.slots[self.depth];
    }

    #[inline(always)]
    pub fn reduce(&mut self, table: &Table<'_>, shape: Shape) {
        if shape.pops == 0 {
            self.push(table.goto(self.top, shape.rule));
        } else {
            self.depth -= shape.pops as usize - 1;
            self.top = table.goto(self.slots[self.depth - 1], shape.rule);
        }
    }

    #[inline(always)]
    pub fn view<'a>(&'a self, table: &'a Table<'a>) -> Stack<'a> {
        Stack {
            table,
            slots: &self.slots,
            depth: self.depth,
            top: self.top,
        }
    }
}

#[cold]
fn doubled(mut slots: Vec<State>, filler: State) -> Vec<State> {
    slots.resize(slots.len() * 2, filler);
    slots
}

/// Enough to restore the stack as it stood before the lookahead caused any reduction.
pub(super) struct History {
    depth: usize,
    top: State,
    /// Only an empty reduction writes a slot, and it notes here what the slot held.
    overwritten: Vec<(usize, State)>,
}

impl History {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            depth: 0,
            top: 0,
            overwritten: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn mark(&mut self, states: &States) {
        (self.depth, self.top) = (states.depth, states.top);
        self.overwritten.clear();
    }

    #[inline(always)]
    pub fn before_empty_reduction(&mut self, states: &States) {
        if states.depth < self.depth {
            self.overwritten
                .push((states.depth, states.slots[states.depth]));
        }
    }

    /// The terminals that the marked stack would have accepted.
    #[inline(always)]
    pub fn expected(&mut self, table: &Table<'_>, states: &mut States) -> Vec<String> {
        let (slots, overwritten) = (&mut states.slots[..], &mut self.overwritten[..]);
        expected_at(table, slots, self.depth, self.top, overwritten)
    }
}

/// Leaves `slots` as it found them, as recovery goes on from there.
#[cold]
fn expected_at(
    table: &Table<'_>,
    slots: &mut [State],
    depth: usize,
    top: State,
    overwritten: &mut [(usize, State)],
) -> Vec<String> {
    for (slot, state) in overwritten.iter_mut().rev() {
        core::mem::swap(&mut slots[*slot], state);
    }
    let expected = Stack {
        table,
        slots,
        depth,
        top,
    }
    .expected();
    for (slot, state) in overwritten {
        core::mem::swap(&mut slots[*slot], state);
    }
    expected
}

/// A view of the stack.
#[derive(Clone, Copy)]
pub struct Stack<'a> {
    table: &'a Table<'a>,
    slots: &'a [State],
    depth: usize,
    top: State,
}

impl<'a> Stack<'a> {
    pub(crate) fn start(table: &'a Table<'a>, top: State) -> Self {
        Self {
            table,
            slots: &[],
            depth: 0,
            top,
        }
    }

    /// A copy, field by field. Passing the view itself to a call would have it written to memory
    /// where it was made, for every token.
    #[inline(always)]
    pub(crate) fn for_cold_call(self) -> Self {
        Self {
            depth: core::hint::black_box(self.depth),
            ..self
        }
    }

    /// Whether the parser would go on to shift `terminal`, or to accept it as the end.
    pub(crate) fn accepts(self, terminal: Terminal) -> bool {
        self.fork().feed(terminal)
    }

    pub(crate) fn expected(self) -> Vec<String> {
        (END + 1..self.table.invalid())
            .filter(|&terminal| Some(terminal) != self.table.recovery && self.accepts(terminal))
            .map(|terminal| self.table.terminals[terminal as usize].to_string())
            .collect()
    }

    pub(crate) fn fork(self) -> Fork<'a> {
        Fork {
            table: self.table,
            shared: &self.slots[..self.depth],
            own: Vec::new(),
            top: self.top,
        }
    }

    /// This stack without its top state.
    pub(super) fn below(self) -> Option<Self> {
        let depth = self.depth.checked_sub(1)?;
        let top = self.slots[depth];
        Some(Self { depth, top, ..self })
    }

    pub(super) fn next_move(self, terminal: Terminal) -> Move {
        self.table.next_move(self.top, terminal)
    }
}

/// A parser without values, which starts from a stack that it does not copy.
#[derive(Clone)]
pub struct Fork<'a> {
    table: &'a Table<'a>,
    shared: &'a [State],
    own: Vec<State>,
    top: State,
}

impl Fork<'_> {
    /// Runs until `terminal` is consumed. If it cannot be, the fork is of no further use.
    pub(crate) fn feed(&mut self, terminal: Terminal) -> bool {
        loop {
            if let Some(is_consumed) = self.step(terminal) {
                return is_consumed;
            }
        }
    }

    /// Makes one move of [`Self::feed`], and gives its result if that was the last.
    pub(super) fn step(&mut self, terminal: Terminal) -> Option<bool> {
        match self.table.next_move(self.top, terminal) {
            Move::Error => Some(false),
            Move::Accept => Some(true),
            Move::Shift(state) => {
                self.push(state);
                Some(true)
            }
            Move::Reduce(shape) => {
                self.reduce(shape);
                shape.fused.then_some(true)
            }
        }
    }

    /// For a fork of [`Stack::start`], which shares nothing.
    pub(crate) fn view(&self) -> Stack<'_> {
        debug_assert!(self.shared.is_empty());
        Stack {
            table: self.table,
            slots: &self.own,
            depth: self.own.len(),
            top: self.top,
        }
    }

    /// How many of the states that it started from have never been popped.
    pub(super) fn shared_depth(&self) -> usize {
        self.shared.len()
    }

    /// The top state, if all below it are shared.
    pub(super) fn only_own_state(&self) -> Option<State> {
        self.own.is_empty().then_some(self.top)
    }

    fn push(&mut self, state: State) {
        self.own.push(self.top);
        self.top = state;
    }

    fn reduce(&mut self, shape: Shape) {
        let Some(pops) = (shape.pops as usize).checked_sub(1) else {
            return self.push(self.table.goto(self.top, shape.rule));
        };
        let own = pops.min(self.own.len());
        self.own.truncate(self.own.len() - own);
        self.shared = &self.shared[..self.shared.len() - (pops - own)];
        let exposed = self.own.last().or(self.shared.last());
        let exposed = exposed.unwrap_or_else(|| crate::v1::corrupt());
        self.top = self.table.goto(*exposed, shape.rule);
    }
}
