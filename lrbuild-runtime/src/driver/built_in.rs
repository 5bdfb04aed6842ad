//! The built-in lexer as a [`Source`].

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{ErrorOf, Source, Stack};
use crate::error::ParseError;
use crate::scan::{
    Accepts, Cursor, Found, Hook, Modes, Piece, Scanner, SwitchLog, Token, Trivia, TriviaLog,
};
use crate::tables::{END, KindId, LexerTable, Switch, Terminal};

/// The terminal, start and end of a token that generated code found.
pub type Scanned = (Terminal, usize, usize);

/// In place of a terminal: the [`Scanner`] has to go on from the start.
pub const HAND_OVER: Terminal = Terminal::MAX;

/// Plus a kind of skipped text, in place of a terminal. Only a scanner for trees gives it.
pub const SKIPPED: Terminal = 1 << 31;

/// Only `slow` is ever borrowed by a call. It lies elsewhere, so the rest can live in registers.
///
/// With `KEEPS`, it records the skipped text that a tree needs.
pub struct Lexer<'slow, 'input, F, E, const KEEPS: bool = false> {
    /// The generated code. It takes the bytes, a position and the mode.
    fast: F,
    /// What the generated code gets: the input, or nothing while it could take quadratic time.
    bytes: &'input [u8],
    input: &'input str,
    mode: u32,
    terminal: Terminal,
    start: usize,
    end: usize,
    slow: &'slow mut Slow<'input, E>,
}

/// What the generated code hands over to.
pub struct Slow<'input, E> {
    scanner: Scanner<'static, 'input, E>,
    modes: Modes,
    /// Kept only for a parser that recovers with `!`.
    switches: SwitchLog,
    trivia: Option<TriviaLog>,
    invalid: Terminal,
    fault: Option<Box<ParseError<usize, Token<'input>, E>>>,
}

impl<'slow, 'input, F: Fn(&[u8], usize, u32) -> Scanned, E> Lexer<'slow, 'input, F, E> {
    #[inline(always)]
    pub fn new(slow: &'slow mut Slow<'input, E>, fast: F) -> Self {
        Self::over(slow, fast)
    }
}

impl<'slow, 'input, F, E> Lexer<'slow, 'input, F, E, true> {
    #[inline(always)]
    pub(crate) fn keeping_trivia(slow: &'slow mut Slow<'input, E>, fast: F) -> Self {
        slow.trivia = Some(TriviaLog::EMPTY);
        Self::over(slow, fast)
    }

    #[inline(always)]
    pub(crate) fn terminal(&self) -> Terminal {
        self.terminal
    }
}

impl<'slow, 'input, F, E, const KEEPS: bool> Lexer<'slow, 'input, F, E, KEEPS> {
    #[inline(always)]
    fn over(slow: &'slow mut Slow<'input, E>, fast: F) -> Self {
        let input = slow.scanner.input();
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

    /// Follows a call to `slow`, which found a token that ends at `end`.
    #[inline(always)]
    fn take_back(&mut self, end: usize) {
        self.mode = self.slow.scanner.modes.current(self.slow.modes);
        self.bytes = if self.slow.scanner.is_near_dead_ends(end) {
            &[]
        } else {
            self.input.as_bytes()
        };
    }
}

impl<'input, E> Slow<'input, E> {
    #[inline(always)]
    pub fn new(
        table: &'static LexerTable<'static>,
        hook: Hook<'input, E>,
        invalid: Terminal,
        input: &'input str,
    ) -> Self {
        Self {
            scanner: Scanner::new(table, hook, input),
            modes: Modes::NONE,
            switches: SwitchLog::EMPTY,
            trivia: None,
            invalid,
            fault: None,
        }
    }

    pub(crate) fn input(&self) -> &'input str {
        self.scanner.input()
    }

    pub(crate) fn into_trivia(self) -> Vec<Trivia> {
        self.trivia.map(|it| it.entries).unwrap_or_default()
    }

    #[inline(never)]
    fn keep(&mut self, (kind, start, end): Scanned, last_end: usize) {
        if let Some(trivia) = &mut self.trivia {
            trivia.record(kind as KindId, start..end, last_end, self.scanner.input());
        }
    }

    #[cold]
    #[inline(never)]
    fn next(&mut self, start: usize, last_end: usize, mut stack: Stack<'_>) -> Scanned {
        if start == self.scanner.input().len() && self.modes == Modes::NONE {
            return (END, last_end, last_end);
        }
        let recovers = stack.table.recovery.is_some();
        self.next_among(start, last_end, recovers, &mut |terminal| {
            let engine = stack.engine();
            engine.accepts(engine.current(), terminal)
        })
    }

    #[cold]
    fn next_in_recovery(&mut self, last_end: usize, mut stack: Stack<'_>) -> Scanned {
        let bang = stack.table.recovery.unwrap_or(self.invalid);
        let resumes = &mut |terminal| stack.engine().resumption(bang, terminal).is_some();
        self.next_among(last_end, last_end, true, resumes)
    }

    fn next_among(
        &mut self,
        position: usize,
        last_end: usize,
        recovers: bool,
        accepts: Accepts<'_>,
    ) -> Scanned {
        let (modes, input) = (self.modes, self.input());
        let mut log = |piece: &Piece<E>| {
            if let Some(trivia) = &mut self.trivia {
                trivia.piece(piece, last_end, input);
            }
            if recovers {
                let (Cursor { position, modes }, switch) = (piece.start, piece.switch);
                let is_skipped = matches!(piece.found, Found::Skipped(_));
                self.switches.record(position, switch, modes, is_skipped);
            }
            true
        };
        let piece = (self.scanner).next(Cursor { position, modes }, accepts, &mut log);
        log(&piece);
        self.modes = piece.end.modes;
        if !recovers {
            self.scanner.modes.keep_only(self.modes);
        }
        let span = piece.span();
        let (fault, span) = match piece.found {
            Found::Token(terminal) => return (terminal, span.start, span.end),
            Found::Fault(fault) => (fault.at(span.start), span),
            Found::End | Found::Skipped(_) => match self.scanner.unclosed(self.modes) {
                Some(fault) => (fault, span),
                None => return (END, last_end, last_end),
            },
        };
        self.fault = Some(Box::new(fault));
        (self.invalid, span.start, span.end)
    }
}

impl<'input, F, E, const KEEPS: bool> Source for Lexer<'_, 'input, F, E, KEEPS>
where
    F: Fn(&[u8], usize, u32) -> Scanned,
{
    type Location = usize;
    type Token = Token<'input>;
    type Error = E;

    #[inline(always)]
    fn next(&mut self, stack: Stack<'_>) -> Terminal {
        let mut position = self.end;
        let mut scanned = loop {
            let scanned = (self.fast)(self.bytes, position, self.mode);
            if !KEEPS || !(SKIPPED..HAND_OVER).contains(&scanned.0) {
                break scanned;
            }
            self.slow.keep(scanned, self.end);
            position = scanned.2;
        };
        if scanned.0 == HAND_OVER {
            scanned = self.slow.next(scanned.1, self.end, stack.for_cold_call());
            self.take_back(scanned.2);
        }
        (self.terminal, self.start, self.end) = scanned;
        self.terminal
    }

    #[inline(always)]
    fn next_in_recovery(&mut self, stack: Stack<'_>) -> Terminal {
        (self.terminal, self.start, self.end) = self.slow.next_in_recovery(self.end, stack);
        self.take_back(self.end);
        self.terminal
    }

    #[inline(always)]
    fn has_modes(&self) -> bool {
        let mut patterns = self.slow.scanner.table().patterns.iter();
        patterns.any(|pattern| pattern.switch != Switch::Stay)
    }

    #[inline(always)]
    fn discard(&mut self, &start: &usize) -> Result<(), ErrorOf<Self>> {
        let slow = &mut *self.slow;
        let modes = slow
            .switches
            .discard(&mut slow.scanner.modes, start, self.start);
        slow.modes = modes.unwrap_or(slow.modes);
        // Only the end of input is empty.
        let unclosed = (self.start == self.end).then(|| slow.scanner.unclosed(slow.modes));
        self.take_back(self.end);
        unclosed.flatten().map_or(Ok(()), Err)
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
