//! A user's lexer as the input of repair. It is read ahead only after an error.

use alloc::collections::VecDeque;

use super::input::{Input, Lexed, TokenReader};
use crate::message::Vocabulary;
use crate::scan::{Accepts, Cursor};
use crate::tables::{END, Terminal, corrupt};

/// Many lexers repeat an error for ever, so this many in a row count as the end of input.
const MAX_ERRORS_IN_A_ROW: usize = 100;

/// An external lexer, with a buffer of the tokens that repair has read ahead.
pub struct Buffered<I, L, T, E> {
    /// `None` once the lexer has ended.
    tokens: Option<I>,
    classify: fn(&T) -> Terminal,
    /// Makes the token of a terminal that has no payload.
    constant: fn(Terminal) -> Option<T>,
    items: VecDeque<LexerOutput<L, T, E>>,
    /// How many items were dropped from the front of `items`.
    forgotten: usize,
    errors_in_a_row: usize,
    pub(crate) is_cut_off: bool,
}

enum LexerOutput<L, T, E> {
    Token(Terminal, (L, L), Option<T>),
    Error(Option<E>),
}

impl<I, L, T, E> Buffered<I, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), E>>,
{
    pub fn new(
        tokens: I,
        classify: fn(&T) -> Terminal,
        constant: fn(Terminal) -> Option<T>,
    ) -> Self {
        Self {
            tokens: Some(tokens),
            classify,
            constant,
            items: VecDeque::new(),
            forgotten: 0,
            errors_in_a_row: 0,
            is_cut_off: false,
        }
    }

    fn pull(&mut self) {
        let tokens = self.tokens.as_mut();
        let tokens = tokens.filter(|_| self.errors_in_a_row < MAX_ERRORS_IN_A_ROW);
        match tokens.and_then(Iterator::next) {
            Some(Ok((start, token, end))) => {
                let item = LexerOutput::Token((self.classify)(&token), (start, end), Some(token));
                self.items.push_back(item);
                self.errors_in_a_row = 0;
            }
            Some(Err(error)) => {
                self.items.push_back(LexerOutput::Error(Some(error)));
                self.errors_in_a_row += 1;
            }
            None => self.tokens = None,
        }
    }
}

impl<I, L, T, E> TokenReader for Buffered<I, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), E>>,
{
    fn read(&mut self, start: Cursor, _: bool, _: Accepts<'_>) -> (Lexed, u64) {
        let index = start.position - self.forgotten;
        if index == self.items.len() {
            self.pull();
        }
        let (terminal, length) = match self.items.get(index) {
            Some(&LexerOutput::Token(terminal, ..)) => (Some(terminal), 1),
            Some(LexerOutput::Error(_)) => (None, 1),
            None => (Some(END), 0),
        };
        let position = start.position + length;
        let end = Cursor { position, ..start };
        let lexed = Lexed {
            terminal,
            start,
            end,
            if_deleted: start.lines,
        };
        (lexed, 1)
    }

    fn forget(&mut self, cursor: Cursor) {
        while self.forgotten < cursor.position {
            self.items.pop_front();
            self.forgotten += 1;
        }
    }

    fn is_cut_off(&self) -> bool {
        self.is_cut_off
    }

    /// An earlier pattern may claim the constant for another terminal.
    fn can_insert(&self, terminal: Terminal, _: &Vocabulary) -> bool {
        (self.constant)(terminal).is_some_and(|token| (self.classify)(&token) == terminal)
    }
}

impl<I, L: Clone + Default, T, E> Input for Buffered<I, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), E>>,
{
    type Location = L;
    type Token = T;
    type Error = E;

    fn classifier(&self) -> fn(&T) -> Terminal {
        self.classify
    }

    fn span(&self, lexed: Lexed) -> Option<(L, L)> {
        match self.items.get(lexed.start.position - self.forgotten)? {
            LexerOutput::Token(_, span, _) => Some(span.clone()),
            LexerOutput::Error(_) => None,
        }
    }

    fn take(&mut self, lexed: Lexed) -> T {
        match &mut self.items[lexed.start.position - self.forgotten] {
            LexerOutput::Token(.., token) => token.take().unwrap_or_else(|| corrupt()),
            LexerOutput::Error(_) => corrupt(),
        }
    }

    fn make(&self, terminal: Terminal, _: &Vocabulary) -> (T, &'static str) {
        ((self.constant)(terminal).unwrap_or_else(|| corrupt()), "")
    }

    fn take_error(&mut self, lexed: Lexed) -> Option<E> {
        match &mut self.items[lexed.start.position - self.forgotten] {
            LexerOutput::Token(..) => None,
            LexerOutput::Error(error) => error.take(),
        }
    }
}
