//! What generated code brings to the built-in lexer, so that a grammar pays only for what it uses.

use super::Scanned;
use crate::tables::{LineRules, State, Terminal};

pub trait Fast {
    /// Whether the scanner reports comments, for a tree.
    const KEEPS: bool = false;

    /// Takes the bytes, a position and the mode.
    fn scan(&self, bytes: &[u8], position: usize, mode: u32) -> Scanned;

    /// As `scan`, for a parser in `state`. It hands over to `scan` at whatever is unusual there.
    #[inline(always)]
    fn scan_in(&self, bytes: &[u8], position: usize, mode: u32, _state: State) -> Scanned {
        self.scan(bytes, position, mode)
    }

    #[inline(always)]
    fn layout(&self) -> Option<&'static LineRules> {
        None
    }

    /// The terminal of the token at a span, which the lexer took for `terminal`.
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
