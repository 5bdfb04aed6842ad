//! The driver's stack of states, and how the engine is kept in sync with it.
//!
//! The engine is updated only when the driver has a question for it, and copies only the states
//! that changed since the last one. To find those, an update sets a flag in each slot that it
//! copies. A push clears the flag just by overwriting the slot, so the hot loop pays nothing.
//!
//! ```text
//! after a question         0*  3*  7*  9*      * is the flag
//! two pops, two pushes     0*  3*  5   8
//! at the next question     the engine keeps 0 and 3, and copies 5 and 8
//! ```

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use crate::engine::{Branch, Engine};
use crate::tables::{Shape, State, Table, Terminal};

/// A state in the low bits, and the flag [`SEEN`] above them.
type Slot = u64;

/// Marks a slot that the engine has copied. The marked slots are always a prefix of the stack,
/// because no slot is written while one above it is in use.
const SEEN: Slot = 1 << State::BITS;

/// The engine, created on first use. It is stored outside the parser, so that the parser's fields
/// can stay in registers.
pub(super) type LazyEngine = Option<Box<Engine>>;

/// The stack of states. The top state is a separate field, so that it can live in a register.
///
/// Popping only lowers `depth`. The popped states stay in their slots, for [`History`] to restore.
pub(super) struct States {
    slots: Vec<Slot>,
    /// The number of symbols on the stack.
    pub depth: usize,
    pub top: State,
}

impl States {
    #[inline(always)]
    pub fn new(start: State) -> Self {
        Self {
            // Not zeros: `calloc` is far slower than `malloc` for a small block.
            slots: vec![Slot::MAX; 32],
            depth: 0,
            top: start,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, state: State) {
        if self.depth < self.slots.len() {
            self.slots[self.depth] = self.top as Slot;
        } else {
            // By value: a reference would force every field into memory.
            self.slots = doubled(core::mem::take(&mut self.slots), self.top);
        }
        self.depth += 1;
        self.top = state;
    }

    pub fn pop(&mut self) {
        self.depth -= 1;
        self.top = self.slots[self.depth] as State;
    }

    #[inline(always)]
    pub fn reduce(&mut self, table: &Table<'_>, shape: Shape) {
        if shape.pops == 0 {
            self.push(table.goto(self.top, shape.rule));
        } else {
            self.depth -= shape.pops as usize - 1;
            self.top = table.goto(self.slots[self.depth - 1] as State, shape.rule);
        }
    }

    #[inline(always)]
    pub fn view<'a>(
        &'a mut self,
        table: &'static Table<'static>,
        lazy_engine: &'a mut LazyEngine,
    ) -> Stack<'a> {
        Stack {
            table,
            slots: &mut self.slots,
            depth: self.depth,
            top: self.top,
            lazy_engine,
            is_synced: false,
            branch: None,
        }
    }
}

#[cold]
fn doubled(mut slots: Vec<Slot>, filler: State) -> Vec<Slot> {
    slots.resize(slots.len() * 2, filler.into());
    slots
}

/// Enough to restore the stack as it stood before the lookahead caused any reduction.
pub(super) struct History {
    depth: usize,
    top: State,
    /// The old contents of overwritten slots. Between two shifts, only an empty reduction writes
    /// one.
    overwritten: Vec<(usize, Slot)>,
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

    /// Returns the terminals that the marked stack would have accepted.
    #[inline(always)]
    pub fn expected(&mut self, stack: Stack<'_>) -> Vec<String> {
        let marked = Stack {
            depth: self.depth,
            top: self.top,
            ..stack
        };
        expected_at(marked, &mut self.overwritten)
    }
}

/// Restores the marked stack to ask the engine, and then undoes that, because recovery continues
/// from the current stack.
#[cold]
fn expected_at(mut marked: Stack<'_>, overwritten: &mut [(usize, Slot)]) -> Vec<String> {
    for (index, slot) in overwritten.iter_mut().rev() {
        core::mem::swap(&mut marked.slots[*index], slot);
    }
    let expected = marked.engine().expected();
    for (index, slot) in overwritten {
        core::mem::swap(&mut marked.slots[*index], slot);
    }
    expected.into_iter().map(ToString::to_string).collect()
}

/// A borrowed view of the driver's stack, through which a source can query the engine.
pub struct Stack<'a> {
    pub(super) table: &'static Table<'static>,
    slots: &'a mut [Slot],
    depth: usize,
    top: State,
    lazy_engine: &'a mut LazyEngine,
    is_synced: bool,
    /// Within a fork, the branch that the engine has reached ahead of the driver.
    branch: Option<&'a Branch>,
}

impl Stack<'_> {
    /// Copies the view field by field. If the view itself were passed to a cold call, the optimiser
    /// would write it to memory where it is created, for every token.
    #[inline(always)]
    pub(super) fn for_cold_call(self) -> Self {
        Self {
            depth: core::hint::black_box(self.depth),
            ..self
        }
    }

    /// Returns a view whose queries are about `branch` instead of the driver's stack.
    pub(super) fn on_branch<'b>(&'b mut self, branch: &'b Branch) -> Stack<'b> {
        Stack {
            slots: self.slots,
            lazy_engine: self.lazy_engine,
            branch: Some(branch),
            ..*self
        }
    }

    pub(super) fn accepts(&mut self, terminal: Terminal) -> bool {
        let branch = self.branch.copied();
        let engine = self.engine();
        engine.accepts(branch.unwrap_or(engine.current()), terminal)
    }

    /// Returns the engine, in sync with this stack.
    pub(super) fn engine(&mut self) -> &mut Engine {
        let new = || Box::new(Engine::new(self.table, self.top));
        let engine = self.lazy_engine.get_or_insert_with(new);
        if !core::mem::replace(&mut self.is_synced, true) {
            let slots = &mut self.slots[..self.depth];
            let last_seen = slots.iter().rposition(|slot| slot & SEEN != 0);
            let kept = last_seen.map_or(0, |index| index + 1);
            let fresh = slots[kept..].iter_mut().map(|slot| {
                *slot |= SEEN;
                *slot as State
            });
            engine.follow(kept, fresh.chain([self.top]));
        }
        engine
    }
}
