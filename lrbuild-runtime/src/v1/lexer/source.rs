//! The built-in lexer as a [`Source`].

use alloc::boxed::Box;

use super::{Found, Hook, LexerTable, Scanner};
use crate::lexer::Token;
use crate::v1::{END, ErrorOf, Source, Stack, Terminal, Verdicts};

/// The terminal, start and end of a token that generated code found.
pub type Scanned = (Terminal, usize, usize);

/// In place of a terminal: the [`Scanner`] has to go on from the start.
pub const HAND_OVER: Terminal = Terminal::MAX;

/// Only `slow` is ever borrowed by a call. It lies elsewhere, so the rest can live in registers.
pub struct Lexer<'slow, 'input, F, E> {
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
    verdicts: Verdicts,
    invalid: Terminal,
    fault: Option<Box<crate::ParseError<usize, Token<'input>, E>>>,
}

impl<'slow, 'input, F: Fn(&[u8], usize, u32) -> Scanned, E> Lexer<'slow, 'input, F, E> {
    #[inline(always)]
    pub fn new(slow: &'slow mut Slow<'input, E>, fast: F) -> Self {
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
        self.mode = self.slow.scanner.mode();
        let is_careful = self.slow.scanner.is_near_dead_ends(end) || !self.slow.verdicts.is_empty();
        self.bytes = if is_careful {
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
            verdicts: Verdicts::new(),
            invalid,
            fault: None,
        }
    }

    #[cold]
    #[inline(never)]
    fn next(&mut self, start: usize, last_end: usize, stack: Stack<'_>) -> Scanned {
        if start == self.scanner.input().len() && !self.scanner.has_open_mode() {
            return (END, last_end, last_end);
        }
        let mut verdicts = core::mem::replace(&mut self.verdicts, Verdicts::new());
        let scanned = self.next_among(start, last_end, &mut |it| verdicts.accepts(stack, it));
        verdicts.before_taking(stack, scanned.0);
        self.verdicts = verdicts;
        scanned
    }

    fn next_among(
        &mut self,
        mut start: usize,
        last_end: usize,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> Scanned {
        loop {
            let (found, end) = self.scanner.scan(start, accepts);
            match found {
                Found::Token(terminal) => return (terminal, start, end),
                Found::Skipped => start = end,
                Found::End => return (END, last_end, last_end),
                Found::Fault(fault) => {
                    self.fault = Some(fault);
                    return (self.invalid, start, end);
                }
            }
        }
    }
}

impl<'input, F: Fn(&[u8], usize, u32) -> Scanned, E> Source for Lexer<'_, 'input, F, E> {
    type Location = usize;
    type Token = Token<'input>;
    type Error = E;

    #[inline(always)]
    fn next(&mut self, stack: Stack<'_>) -> Terminal {
        let mut scanned = (self.fast)(self.bytes, self.end, self.mode);
        if scanned.0 == HAND_OVER {
            scanned = self.slow.next(scanned.1, self.end, stack.for_cold_call());
            self.take_back(scanned.2);
        }
        (self.terminal, self.start, self.end) = scanned;
        self.terminal
    }

    #[inline(always)]
    fn next_in_recovery(
        &mut self,
        _: Stack<'_>,
        resumes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Terminal {
        (self.terminal, self.start, self.end) = self.slow.next_among(self.end, self.end, resumes);
        self.take_back(self.end);
        self.terminal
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
