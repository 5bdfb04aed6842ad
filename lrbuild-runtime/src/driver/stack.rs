//! The driver's stack of states, and how the engine keeps up with it.
//!
//! The engine is brought up to date only when it is asked something, and copies only the states
//! that are new since. To tell which those are, it sets a flag in each slot that it has seen. A
//! push clears the flag merely by writing the slot, so the hot loop pays nothing for this.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use crate::engine::{Branch, Engine};
use crate::tables::{Shape, State, Table, Terminal};

/// A state, and above its bits the flag [`SEEN`].
type Slot = u64;

/// Within the stack, the slots with this flag are a prefix: no slot is written while one above it
/// is in use.
const SEEN: Slot = 1 << State::BITS;

/// The engine, once it has been needed. It lies apart from the parser, which can then stay in
/// registers.
pub(super) type Shadow = Option<Box<Engine>>;

/// The top state is kept apart, so that it can live in a register.
///
/// Popping only lowers `depth`, and so leaves the popped states for [`History`] to bring back.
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
        shadow: &'a mut Shadow,
    ) -> Stack<'a> {
        Stack {
            table,
            slots: &mut self.slots,
            depth: self.depth,
            top: self.top,
            shadow,
            is_followed: false,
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
    /// Only an empty reduction writes a slot, and it notes here what the slot held.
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

    /// The terminals that the marked stack would have accepted.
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

/// Leaves the states in the slots as it found them, as recovery goes on from there.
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

/// The driver's stack, lent out for questions.
pub struct Stack<'a> {
    pub(super) table: &'static Table<'static>,
    slots: &'a mut [Slot],
    depth: usize,
    top: State,
    shadow: &'a mut Shadow,
    is_followed: bool,
    /// How far the engine has got beyond the driver, within a fork.
    branch: Option<&'a Branch>,
}

impl Stack<'_> {
    /// A copy, field by field. Passing the view itself to a call would have it written to memory
    /// where it was made, for every token.
    #[inline(always)]
    pub(super) fn for_cold_call(self) -> Self {
        Self {
            depth: core::hint::black_box(self.depth),
            ..self
        }
    }

    /// The same view, whose questions are about a branch of its engine.
    pub(super) fn asking<'b>(&'b mut self, branch: &'b Branch) -> Stack<'b> {
        Stack {
            slots: self.slots,
            shadow: self.shadow,
            branch: Some(branch),
            ..*self
        }
    }

    pub(super) fn accepts(&mut self, terminal: Terminal) -> bool {
        let branch = self.branch.copied();
        let engine = self.engine();
        engine.accepts(branch.unwrap_or(engine.current()), terminal)
    }

    /// An engine with this stack.
    pub(super) fn engine(&mut self) -> &mut Engine {
        let new = || Box::new(Engine::new(self.table, self.top));
        let engine = self.shadow.get_or_insert_with(new);
        if !core::mem::replace(&mut self.is_followed, true) {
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
