//! Keeps longest match linear, after Reps, "Maximal-munch tokenization in linear time" (1998).
//!
//! A scan that runs far past its last match notes the states that it was in. A later scan that
//! is in the same state at the same place will fail in the same way, and stops there. Unlike the
//! paper, only every [`SPACING`]th place is noted, and only once a scan has failed.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::tables::Terminal;

pub(super) const SPACING: usize = 16;

pub(super) struct DeadEnds {
    /// The dead ends at each multiple of [`SPACING`], from the `first`th on, in order of state.
    checkpoints: VecDeque<Vec<DeadEnd>>,
    first: usize,
    /// What each [`Context`] after [`Context::ANY`] stands for.
    contexts: Vec<Vec<Terminal>>,
}

#[derive(Clone, Copy)]
struct DeadEnd {
    state: u32,
    context: Context,
}

/// Some contextual terminals. One of them matches further on, so the way is a dead end only while
/// the parser refuses them all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Context(u32);

impl Context {
    /// Nothing at all matches further on.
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

    /// No dead end lies beyond this.
    #[inline]
    pub fn horizon(&self) -> usize {
        (self.first + self.checkpoints.len()) * SPACING
    }

    /// A context in which `state` leads nowhere from a checkpoint, and whose terminals `is_refused`.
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
        // Repair reads ahead, and then comes back to what has been forgotten.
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
