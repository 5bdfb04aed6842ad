//! What repair needs of a lexer. `text` implements it for the built-in lexer, and `external` for a
//! user's.

use alloc::vec::Vec;

use super::edit_log::EditLog;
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
    /// `None` for a fault.
    pub terminal: Option<Terminal>,
    pub start: Cursor,
    pub end: Cursor,
    /// The state of layout after this token, should it be deleted.
    pub if_deleted: Lines,
}

impl Lexed {
    pub fn span(self) -> core::ops::Range<usize> {
        self.start.position..self.end.position
    }

    /// The cursor after this token if it is deleted, and so switches no mode.
    pub fn skipped(self) -> Cursor {
        Cursor {
            position: self.end.position,
            modes: self.start.modes,
            lines: self.if_deleted,
        }
    }
}

/// The part of an input that the searches use. It is free of the user's types, so that they are
/// compiled once.
pub trait TokenReader {
    /// Returns the token after `cursor`, and the work of reading it. `accepts` decides contextual
    /// tokens. `use_cache` says that the same token is likely to be read again.
    fn read(&mut self, cursor: Cursor, use_cache: bool, accepts: Accepts<'_>) -> (Lexed, u64);

    /// Nothing before `cursor` will be read any more.
    fn forget(&mut self, _cursor: Cursor) {}

    fn can_insert(&self, terminal: Terminal, vocabulary: &Vocabulary) -> bool;

    /// Returns the cursor after an inserted token, which may switch the mode. Returns `None` if the
    /// lexer could not produce that token here.
    fn insert(&mut self, cursor: Cursor, _terminal: Terminal, _: &Vocabulary) -> Option<Cursor> {
        Some(cursor)
    }

    /// Describes the fault, if it is an indentation that matches no open block.
    fn uneven(&self, _fault: Lexed) -> Option<Uneven> {
        None
    }

    /// The first position at which a token may be inserted, given that no token starts before
    /// `limit`.
    fn first_position(&self, _limit: usize) -> usize {
        0
    }

    /// Returns the cursor after `terminal` has replaced `lexed` up to the position `end`.
    fn replace(
        &mut self,
        lexed: Lexed,
        _: Terminal,
        _end: usize,
        _: &Vocabulary,
    ) -> Option<Cursor> {
        Some(lexed.end)
    }

    /// The input's text, which is empty with an external lexer.
    fn text(&self) -> &str {
        ""
    }

    /// Whether a repair may edit tokens before the error. That needs tokens which do not depend on
    /// actions, as the driver then lags behind the lexer.
    fn can_look_back(&self) -> bool {
        false
    }

    /// Whether the input is only a prefix, as for completion, so that reaching its end is success.
    fn is_cut_off(&self) -> bool;

    /// The position at which the innermost open mode was opened, and the terminals that close it.
    fn open_mode(&self, _: Cursor) -> Option<(usize, &'static [&'static str])> {
        None
    }

    /// The terminals that the fault's text is the start of, and that the parser would accept.
    fn outcomes(&mut self, _fault: Lexed, _: Branch, _: &mut Engine) -> Vec<Terminal> {
        Vec::new()
    }

    /// Returns the unfinished token that explains the error at `lexed`, if one starts there or at
    /// the previous token. If it runs to the end of input, the rest is from now on read as one
    /// fault.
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

/// The part of an input that has the user's types: tokens for the driver, and locations for errors.
pub trait Input: TokenReader {
    type Location: Clone + Default;
    type Token;
    type Error;

    /// Returns the function that maps a token to its terminal.
    fn classifier(&self) -> fn(&Self::Token) -> Terminal;

    /// Returns `None` for the end, and for an external lexer's error.
    fn span(&self, lexed: Lexed) -> Option<(Self::Location, Self::Location)>;

    /// Moves the token out. Called at most once for a token.
    fn take(&mut self, lexed: Lexed) -> Self::Token;

    /// Makes a token of an insertable terminal, and returns it with its text.
    fn make(&self, terminal: Terminal, vocabulary: &Vocabulary) -> (Self::Token, &'static str);

    /// The user's error behind a fault, if it has one. Called at most once for a fault.
    fn take_error(&mut self, _: Lexed) -> Option<Self::Error>;

    /// The location of a position, if the input is a text.
    fn location(&self, _position: usize) -> Option<Self::Location> {
        None
    }

    /// The changes to the text, if the input is one, each with the index of its mistake.
    fn patches(&mut self, _: &EditLog, _: &Vocabulary) -> Vec<(usize, Patch)> {
        Vec::new()
    }
}
