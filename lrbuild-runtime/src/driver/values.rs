//! The stacks that run parallel to the states: one for each type of value, and one for locations.

use alloc::vec::Vec;

use crate::tables::corrupt;

/// The values of one type, in the order of their symbols on the parser's stack.
pub struct Values<T>(Vec<T>);

impl<T> Values<T> {
    pub const EMPTY: Self = Self(Vec::new());

    #[inline]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    #[inline]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some(value) => value,
            None => corrupt(),
        }
    }

    /// Like `push`, but out of line. Direct code calls it when it stops.
    #[cold]
    #[inline(never)]
    pub fn spill(&mut self, value: T) {
        self.0.push(value);
    }

    /// Moves the spilled values onto this stack. They were spilled innermost first, so this
    /// reverses them.
    #[inline(never)]
    pub fn unspill(&mut self, spilled: &mut Self) {
        while let Some(value) = spilled.0.pop() {
            self.0.push(value);
        }
    }

    #[inline]
    pub fn top(&mut self) -> &mut T {
        match self.0.last_mut() {
            Some(value) => value,
            None => corrupt(),
        }
    }
}

#[inline]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// The start and end of each symbol on the stack, if the grammar asks for any.
pub struct Spans<L>(Vec<(L, L)>);

impl<L: Clone> Spans<L> {
    pub(super) const EMPTY: Self = Self(Vec::new());

    /// The start of the symbol that has `above` others on top of it.
    #[inline]
    pub fn start(&self, above: usize) -> L {
        self.0[self.0.len() - 1 - above].0.clone()
    }

    #[inline]
    pub fn end(&self, above: usize) -> L {
        self.0[self.0.len() - 1 - above].1.clone()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, start: L, end: L) {
        self.0.push((start, end));
    }

    pub(super) fn pop(&mut self) -> Option<(L, L)> {
        self.0.pop()
    }

    pub(super) fn last_end(&self) -> Option<L> {
        self.0.last().map(|(_, end)| end.clone())
    }

    /// Merges the top `count` spans into one. If `count` is 0, pushes an empty span at `here`.
    #[inline(always)]
    pub(super) fn join(&mut self, count: usize, here: impl FnOnce() -> L) {
        if count == 0 {
            let here = here();
            self.push(here.clone(), here);
        } else if count > 1 {
            let first = self.0.len() - count;
            self.0[first].1 = self.end(0);
            self.0.truncate(first + 1);
        }
    }
}
