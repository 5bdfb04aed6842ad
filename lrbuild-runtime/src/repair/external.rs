//! A user's lexer as the input of repair. It is read ahead only after an error.

use alloc::collections::VecDeque;

use super::input::{Input, Lexed, Lookahead};
use crate::message::Vocabulary;
use crate::scan::{Accepts, Cursor};
use crate::tables::{END, Terminal, corrupt};

/// Many lexers repeat their error for ever, so after this many in a row the input is over.
const MAX_ERRORS_IN_A_ROW: usize = 100;

pub struct Buffered<I, L, T, E> {
    /// None once it has ended.
    tokens: Option<I>,
    classify: fn(&T) -> Terminal,
    /// Makes the token of a terminal that has only one.
    constant: fn(Terminal) -> Option<T>,
    items: VecDeque<Item<L, T, E>>,
    /// How many items came before those.
    forgotten: usize,
    errors_in_a_row: usize,
    pub(crate) is_cut_off: bool,
}

enum Item<L, T, E> {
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
                let item = Item::Token((self.classify)(&token), (start, end), Some(token));
                self.items.push_back(item);
                self.errors_in_a_row = 0;
            }
            Some(Err(error)) => {
                self.items.push_back(Item::Error(Some(error)));
                self.errors_in_a_row += 1;
            }
            None => self.tokens = None,
        }
    }
}

impl<I, L, T, E> Lookahead for Buffered<I, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), E>>,
{
    fn read(&mut self, start: Cursor, _: bool, _: Accepts<'_>) -> (Lexed, u64) {
        let index = start.position - self.forgotten;
        if index == self.items.len() {
            self.pull();
        }
        let (terminal, length) = match self.items.get(index) {
            Some(&Item::Token(terminal, ..)) => (Some(terminal), 1),
            Some(Item::Error(_)) => (None, 1),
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
            Item::Token(_, span, _) => Some(span.clone()),
            Item::Error(_) => None,
        }
    }

    fn take(&mut self, lexed: Lexed) -> T {
        match &mut self.items[lexed.start.position - self.forgotten] {
            Item::Token(.., token) => token.take().unwrap_or_else(|| corrupt()),
            Item::Error(_) => corrupt(),
        }
    }

    fn make(&self, terminal: Terminal, _: &Vocabulary) -> (T, &'static str) {
        ((self.constant)(terminal).unwrap_or_else(|| corrupt()), "")
    }

    fn take_error(&mut self, lexed: Lexed) -> Option<E> {
        match &mut self.items[lexed.start.position - self.forgotten] {
            Item::Token(..) => None,
            Item::Error(error) => error.take(),
        }
    }
}
