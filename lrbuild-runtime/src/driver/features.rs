//! What generated code brings to the built-in lexer, so that a grammar pays only for what it uses.

use super::Scanned;
use crate::tables::{LineRules, Terminal};

pub trait Fast {
    /// Whether the scanner reports comments, for a tree.
    const KEEPS: bool = false;

    /// Takes the bytes, a position and the mode.
    fn scan(&self, bytes: &[u8], position: usize, mode: u32) -> Scanned;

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

/// The scanner, a function that gives the layout, and one that reclassifies tokens. As functions
/// they take no room, and the optimiser sees through them.
pub struct Features<S, L, C, const KEEPS: bool>(S, L, C);

impl<S, L, C, const KEEPS: bool> Features<S, L, C, KEEPS>
where
    S: Fn(&[u8], usize, u32) -> Scanned,
    L: Fn() -> Option<&'static LineRules>,
    C: Fn(Terminal, &str, usize, usize) -> Terminal,
{
    #[inline(always)]
    pub fn new(scan: S, layout: L, classify: C) -> Self {
        Self(scan, layout, classify)
    }
}

impl<S, L, C, const KEEPS: bool> Fast for Features<S, L, C, KEEPS>
where
    S: Fn(&[u8], usize, u32) -> Scanned,
    L: Fn() -> Option<&'static LineRules>,
    C: Fn(Terminal, &str, usize, usize) -> Terminal,
{
    const KEEPS: bool = KEEPS;

    #[inline(always)]
    fn scan(&self, bytes: &[u8], position: usize, mode: u32) -> Scanned {
        self.0(bytes, position, mode)
    }

    #[inline(always)]
    fn layout(&self) -> Option<&'static LineRules> {
        self.1()
    }

    #[inline(always)]
    fn classify(&self, terminal: Terminal, input: &str, start: usize, end: usize) -> Terminal {
        self.2(terminal, input, start, end)
    }
}
