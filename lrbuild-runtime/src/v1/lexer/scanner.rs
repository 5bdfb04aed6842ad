//! Longest match over the tables, with modes, contextual tokens and hooks.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::dead_ends::{self, DeadEnds};
use super::table::DEAD;
use super::{LexerTable, Pattern, Switch};
use crate::ParseError;
use crate::lexer::Token;
use crate::v1::{Terminal, corrupt};

/// Calls the user's hook of this number with the matched text and the rest of the input.
pub type Hook<'input, E> = fn(u32, &'input str, &'input str) -> Result<usize, E>;

pub fn no_hook<E>(_: u32, _: &str, _: &str) -> Result<usize, E> {
    corrupt()
}

pub enum Found<'input, E> {
    Token(Terminal),
    Skipped,
    End,
    Fault(Box<ParseError<usize, Token<'input>, E>>),
}

pub struct Scanner<'t, 'input, E> {
    matcher: Matcher<'t, 'input>,
    hook: Hook<'input, E>,
    open_modes: Vec<OpenMode>,
}

#[derive(Clone, Copy)]
struct OpenMode {
    mode: u32,
    opened_at: usize,
}

impl<'t, 'input, E> Scanner<'t, 'input, E> {
    #[inline]
    pub fn new(table: &'t LexerTable<'t>, hook: Hook<'input, E>, input: &'input str) -> Self {
        let matcher = Matcher {
            table,
            input,
            dead_ends: DeadEnds::new(),
            rejected: Vec::new(),
        };
        Self {
            matcher,
            hook,
            open_modes: Vec::new(),
        }
    }

    /// Finds what starts at `start`, and where it ends. Only the end of input is empty.
    ///
    /// `accepts` says whether the parser can take a terminal next.
    pub fn scan(
        &mut self,
        start: usize,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Found<'input, E>, usize) {
        let rest = &self.input()[start..];
        let Some(first) = rest.chars().next() else {
            return (self.at_end(), start);
        };
        let invalid = || Found::Fault(Box::new(ParseError::InvalidToken { location: start }));
        let Some((pattern, mut end)) = self.matcher.longest(self.mode(), start, accepts) else {
            let is_byte_order_mark = start == 0 && first == '\u{feff}';
            let found = if is_byte_order_mark {
                Found::Skipped
            } else {
                invalid()
            };
            return (found, start + first.len_utf8());
        };
        if let Some(hook) = pattern.hook {
            let (matched, rest) = rest.split_at(end - start);
            match (self.hook)(hook, matched, rest) {
                Ok(more) if rest.is_char_boundary(more) => end += more,
                Ok(_) => return (invalid(), end),
                Err(error) => return (Found::Fault(Box::new(ParseError::User { error })), end),
            }
        }
        match pattern.switch {
            Switch::Stay => {}
            Switch::Push(mode) => self.open_modes.push(OpenMode {
                mode,
                opened_at: start,
            }),
            // A closer that closes nothing is for the parser to judge.
            Switch::Pop => drop(self.open_modes.pop()),
        }
        (pattern.terminal.map_or(Found::Skipped, Found::Token), end)
    }

    pub fn input(&self) -> &'input str {
        self.matcher.input
    }

    pub(super) fn mode(&self) -> u32 {
        self.open_modes.last().map_or(0, |open| open.mode)
    }

    /// Whether a scan from `position` might cover ground where an earlier one failed.
    pub(super) fn is_near_dead_ends(&self, position: usize) -> bool {
        position < self.matcher.dead_ends.horizon()
    }

    fn at_end(&mut self) -> Found<'input, E> {
        let Some(open) = self.open_modes.pop() else {
            return Found::End;
        };
        self.open_modes.clear();
        let closers = self.matcher.table.modes[open.mode as usize].closers;
        Found::Fault(Box::new(ParseError::UnrecognizedEof {
            location: open.opened_at,
            expected: closers.iter().map(ToString::to_string).collect(),
        }))
    }
}

/// The part of scanning that does not depend on the user's types.
struct Matcher<'t, 'input> {
    table: &'t LexerTable<'t>,
    input: &'input str,
    dead_ends: DeadEnds,
    /// The contextual terminals that the parser has refused during this scan.
    rejected: Vec<Terminal>,
}

impl Matcher<'_, '_> {
    /// The best pattern for the longest match. If only refused tokens match, it is one of them,
    /// so that the error names a token and what was expected instead.
    fn longest(
        &mut self,
        mode: u32,
        start: usize,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<(Pattern, usize)> {
        let (table, bytes) = (self.table, self.input.as_bytes());
        let first_state = table.modes[mode as usize].start;
        let (mut state, mut position) = (first_state, start);
        let (mut best, mut refused) = (None, None);
        let (rejected, mut accepted) = (&mut self.rejected, None);
        rejected.clear();
        let mut allows = |terminal| {
            if accepted != Some(terminal) && !rejected.contains(&terminal) {
                if accepts(terminal) {
                    accepted = Some(terminal);
                } else {
                    rejected.push(terminal);
                }
            }
            accepted == Some(terminal)
        };
        while position < bytes.len() {
            state = table.next(state, bytes[position]);
            if state == DEAD || self.dead_ends.contains(position + 1, state, &mut allows) {
                break;
            }
            position += 1;
            let candidates = table.matches.get(state as usize);
            if candidates == 0 {
                continue;
            }
            for pattern in table.candidates(candidates) {
                if !pattern.contextual || pattern.terminal.is_none_or(&mut allows) {
                    best = Some((*pattern, position));
                    break;
                }
                refused = Some((*pattern, position));
            }
        }
        let found = best.or(refused);
        let end = found.map_or(start, |(_, end)| end);
        if position - end >= dead_ends::SPACING {
            self.note_dead_ends(first_state, start, end, position);
        }
        found
    }

    /// Walks a scan again, which matched nothing between `end` and `stop`.
    #[cold]
    fn note_dead_ends(&mut self, mut state: u32, start: usize, end: usize, stop: usize) {
        self.dead_ends.forget_before(start);
        let context = self.dead_ends.context(&self.rejected);
        for position in start + 1..=stop {
            state = self.table.next(state, self.input.as_bytes()[position - 1]);
            if position > end {
                self.dead_ends.insert(position, state, context);
            }
        }
    }
}
