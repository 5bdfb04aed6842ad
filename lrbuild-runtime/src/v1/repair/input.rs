//! What repair needs of a lexer.

use super::stacks::Stacks;
use crate::message::{Unfinished, Vocabulary};
use crate::v1::Terminal;

/// A place between tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// Grows along the input.
    pub(super) position: usize,
    /// Stands for the open lexer modes, and is 0 if there is none.
    pub(super) modes: usize,
}

/// A token, the end, or a fault: something that the lexer could not read.
#[derive(Clone, Copy)]
pub struct Lexed {
    /// None for a fault.
    pub(super) terminal: Option<Terminal>,
    pub(super) start: Cursor,
    pub(super) end: Cursor,
}

impl Lexed {
    /// Where reading goes on if this is deleted, and so switches no mode.
    pub(super) fn skipped(self) -> Cursor {
        Cursor {
            position: self.end.position,
            modes: self.start.modes,
        }
    }
}

/// The part that a search uses, free of the user's types so that it is compiled once.
pub trait Lookahead {
    /// What follows `cursor` for a parser that `accepts` these terminals, and the work it took.
    /// With `again`, it is likely to be asked for again.
    fn read(
        &mut self,
        cursor: Cursor,
        again: bool,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Lexed, u64);

    /// Nothing before `cursor` will be read any more.
    fn forget(&mut self, cursor: Cursor);

    fn can_insert(&self, terminal: Terminal, vocabulary: &Vocabulary) -> bool;

    /// Where reading goes on after a made-up token, which may switch the mode.
    fn insert(&mut self, cursor: Cursor, _terminal: Terminal, _: &Vocabulary) -> Cursor {
        cursor
    }

    /// Whether the error at `lexed` comes of a token that breaks off, there or at the start of
    /// the token before it. If that runs to the end of input, the rest is now one fault.
    fn unfinished(&mut self, _: Lexed, _: Option<Cursor>, _: &mut Stacks) -> Option<Unfinished> {
        None
    }
}

/// The part that gives tokens to the parser and locations to errors.
pub trait Input: Lookahead {
    type Location: Clone + Default;
    type Token;
    type Error;

    /// Gives the terminal of a token.
    fn classifier(&self) -> fn(&Self::Token) -> Terminal;

    /// None for the end, and for an external lexer's error.
    fn span(&self, lexed: Lexed) -> Option<(Self::Location, Self::Location)>;

    /// Called at most once for a token.
    fn take(&mut self, lexed: Lexed) -> Self::Token;

    /// A token that can be inserted, and its text.
    fn make(&self, terminal: Terminal, vocabulary: &Vocabulary) -> (Self::Token, &'static str);

    /// The user's error behind a fault, if it has one. Called at most once for a fault.
    fn take_error(&mut self, _: Lexed, _: &mut Stacks) -> Option<Self::Error>;

    /// Where the innermost open mode was opened, and what closes it.
    fn open_mode(&self, _: Cursor) -> Option<(Self::Location, &'static [&'static str])> {
        None
    }
}
