//! A log of the trivia that is not blank, such as comments, for trees.
//!
//! White space is never logged: it is whatever lies between the tokens and the logged trivia.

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
    /// The number of modes that skipped text has opened and not closed. The pieces inside them,
    /// such as those of a nested comment, are merged with their opener.
    open_modes: usize,
    /// The end of the last logged piece. Text may be scanned twice, but is logged once.
    logged_up_to: usize,
}

impl TriviaLog {
    pub const EMPTY: Self = Self {
        entries: Vec::new(),
        open_modes: 0,
        logged_up_to: 0,
    };

    /// Logs `piece` if it is skipped text. `gap_start` is the end of the previous token.
    pub fn piece<E>(&mut self, piece: &Piece<E>, gap_start: usize, input: &str) {
        if let Found::Skipped(kind) = piece.found
            && piece.end.position > self.logged_up_to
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
        // With layout, a gap is read again after a hand-over to the table scanner.
        if span.end <= self.logged_up_to {
            return;
        }
        self.logged_up_to = span.end;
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
