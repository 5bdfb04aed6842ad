//! The interface of a generated scanner. Optional features are methods with defaults, so that a
//! grammar pays only for those that it uses.

use super::Scanned;
use crate::tables::{LineRules, State, Terminal};

/// The fast path of the built-in lexer, which generated code implements.
pub trait Fast {
    /// Whether the scanner reports comments, for a tree.
    const KEEPS: bool = false;

    /// Finds the next token from `position` in lexer mode `mode`, or returns `HAND_OVER`.
    fn scan(&self, bytes: &[u8], position: usize, mode: u32) -> Scanned;

    /// Like `scan`, but specialised for the tokens that are likely in the parser's `state`. It may
    /// hand over at any other, and the caller then tries `scan`.
    #[inline(always)]
    fn scan_in(&self, bytes: &[u8], position: usize, mode: u32, _state: State) -> Scanned {
        self.scan(bytes, position, mode)
    }

    #[inline(always)]
    fn layout(&self) -> Option<&'static LineRules> {
        None
    }

    /// Returns the final terminal of the token at a span, which the scanner matched as `terminal`.
    #[inline(always)]
    fn classify(&self, terminal: Terminal, _input: &str, _start: usize, _end: usize) -> Terminal {
        terminal
    }
}

impl<F: Fn(&[u8], usize, u32) -> Scanned> Fast for F {
    #[inline(always)]
    fn scan(&self, bytes: &[u8], position: usize, mode: u32) -> Scanned {
        self(bytes, position, mode)
    }
}

/// A scanner, and a function that reclassifies its tokens.
pub struct Classified<F, C>(F, C);

impl<F: Fast, C: Fn(Terminal, &str, usize, usize) -> Terminal> Classified<F, C> {
    #[inline(always)]
    pub fn new(fast: F, classify: C) -> Self {
        Self(fast, classify)
    }
}

impl<F: Fast, C: Fn(Terminal, &str, usize, usize) -> Terminal> Fast for Classified<F, C> {
    #[inline(always)]
    fn scan(&self, bytes: &[u8], position: usize, mode: u32) -> Scanned {
        self.0.scan(bytes, position, mode)
    }

    #[inline(always)]
    fn layout(&self) -> Option<&'static LineRules> {
        self.0.layout()
    }

    #[inline(always)]
    fn classify(&self, terminal: Terminal, input: &str, start: usize, end: usize) -> Terminal {
        self.1(terminal, input, start, end)
    }
}
