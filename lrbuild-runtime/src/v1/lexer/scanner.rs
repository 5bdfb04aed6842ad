//! One token at a time from the tables, with modes and hooks.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::matcher::Matcher;
use super::{LexerTable, Switch};
use crate::ParseError;
use crate::lexer::{Opener, Token};
use crate::v1::{Terminal, corrupt};

/// Calls the user's hook of this number.
pub type Hook<'input, E> = fn(u32, Opener<'input>) -> Result<usize, E>;

pub fn no_hook<E>(_: u32, _: Opener<'_>) -> Result<usize, E> {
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
        Self {
            matcher: Matcher::new(table, input),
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
        let Some(first) = self.input()[start..].chars().next() else {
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
            let opener = Opener::new(self.input(), start..end);
            match (self.hook)(hook, opener) {
                Ok(more) if opener.rest.is_char_boundary(more) => end += more,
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

    /// [`Self::scan`] for a caller that keeps track of the modes itself, and not at the end.
    pub(crate) fn scan_in(
        &mut self,
        mode: u32,
        start: usize,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Found<'input, E>, usize, Switch) {
        self.open_modes.clear();
        self.open_modes.push(OpenMode { mode, opened_at: 0 });
        let (found, end) = self.scan(start, accepts);
        let switch = match self.open_modes[..] {
            [] => Switch::Pop,
            [_] => Switch::Stay,
            [.., pushed] => Switch::Push(pushed.mode),
        };
        (found, end, switch)
    }

    pub fn input(&self) -> &'input str {
        self.matcher.input
    }

    pub(super) fn mode(&self) -> u32 {
        self.open_modes.last().map_or(0, |open| open.mode)
    }

    pub(super) fn has_open_mode(&self) -> bool {
        !self.open_modes.is_empty()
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
