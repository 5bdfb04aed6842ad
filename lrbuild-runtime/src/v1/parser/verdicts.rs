//! Says whether the parser can accept a terminal, in constant time when amortised.
//!
//! The answer can take a reduction for each state on the stack, and right recursion makes that as
//! deep as the input is long. So a trial that goes far down notes its verdict at each depth, and
//! the next one stops there. A verdict holds for as long as the states below it stay.

use alloc::vec::Vec;

use super::{Stack, State, Terminal};

/// A trial that pops fewer states than this notes nothing.
const SHALLOW: usize = 32;

pub(crate) struct Verdicts {
    by_depth: Vec<Vec<Verdict>>,
}

struct Verdict {
    top: State,
    terminal: Terminal,
    is_accepted: bool,
}

impl Verdicts {
    #[inline]
    pub const fn new() -> Self {
        Self {
            by_depth: Vec::new(),
        }
    }

    /// Unless it is, each change to the stack must be announced to [`Self::before_taking`].
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.by_depth.is_empty()
    }

    pub fn accepts(&mut self, stack: Stack<'_>, terminal: Terminal) -> bool {
        let (mut fork, mut passed) = (stack.fork(), Vec::new());
        let height = fork.shared_depth();
        let is_accepted = loop {
            if let Some(is_accepted) = fork.step(terminal) {
                break is_accepted;
            }
            let depth = fork.shared_depth();
            if let Some(top) = fork.only_own_state().filter(|_| depth + SHALLOW <= height) {
                let mut known = self.by_depth.get(depth).into_iter().flatten();
                match known.find(|it| (it.top, it.terminal) == (top, terminal)) {
                    Some(verdict) => break verdict.is_accepted,
                    None => passed.push((depth, top)),
                }
            }
        };
        for (depth, top) in passed {
            if depth >= self.by_depth.len() {
                self.by_depth.resize_with(depth + 1, Vec::new);
            }
            self.by_depth[depth].push(Verdict {
                top,
                terminal,
                is_accepted,
            });
        }
        is_accepted
    }

    /// Forgets what will no longer hold once the parser has taken `terminal`, or recovered from it.
    pub fn before_taking(&mut self, stack: Stack<'_>, terminal: Terminal) {
        if !self.is_empty() {
            let mut fork = stack.fork();
            let stays_deep = fork.feed(terminal) && fork.shared_depth() >= SHALLOW;
            let kept = if stays_deep {
                fork.shared_depth() + 1
            } else {
                0
            };
            self.by_depth.truncate(kept);
        }
    }
}
