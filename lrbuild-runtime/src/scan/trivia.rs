//! A record of the skipped text that is not blank, for trees.
//!
//! White space is never recorded: it is whatever lies between the tokens and these entries.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Found, Piece};
use crate::tables::{KindId, Switch, WHITESPACE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Trivia {
    pub start: u32,
    pub end: u32,
    pub kind: KindId,
}

pub struct TriviaLog {
    pub entries: Vec<Trivia>,
    /// How many modes skipped text has opened and not closed. The pieces within them, as of a
    /// nested comment, join the entry of their opener.
    open_modes: usize,
    /// Where the last piece ended. A stretch may be scanned twice, and is recorded once.
    done: usize,
}

impl TriviaLog {
    pub const EMPTY: Self = Self {
        entries: Vec::new(),
        open_modes: 0,
        done: 0,
    };

    /// `gap_start` is the end of the last token.
    pub fn piece<E>(&mut self, piece: &Piece<E>, gap_start: usize, input: &str) {
        if let Found::Skipped(kind) = piece.found
            && piece.end.position > self.done
        {
            self.record(kind, piece.span(), gap_start, input);
            match piece.switch {
                Switch::Push(_) => self.open_modes += 1,
                Switch::Pop => self.open_modes = self.open_modes.saturating_sub(1),
                _ => {}
            }
        }
    }

    #[inline]
    pub fn record(&mut self, kind: KindId, span: Range<usize>, gap_start: usize, input: &str) {
        let (start, end) = (span.start as u32, span.end as u32);
        // Layout reads a gap again when it hands over.
        if span.end <= self.done {
            return;
        }
        self.done = span.end;
        if self.open_modes > 0
            && let Some(last) = self.entries.last_mut()
            && last.start as usize >= gap_start
        {
            last.end = end;
        } else if kind != WHITESPACE && !input[span].trim_start().is_empty() {
            self.entries.push(Trivia { start, end, kind });
        }
    }
}
