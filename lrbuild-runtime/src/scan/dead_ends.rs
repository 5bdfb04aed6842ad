//! Keeps longest match linear, after Reps, "Maximal-munch tokenization in linear time" (1998).
//!
//! A scan that runs far past its last match records the DFA states that it passed through, as *dead
//! ends*. A later scan that reaches the same state at the same position would fail in the same way,
//! so it stops there. Unlike in the paper, only every [`SPACING`]th position is recorded, and only
//! after a scan has failed.
//!
//! Take the patterns `a` and `a+b`, and an input of 100 `a`s. The first scan reads all of them,
//! matches one, and records its state at the positions 16, 32, … 96. The second scan is in the same
//! state at position 16, and stops there instead of at 100.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::tables::Terminal;

pub(super) const SPACING: usize = 16;

pub(super) struct DeadEnds {
    /// For each multiple of [`SPACING`], from `first * SPACING` on, its dead ends sorted by state.
    checkpoints: VecDeque<Vec<DeadEnd>>,
    first: usize,
    /// The terminals of each [`Context`] other than [`Context::ANY`].
    contexts: Vec<Vec<Terminal>>,
}

#[derive(Clone, Copy)]
struct DeadEnd {
    state: u32,
    context: Context,
}

/// The condition of a dead end: a set of contextual terminals, one of which matches further on. The
/// dead end holds only while the parser refuses them all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Context(u32);

impl Context {
    /// No pattern matches further on, so the dead end always holds.
    pub const ANY: Self = Self(0);
}

impl DeadEnds {
    #[inline]
    pub const fn new() -> Self {
        Self {
            checkpoints: VecDeque::new(),
            first: 0,
            contexts: Vec::new(),
        }
    }

    /// Returns a position beyond which no dead end lies.
    #[inline]
    pub fn horizon(&self) -> usize {
        (self.first + self.checkpoints.len()) * SPACING
    }

    /// Looks for a dead end of `state` at `position` whose terminals are all refused, and returns
    /// its context.
    pub fn find(
        &self,
        position: usize,
        state: u32,
        mut is_refused: impl FnMut(Terminal) -> bool,
    ) -> Option<Context> {
        let index = (position / SPACING).checked_sub(self.first)?;
        let checkpoint = self.checkpoints.get(index)?;
        let first = checkpoint.partition_point(|it| it.state < state);
        let dead_ends = checkpoint[first..]
            .iter()
            .take_while(|it| it.state == state);
        dead_ends.map(|it| it.context).find(|&context| {
            let terminals = || self.contexts[context.0 as usize - 1].iter();
            context == Context::ANY || terminals().all(|&it| is_refused(it))
        })
    }

    pub fn context(&mut self, refused: &[Terminal]) -> Context {
        let known = self.contexts.iter().position(|it| it == refused);
        let index = known.unwrap_or_else(|| {
            self.contexts.push(refused.to_vec());
            self.contexts.len() - 1
        });
        Context(index as u32 + 1)
    }

    pub fn insert(&mut self, position: usize, state: u32, context: Context) {
        // Repair reads ahead and then goes back, to checkpoints that may have been dropped.
        while self.first > position / SPACING {
            self.checkpoints.push_front(Vec::new());
            self.first -= 1;
        }
        let index = position / SPACING - self.first;
        if index >= self.checkpoints.len() {
            self.checkpoints.resize_with(index + 1, Vec::new);
        }
        let checkpoint = &mut self.checkpoints[index];
        let place = checkpoint.partition_point(|it| it.state <= state);
        checkpoint.insert(place, DeadEnd { state, context });
    }

    pub fn forget_before(&mut self, position: usize) {
        let passed = (position / SPACING).saturating_sub(self.first);
        self.checkpoints.drain(..passed.min(self.checkpoints.len()));
        self.first += passed;
    }
}
