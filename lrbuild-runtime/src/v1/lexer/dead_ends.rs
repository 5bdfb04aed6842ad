//! Keeps longest match linear, after Reps, "Maximal-munch tokenization in linear time" (1998).
//!
//! A scan that runs far past its last match notes the states that it was in. A later scan that
//! is in the same state at the same place will fail in the same way, and stops there. Unlike the
//! paper, only every [`SPACING`]th place is noted, and only once a scan has failed.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::v1::Terminal;

pub(super) const SPACING: usize = 16;

pub(super) struct DeadEnds {
    /// The dead ends at each multiple of [`SPACING`], from the `first`th on.
    checkpoints: VecDeque<Vec<DeadEnd>>,
    first: usize,
    /// Sets of contextual terminals.
    contexts: Vec<Vec<Terminal>>,
}

struct DeadEnd {
    state: u32,
    /// It is a dead end only while the parser refuses all of these.
    context: Context,
}

#[derive(Clone, Copy)]
pub(super) struct Context(u32);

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

    #[inline(always)]
    pub fn contains(
        &self,
        position: usize,
        state: u32,
        allows: &mut impl FnMut(Terminal) -> bool,
    ) -> bool {
        if position >= self.horizon() || !position.is_multiple_of(SPACING) {
            return false;
        }
        let checkpoint = self
            .checkpoints
            .get((position / SPACING).wrapping_sub(self.first));
        checkpoint.into_iter().flatten().any(|dead_end| {
            let context = &self.contexts[dead_end.context.0 as usize];
            dead_end.state == state && !context.iter().any(|&terminal| allows(terminal))
        })
    }

    pub fn context(&mut self, rejected: &[Terminal]) -> Context {
        let known = self.contexts.iter().position(|it| it == rejected);
        Context(known.unwrap_or_else(|| {
            self.contexts.push(rejected.to_vec());
            self.contexts.len() - 1
        }) as u32)
    }

    pub fn insert(&mut self, position: usize, state: u32, context: Context) {
        if position.is_multiple_of(SPACING)
            && let Some(index) = (position / SPACING).checked_sub(self.first)
        {
            if index >= self.checkpoints.len() {
                self.checkpoints.resize_with(index + 1, Vec::new);
            }
            self.checkpoints[index].push(DeadEnd { state, context });
        }
    }

    pub fn forget_before(&mut self, position: usize) {
        let passed = (position / SPACING).saturating_sub(self.first);
        self.checkpoints.drain(..passed.min(self.checkpoints.len()));
        self.first += passed;
    }
}
