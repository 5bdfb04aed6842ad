//! Tracks the opening tokens on the parser's stack, so that a message can show which one an
//! inserted closer belongs to.
//!
//! If an inner `end` is missing, the parser pairs the inner block with the outer `end`, and notices
//! only later that the outer block has none. Indentation reveals such a *mismatched pair*: its
//! closer lines up with the outer opener, and stands left of the opener that it was paired with.
//!
//! ```text
//! if a          the parser finds this one unclosed
//!     if b      the message blames this one,
//!         x
//! end           because it was paired with this `end`
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use crate::engine::Reach;
use crate::tables::{Hints, Terminal};

/// A closer's opener is sought among this many of the innermost openers.
const MAX_DEPTH: usize = 64;

pub(super) struct Openers<L> {
    /// Flags for each terminal: 1 if it opens, and 2 if it closes.
    roles: Vec<u8>,
    pairs: &'static [(Terminal, Terminal)],
    open: Vec<Open<L>>,
    /// The completed pairs, in the order of their closers.
    closed: Vec<Pair>,
}

struct Open<L> {
    terminal: Terminal,
    span: Range<L>,
    position: usize,
    depth: usize,
    closed_by: Option<Terminal>,
    /// Where the pairs within it start in `closed`.
    inner: usize,
}

struct Pair {
    closer: Terminal,
    /// The positions of the opener and of the closer.
    positions: [usize; 2],
    /// How many pairs lie within it.
    size: usize,
}

/// The opener that a closer matched. `inner` is the range of the pairs between them in `closed`.
pub(super) struct Closed<L> {
    pub span: Range<L>,
    position: usize,
    inner: Range<usize>,
}

impl<L: Clone> Openers<L> {
    pub fn new(hints: &Hints<'static>, terminals: usize) -> Self {
        let mut roles = alloc::vec![0; terminals + 1];
        for &(opener, closer) in hints.pairs {
            roles[opener as usize] |= 1;
            roles[closer as usize] |= 2;
        }
        let (pairs, open, closed) = (hints.pairs, Vec::new(), Vec::new());
        Self {
            roles,
            pairs,
            open,
            closed,
        }
    }

    /// Tracks a token that the parser shifts, and returns the opener that it closes, if any.
    #[inline]
    pub fn take(
        &mut self,
        terminal: Terminal,
        span: Range<&L>,
        position: usize,
        reach: Reach,
    ) -> Option<Closed<L>> {
        self.pop_above(reach.before_taking);
        let role = self.roles[terminal as usize];
        let closed = (role & 2 != 0)
            .then(|| self.close(terminal, position))
            .flatten();
        self.pop_above(reach.kept);
        if role & 1 != 0 && closed.is_none() {
            self.open.push(Open {
                terminal,
                span: span.start.clone()..span.end.clone(),
                position,
                depth: reach.depth,
                closed_by: None,
                inner: self.closed.len(),
            });
        }
        closed
    }

    #[inline]
    fn pop_above(&mut self, depth: usize) {
        while self.open.pop_if(|it| it.depth > depth).is_some() {}
    }

    fn close(&mut self, closer: Terminal, position: usize) -> Option<Closed<L>> {
        let mut open = self.open.iter_mut().rev().take(MAX_DEPTH);
        let open = open.find(|it| {
            it.closed_by != Some(closer) && self.pairs.contains(&(it.terminal, closer))
        })?;
        open.closed_by = Some(closer);
        let inner = open.inner..self.closed.len();
        self.closed.push(Pair {
            closer,
            positions: [open.position, position],
            size: inner.len(),
        });
        Some(Closed {
            span: open.span.clone(),
            position: open.position,
            inner,
        })
    }

    /// For an inserted closer, looks for a mismatched pair within `closed` by the indentation of
    /// `text`. Returns the positions of that pair's opener and closer, and the work done.
    pub fn mismatched_pair(
        &self,
        closed: &Closed<L>,
        closer: Terminal,
        text: &str,
    ) -> (Option<[usize; 2]>, usize) {
        let (mut owner, mut inner) = (closed.position, closed.inner.clone());
        let (mut found, mut work) = (None, 0);
        loop {
            let (margin, mut first, mut end) = (indentation(text, owner), None, inner.end);
            while end > inner.start {
                let pair = &self.closed[end - 1];
                let [opener, position] = pair.positions;
                let own = text
                    .get(..position)
                    .and_then(|it| leading_blanks(it).filter(|_| pair.closer == closer));
                if own.is_some_and(|it| Some(it) <= margin && Some(it) < indentation(text, opener))
                {
                    first = Some((pair, end - 1));
                }
                (end, work) = (end - 1 - pair.size.min(end - 1), work + 1);
            }
            let Some((pair, index)) = first else {
                return (found, work);
            };
            (found, owner, inner) = (
                Some(pair.positions),
                pair.positions[0],
                index - pair.size..index,
            );
        }
    }
}

/// The width of the white space that `before` ends with, if that white space starts a line.
fn leading_blanks(before: &str) -> Option<usize> {
    let line = before.trim_end_matches([' ', '\t']);
    (line.is_empty() || line.ends_with('\n'))
        .then(|| crate::scan::Width::of(&before.as_bytes()[line.len()..]).columns)
}

/// The indentation of the line that holds `position`, unless the line is very long.
fn indentation(text: &str, position: usize) -> Option<usize> {
    const MAX_LEN: usize = 1000;
    let before = text.as_bytes().get(..position)?;
    let length = before
        .iter()
        .rev()
        .take(MAX_LEN)
        .position(|&it| it == b'\n');
    let start = position - length.or((position <= MAX_LEN).then_some(position))?;
    Some(crate::scan::Width::of(&before[start..]).columns)
}
