//! Longest match over the tables: the part of scanning that does not depend on the user's types.

use alloc::vec::Vec;

use super::dead_ends::{Context, DeadEnds, SPACING};
use crate::tables::{DEAD, LexerTable, Pattern, Terminal};

pub(super) struct Matcher<'t, 'input> {
    pub table: &'t LexerTable<'t>,
    pub input: &'input str,
    pub dead_ends: DeadEnds,
    answers: Answers,
}

/// What the parser has said of contextual terminals during this scan.
struct Answers {
    accepted: Option<Terminal>,
    refused: Vec<Terminal>,
}

/// The places that one scan passed, in order.
struct Walk {
    start: usize,
    /// The end of the match.
    end: usize,
    /// Up to here, going on might have led to a token that the parser refused.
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

    /// The best pattern for the longest match, and its end. If only refused tokens match, it is
    /// the best of those, so that the error names a token and what was expected instead.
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
                // Without a match so far, a refused token ahead is worth going on for.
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
            let walk = Walk {
                start,
                end,
                last_refusal,
                stop: position,
            };
            self.note_dead_ends(first_state, &walk);
        }
        found.map(|(pattern, end)| (*pattern, end))
    }

    /// Walks a scan again, and notes its states after the end of its match.
    #[cold]
    fn note_dead_ends(&mut self, mut state: u32, walk: &Walk) {
        self.dead_ends.forget_before(walk.start);
        let refusing = self.dead_ends.context(&self.answers.refused);
        for position in walk.start + 1..=walk.stop {
            state = self.table.next(state, self.input.as_bytes()[position - 1]);
            if position > walk.end && position % SPACING == 0 {
                let depends = position <= walk.last_refusal;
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
