//! The repaired tokens as a [`Source`] for the driver.

use alloc::vec::Vec;
use core::ops::Range;

use super::input::Input;
use super::{DriverToken, Repair};
use crate::driver::{ErrorOf, Source, Stack};
use crate::tables::{END, Terminal, corrupt};

pub struct RepairedSource<'a, I: Input> {
    repair: &'a mut Repair<I>,
    start: I::Location,
    end: I::Location,
    token: Option<I::Token>,
}

/// Mirrors the symbols on the driver's stack, so that a failing action's error gets a span.
pub(super) struct Symbols<L> {
    /// Each symbol's span, and whether it holds a token that repair guessed.
    stack: Vec<(Range<L>, bool)>,
    is_lookahead_made_up: bool,
}

impl<L> Default for Symbols<L> {
    fn default() -> Self {
        let (stack, is_lookahead_made_up) = (Vec::new(), false);
        Self {
            stack,
            is_lookahead_made_up,
        }
    }
}

impl<L> Symbols<L> {
    /// The span of the symbol whose action failed. Returns `None` if it holds a guessed token, as
    /// the error is then not the writer's fault.
    pub fn last_written(&mut self) -> Option<Range<L>> {
        Some(self.stack.pop().filter(|it| !it.1)?.0)
    }
}

impl<'a, I: Input> RepairedSource<'a, I> {
    pub(super) fn new(repair: &'a mut Repair<I>) -> Self {
        Self {
            repair,
            start: I::Location::default(),
            end: I::Location::default(),
            token: None,
        }
    }
}

impl<I: Input> Source for RepairedSource<'_, I> {
    type Location = I::Location;
    type Token = I::Token;
    type Error = I::Error;
    type Saved = (I::Location, Option<I::Token>, I::Location, bool);

    const IS_REPAIRED: bool = true;

    fn next(&mut self, _: Stack<'_>) -> Terminal {
        while !self.repair.is_over {
            if let Some(DriverToken {
                terminal,
                triple,
                is_made_up,
            }) = self.repair.advance()
            {
                self.repair.symbols.is_lookahead_made_up = is_made_up;
                (self.start, self.token, self.end) = (triple.0, Some(triple.1), triple.2);
                return terminal;
            }
        }
        self.start = self.end.clone();
        END
    }

    #[inline]
    fn join(&mut self, kept: usize, takes_lookahead: bool) {
        let Symbols {
            stack,
            is_lookahead_made_up,
        } = &mut self.repair.symbols;
        if takes_lookahead {
            stack.push((self.start.clone()..self.end.clone(), *is_lookahead_made_up));
        } else if stack.len() == kept {
            stack.push((self.start.clone()..self.start.clone(), false));
        }
        while stack.len() > kept + 1
            && let Some((span, is_made_up)) = stack.pop()
            && let Some(below) = stack.last_mut()
        {
            (below.0.end, below.1) = (span.end, below.1 | is_made_up);
        }
    }

    fn start(&self) -> I::Location {
        self.start.clone()
    }

    fn end(&self) -> I::Location {
        self.end.clone()
    }

    fn take(&mut self) -> I::Token {
        self.token.take().unwrap_or_else(|| corrupt())
    }

    fn save(&mut self) -> Self::Saved {
        (
            self.start.clone(),
            self.token.take(),
            self.end.clone(),
            self.repair.symbols.is_lookahead_made_up,
        )
    }

    fn restore(&mut self, saved: Self::Saved) {
        (
            self.start,
            self.token,
            self.end,
            self.repair.symbols.is_lookahead_made_up,
        ) = saved;
    }

    fn peek<R>(&self, look: impl FnOnce(&I::Token) -> R) -> R {
        look(self.token.as_ref().unwrap_or_else(|| corrupt()))
    }

    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        None
    }
}
