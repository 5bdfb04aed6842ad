//! What repair needs of a lexer.

use alloc::vec::Vec;

use super::trail::Trail;
use crate::edit::Patch;
use crate::engine::{Branch, Engine};
use crate::message::{Uneven, Unfinished, Vocabulary};
use crate::scan::{Accepts, Cursor, Lines};
use crate::tables::Terminal;

/// A token, the end, or a fault: something that the lexer could not read.
///
/// With an external lexer, positions count tokens and no mode is ever open.
#[derive(Clone, Copy)]
pub struct Lexed {
    /// None for a fault.
    pub terminal: Option<Terminal>,
    pub start: Cursor,
    pub end: Cursor,
    /// The state of layout after it, if it is deleted.
    pub if_deleted: Lines,
}

impl Lexed {
    pub fn span(self) -> core::ops::Range<usize> {
        self.start.position..self.end.position
    }

    /// Where reading goes on if this is deleted, and so switches no mode.
    pub fn skipped(self) -> Cursor {
        Cursor {
            position: self.end.position,
            modes: self.start.modes,
            lines: self.if_deleted,
        }
    }
}

/// The part that a search uses, free of the user's types so that it is compiled once.
pub trait Lookahead {
    /// What follows `cursor` for a parser that `accepts` these terminals, and the work it took.
    /// With `again`, it is likely to be asked for again.
    fn read(&mut self, cursor: Cursor, again: bool, accepts: Accepts<'_>) -> (Lexed, u64);

    /// Nothing before `cursor` will be read any more.
    fn forget(&mut self, _cursor: Cursor) {}

    fn can_insert(&self, terminal: Terminal, vocabulary: &Vocabulary) -> bool;

    /// Where reading goes on after a made-up token, which may switch the mode. Gives nothing if the
    /// lexer could not read that token here.
    fn insert(&mut self, cursor: Cursor, _terminal: Terminal, _: &Vocabulary) -> Option<Cursor> {
        Some(cursor)
    }

    /// If the fault is a line's indentation, the start of a line in the block that it misses.
    fn uneven(&self, _fault: Lexed) -> Option<Uneven> {
        None
    }

    /// The first position at which a token may be inserted, if none starts before `limit`.
    fn first_position(&self, _limit: usize) -> usize {
        0
    }

    /// Where reading goes on if `terminal` takes the place of `lexed` up to the position `end`.
    fn replace(
        &mut self,
        lexed: Lexed,
        _: Terminal,
        _end: usize,
        _: &Vocabulary,
    ) -> Option<Cursor> {
        Some(lexed.end)
    }

    /// The input, or nothing if it is not a text.
    fn text(&self) -> &str {
        ""
    }

    /// Whether tokens are the same however far the real parser lags behind.
    fn can_look_back(&self) -> bool {
        false
    }

    /// Whether the input is only the start of one, so that to reach its end is success.
    fn is_cut_off(&self) -> bool;

    /// The position at which the innermost open mode was opened, and what closes it.
    fn open_mode(&self, _: Cursor) -> Option<(usize, &'static [&'static str])> {
        None
    }

    /// The terminals that a fault starts like, and that the parser would take.
    fn outcomes(&mut self, _fault: Lexed, _: Branch, _: &mut Engine) -> Vec<Terminal> {
        Vec::new()
    }

    /// Whether the error at `lexed` comes of a token that breaks off, there or at the start of
    /// the token before it. If that runs to the end of input, the rest is now one fault.
    fn unfinished(
        &mut self,
        _: Lexed,
        _: Branch,
        _previous: Option<(Cursor, Branch)>,
        _: &mut Engine,
    ) -> Option<Unfinished> {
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
    fn take_error(&mut self, _: Lexed) -> Option<Self::Error>;

    /// The location of a position, if the input is a text.
    fn location(&self, _position: usize) -> Option<Self::Location> {
        None
    }

    /// The changes to the text, if there is one, each with the number of its mistake.
    fn patches(&mut self, _: &Trail, _: &Vocabulary) -> Vec<(usize, Patch)> {
        Vec::new()
    }
}
