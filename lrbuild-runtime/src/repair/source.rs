//! The mended tokens as a [`Source`] for the driver.

use alloc::vec::Vec;

use super::input::Input;
use super::{Fed, Repair};
use crate::driver::{ErrorOf, Source, Stack};
use crate::tables::{END, Terminal, corrupt};

pub struct Mended<'a, I: Input> {
    repair: &'a mut Repair<I>,
    start: I::Location,
    end: I::Location,
    token: Option<I::Token>,
}

/// Follows the tokens whose meaning repair has made up, through the driver's reductions.
///
/// If an action fails on such a symbol, the writer is not to blame.
#[derive(Default)]
pub(super) struct MadeUp {
    is_lookahead: bool,
    /// The places on the stack of the symbols that hold one.
    places: Vec<usize>,
    /// Whether the symbol that the driver made last, or failed to make, holds one.
    pub is_last_symbol: bool,
}

impl<'a, I: Input> Mended<'a, I> {
    pub(super) fn new(repair: &'a mut Repair<I>) -> Self {
        Self {
            repair,
            start: I::Location::default(),
            end: I::Location::default(),
            token: None,
        }
    }
}

impl<I: Input> Source for Mended<'_, I> {
    type Location = I::Location;
    type Token = I::Token;
    type Error = I::Error;
    type Saved = (I::Location, Option<I::Token>, I::Location, bool);

    const IS_REPAIRED: bool = true;

    fn next(&mut self, _: Stack<'_>) -> Terminal {
        while !self.repair.is_over {
            if let Some(Fed {
                terminal,
                triple,
                is_made_up,
            }) = self.repair.advance()
            {
                self.repair.made_up.is_lookahead = is_made_up;
                (self.start, self.token, self.end) = (triple.0, Some(triple.1), triple.2);
                return terminal;
            }
        }
        self.start = self.end.clone();
        END
    }

    #[inline]
    fn join(&mut self, kept: usize, takes_lookahead: bool) {
        let made_up = &mut self.repair.made_up;
        made_up.is_last_symbol = takes_lookahead && made_up.is_lookahead;
        while made_up.places.pop_if(|place| *place >= kept).is_some() {
            made_up.is_last_symbol = true;
        }
        if made_up.is_last_symbol {
            made_up.places.push(kept);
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
            self.repair.made_up.is_lookahead,
        )
    }

    fn restore(&mut self, saved: Self::Saved) {
        (
            self.start,
            self.token,
            self.end,
            self.repair.made_up.is_lookahead,
        ) = saved;
    }

    fn peek<R>(&self, look: impl FnOnce(&I::Token) -> R) -> R {
        look(self.token.as_ref().unwrap_or_else(|| corrupt()))
    }

    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        None
    }
}
