//! The built-in lexer as a [`Source`] for the driver.
//!
//! Each token goes first to the generated scanner ([`Fast`]). When that meets something that it
//! does not handle, it returns [`HAND_OVER`], and the table scanner in [`Slow`] reads the token.

use alloc::vec::Vec;

use super::direct::UNREAD;
use super::slow::Slow;
use super::{ErrorOf, Fast, Source, Stack};
use crate::scan::{Phase, Token, Trivia};
use crate::tables::{END, LineRules, State, Switch, Table, Terminal};

/// The terminal, start and end of a token that generated code found.
pub type Scanned = (Terminal, usize, usize);

/// Returned in place of a terminal: the table scanner must take over at the returned start.
pub const HAND_OVER: Terminal = Terminal::MAX;

/// `SKIPPED + kind` is returned in place of a terminal for trivia. Only a scanner for trees does
/// so.
pub const SKIPPED: Terminal = 1 << 31;

/// The lexer's hot state. Calls that are not inlined borrow only `slow`, which is stored elsewhere,
/// so the other fields can live in registers.
pub struct Lexer<'slow, 'input, F, E> {
    fast: F,
    /// The input as the generated scanner sees it. It is empty near known dead ends, which forces a
    /// hand-over where that scanner could take quadratic time.
    bytes: &'input [u8],
    input: &'input str,
    mode: u32,
    pub(crate) terminal: Terminal,
    start: usize,
    end: usize,
    slow: &'slow mut Slow<'input, E>,
}

impl<'slow, 'input, F: Fast, E> Lexer<'slow, 'input, F, E> {
    #[inline(always)]
    pub fn new(slow: &'slow mut Slow<'input, E>, fast: F) -> Self {
        let input = slow.input();
        slow.prepare(F::KEEPS, fast.layout());
        Self {
            fast,
            bytes: input.as_bytes(),
            input,
            mode: 0,
            terminal: END,
            start: 0,
            end: 0,
            slow,
        }
    }

    /// Updates the hot state after `slow` has read a token that ends at `end`.
    #[inline(always)]
    fn sync_with_slow(&mut self, end: usize) {
        self.mode = self.slow.scanner.modes.current(self.slow.modes);
        self.bytes = if self.slow.scanner.is_near_dead_ends(end) {
            &[]
        } else {
            self.input.as_bytes()
        };
    }

    #[inline(always)]
    fn scan(&mut self) -> Scanned {
        let mut position = self.end;
        loop {
            let scanned = self.fast.scan(self.bytes, position, self.mode);
            if !F::KEEPS || !(SKIPPED..HAND_OVER).contains(&scanned.0) {
                return scanned;
            }
            self.slow.record_trivia(scanned, self.end);
            position = scanned.2;
        }
    }

    #[inline(always)]
    fn scan_any(&mut self) -> Scanned {
        match self.fast.layout() {
            None => self.scan(),
            Some(rules) => self.scan_with_layout(rules),
        }
    }

    #[cold]
    #[inline(never)]
    fn next_out_of_line(&mut self, table: &Table<'_>, top: State) -> Terminal {
        self.next_alone(table, top)
    }

    #[cold]
    #[inline(never)]
    fn next_slowly(&mut self, start: usize, table: &Table<'_>, top: State) -> Terminal {
        let Some(scanned) = self.slow.next_alone(start, self.end, table, top) else {
            return UNREAD;
        };
        self.sync_with_slow(scanned.2);
        self.set(scanned)
    }

    pub(crate) fn take_trivia(&mut self) -> Vec<Trivia> {
        self.slow.take_trivia()
    }

    /// Layout must see the whole gap between two tokens, so this hands over from the end of the
    /// previous token.
    #[inline(always)]
    fn scan_with_layout(&mut self, rules: &LineRules) -> Scanned {
        let hand_over = (HAND_OVER, self.end, self.end);
        if self.slow.lines.phase == Phase::Start {
            return self.slow.start_line(rules, self.end).unwrap_or(hand_over);
        }
        let scanned = self.scan();
        if scanned.0 == HAND_OVER {
            return hand_over;
        }
        let gap = &self.input.as_bytes()[self.end..scanned.1];
        let may_break = gap.len() > 1 || gap.first() == Some(&b'\n');
        if may_break
            && self.mode == 0
            && self.slow.lines.watches_line_breaks()
            && self.slow.end_line(gap, scanned)
        {
            return (rules.line_end, self.end, self.end);
        }
        self.slow.lines = self.slow.lines.after_token(scanned.0, rules);
        scanned
    }

    #[inline(always)]
    fn set(&mut self, (terminal, start, end): Scanned) -> Terminal {
        self.restore((
            self.fast.classify(terminal, self.input, start, end),
            start,
            end,
        ));
        self.terminal
    }
}

impl<'input, F: Fast, E> Source for Lexer<'_, 'input, F, E> {
    type Location = usize;
    type Token = Token<'input>;
    type Error = E;
    type Saved = Scanned;

    #[inline(always)]
    fn next(&mut self, stack: Stack<'_>) -> Terminal {
        let mut scanned = self.scan_any();
        if scanned.0 == HAND_OVER {
            scanned = self.slow.next(scanned.1, self.end, stack.for_cold_call());
            self.sync_with_slow(scanned.2);
        }
        self.set(scanned)
    }

    #[inline(always)]
    fn next_alone(&mut self, table: &Table<'_>, top: State) -> Terminal {
        match self.scan_any() {
            (HAND_OVER, start, _) => self.next_slowly(start, table, top),
            scanned => self.set(scanned),
        }
    }

    #[inline(always)]
    fn next_in(&mut self, table: &Table<'_>, top: State) -> Terminal {
        if F::KEEPS || self.fast.layout().is_some() {
            return self.next_alone(table, top);
        }
        match self.fast.scan_in(self.bytes, self.end, self.mode, top) {
            (HAND_OVER, ..) => self.next_out_of_line(table, top),
            scanned => self.set(scanned),
        }
    }

    #[inline(always)]
    fn next_in_recovery(&mut self, stack: Stack<'_>) -> Terminal {
        let scanned = self.slow.next_in_recovery(self.end, stack);
        self.sync_with_slow(scanned.2);
        self.set(scanned)
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        let mut patterns = self.slow.scanner.table().patterns.iter();
        patterns.any(|pattern| pattern.switch != Switch::Stay)
    }

    #[inline(always)]
    fn discard(&mut self, &start: &usize) -> Result<(), ErrorOf<Self>> {
        let is_at_end = self.start == self.input.len() && self.terminal == self.slow.invalid;
        let unclosed = self.slow.discard(start, self.start);
        self.sync_with_slow(self.end);
        unclosed
            .filter(|_| is_at_end || self.terminal == END)
            .map_or(Ok(()), Err)
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    fn take(&mut self) -> Token<'input> {
        self.peek(Token::clone)
    }

    #[inline(always)]
    fn save(&mut self) -> Scanned {
        (self.terminal, self.start, self.end)
    }

    #[inline(always)]
    fn restore(&mut self, saved: Scanned) {
        (self.terminal, self.start, self.end) = saved;
    }

    #[inline(always)]
    fn peek<R>(&self, look: impl FnOnce(&Token<'input>) -> R) -> R {
        look(&Token(
            self.terminal as usize,
            &self.input[self.start..self.end],
        ))
    }

    #[inline(always)]
    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        self.slow.fault.take().map(|fault| *fault)
    }
}
