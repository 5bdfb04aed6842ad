//! Longest match over the DFA's tables: the part of scanning that is not generic in a user's types.
//!
//! The matcher runs the DFA from a position until it dies, and returns the last match. It passes
//! over a contextual pattern whose terminal the parser refuses. With `">"` and a contextual `">>"`,
//! the input `>>` is one token in `a >> b`, but only its first `>` matches at the end of `A<B<C>>`.

use alloc::vec::Vec;

use super::dead_ends::{Context, DeadEnds, SPACING};
use crate::tables::{DEAD, LexerTable, Pattern, Terminal};

pub(super) struct Matcher<'t, 'input> {
    pub table: &'t LexerTable<'t>,
    pub input: &'input str,
    pub dead_ends: DeadEnds,
    answers: Answers,
}

/// Caches the parser's answers about contextual terminals during one scan.
struct Answers {
    accepted: Option<Terminal>,
    refused: Vec<Terminal>,
}

/// The positions that one scan passed, in input order.
struct ScanExtent {
    start: usize,
    /// The end of the match.
    end: usize,
    /// The last position at which a refused token ended, or might have been reached. Dead ends up
    /// to here depend on the parser's answers.
    last_refusal: usize,
    stop: usize,
}

impl<'t, 'input> Matcher<'t, 'input> {
    #[inline]
    pub fn new(table: &'t LexerTable<'t>, input: &'input str) -> Self {
        Self {
            table,
            input,
            dead_ends: DeadEnds::new(),
            answers: Answers {
                accepted: None,
                refused: Vec::new(),
            },
        }
    }

    /// Returns the best pattern for the longest match, and the end of that match. If only refused
    /// tokens match, it returns the best of them, so that the error can name the token found and
    /// those expected.
    pub fn longest(
        &mut self,
        mode: u32,
        start: usize,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<(Pattern, usize)> {
        let (table, bytes) = (self.table, self.input.as_bytes());
        let first_state = table.modes[mode as usize].start;
        let (mut state, mut position, mut last_refusal) = (first_state, start, start);
        let (mut best, mut refused) = (None, None);
        let horizon = self.dead_ends.horizon();
        self.answers.clear();
        while position < bytes.len() {
            state = table.next(state, bytes[position]);
            if state == DEAD {
                break;
            }
            if position < horizon && (position + 1) % SPACING == 0 {
                // With no match so far, keep going even if only a refused token lies ahead.
                let is_refused = |it| best.is_some() && !self.answers.allow(it, accepts);
                if let Some(context) = self.dead_ends.find(position + 1, state, is_refused) {
                    if context != Context::ANY {
                        last_refusal = position;
                    }
                    break;
                }
            }
            position += 1;
            let mut candidate = table.matches.get(state as usize);
            while let Some(pattern) = table.candidate(candidate) {
                match pattern.terminal {
                    Some(it) if pattern.contextual && !self.answers.allow(it, accepts) => {
                        if last_refusal < position {
                            (refused, last_refusal) = (Some((pattern, position)), position);
                        }
                        candidate += 1;
                    }
                    _ => {
                        best = Some((pattern, position));
                        break;
                    }
                }
            }
        }
        let found = best.or(refused);
        let end = found.map_or(start, |(_, end)| end);
        if position - end >= SPACING {
            let extent = ScanExtent {
                start,
                end,
                last_refusal,
                stop: position,
            };
            self.note_dead_ends(first_state, &extent);
        }
        found.map(|(pattern, end)| (*pattern, end))
    }

    /// Repeats a scan, and records as dead ends the states after the end of its match.
    #[cold]
    fn note_dead_ends(&mut self, mut state: u32, extent: &ScanExtent) {
        self.dead_ends.forget_before(extent.start);
        let refusing = self.dead_ends.context(&self.answers.refused);
        for position in extent.start + 1..=extent.stop {
            state = self.table.next(state, self.input.as_bytes()[position - 1]);
            if position > extent.end && position % SPACING == 0 {
                let depends = position <= extent.last_refusal;
                let context = if depends { refusing } else { Context::ANY };
                self.dead_ends.insert(position, state, context);
            }
        }
    }
}

impl Answers {
    fn clear(&mut self) {
        self.accepted = None;
        self.refused.clear();
    }

    fn allow(&mut self, terminal: Terminal, accepts: &mut dyn FnMut(Terminal) -> bool) -> bool {
        if self.accepted != Some(terminal) && !self.refused.contains(&terminal) {
            if accepts(terminal) {
                self.accepted = Some(terminal);
            } else {
                self.refused.push(terminal);
            }
        }
        self.accepted == Some(terminal)
    }
}
