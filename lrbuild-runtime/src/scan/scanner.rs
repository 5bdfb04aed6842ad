//! The token loop: longest match, contextual tokens, hooks, modes and layout.
//!
//! [`Scanner::next`] takes a [`Cursor`] and returns the next [`Piece`] of the input, which carries
//! the cursor to go on from. An error is a piece too, so the pieces cover the whole input, and a
//! caller can continue after one. If no token starts with `$`, the input `a $` gives:
//!
//! ```text
//! 0..1 Token(NAME)    1..2 Skipped    2..3 Fault(NoToken)    3..3 End
//! ```

use alloc::string::ToString;
use core::ops::Range;

use super::layout::Gap;
use super::lines::{Levels, Lines, Phase};
use super::matcher::Matcher;
use super::modes::ModeStacks;
use super::{Modes, Opener};
use crate::error::ParseError;
use crate::tables::{
    BYTE_ORDER_MARK, KindId, LexerTable, LineRules, Pattern, Switch, Terminal, corrupt,
};

/// Calls the user's hook of this number.
pub type Hook<'input, E> = fn(u32, Opener<'input>) -> Result<usize, E>;

pub fn no_hook<E>(_: u32, _: Opener<'_>) -> Result<usize, E> {
    corrupt()
}

/// The generated scanner. It takes the bytes, a position and the mode, and returns a terminal, a
/// start and an end. The terminal is `Terminal::MAX` if the table scanner has to take over.
pub type FastScan = fn(&[u8], usize, u32) -> (Terminal, usize, usize);

/// Says whether the parser can take a terminal next.
pub type Accepts<'a> = &'a mut dyn FnMut(Terminal) -> bool;

/// The whole state of the lexer between two tokens. The default is the start of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    pub position: usize,
    pub modes: Modes,
    pub lines: Lines,
}

/// A stretch of the input: a token, skipped text, a fault or the end. Only the end and the pieces
/// that layout produces are empty.
pub struct Piece<E> {
    pub found: Found<E>,
    pub switch: Switch,
    pub continues_line: bool,
    pub start: Cursor,
    pub end: Cursor,
    /// The layout state after this piece, if repair deletes it.
    pub if_deleted: Lines,
}

pub enum Found<E> {
    Token(Terminal),
    /// Skipped text, with its kind in a tree.
    Skipped(KindId),
    /// The end of input. A mode may still be open.
    End,
    Fault(Fault<E>),
}

/// A lexical error.
pub enum Fault<E> {
    /// No token starts here.
    NoToken,
    /// A hook reported that the input ends inside its token. Holds the terminal, or `None` for
    /// skipped text.
    Unfinished(Option<Terminal>),
    Hook(E),
    /// The indentation of the line that starts here fits no open block.
    Uneven,
}

pub struct Scanner<'t, 'input, E> {
    matcher: Matcher<'t, 'input>,
    hook: Hook<'input, E>,
    pub modes: ModeStacks,
    pub layout: Option<&'t LineRules>,
    pub levels: Levels,
    /// Whether the input is only a prefix of the text, so that its end closes no line and no block.
    pub(crate) is_cut_off: bool,
    /// The generated scanner.
    fast: Option<FastScan>,
    /// The last gap that held a line break.
    pub(super) last_gap: Option<Gap>,
}

impl<'t, 'input, E> Scanner<'t, 'input, E> {
    #[inline]
    pub fn new(table: &'t LexerTable<'t>, hook: Hook<'input, E>, input: &'input str) -> Self {
        Self {
            matcher: Matcher::new(table, input),
            hook,
            modes: ModeStacks::EMPTY,
            layout: None,
            levels: Levels::EMPTY,
            last_gap: None,
            is_cut_off: false,
            fast: None,
        }
    }

    #[inline]
    pub fn with_layout(self, layout: Option<&'t LineRules>) -> Self {
        Self { layout, ..self }
    }

    #[inline]
    pub fn with_fast(self, fast: FastScan) -> Self {
        let fast = Some(fast);
        Self { fast, ..self }
    }

    /// Returns the next token with the cursors before and after it, provided that the generated
    /// scanner finds it and no layout token is due.
    #[inline]
    pub(crate) fn next_fast(&self, cursor: Cursor) -> Option<(Terminal, Cursor, Cursor)> {
        let (bytes, mode) = (self.input().as_bytes(), self.modes.current(cursor.modes));
        let fast = self
            .fast
            .filter(|_| !self.is_near_dead_ends(cursor.position))?;
        let is_due =
            self.layout.is_some() && !matches!(cursor.lines.phase, Phase::Open | Phase::Continued);
        let (terminal, start, end) = (!is_due).then(|| fast(bytes, cursor.position, mode))?;
        let at = |position, lines| Cursor {
            position,
            lines,
            ..cursor
        };
        let lines = match self.layout {
            _ if terminal == Terminal::MAX => return None,
            Some(_)
                if cursor.lines.watches_line_breaks()
                    && bytes[cursor.position..start].contains(&b'\n') =>
            {
                return None;
            }
            Some(rules) => cursor.lines.after_token(terminal, rules),
            None => cursor.lines,
        };
        Some((terminal, at(start, cursor.lines), at(end, lines)))
    }

    /// A scanner for the same input that shares no state with this one.
    pub(crate) fn fresh(&self) -> Self {
        Self {
            layout: self.layout,
            fast: self.fast,
            ..Self::new(self.table(), self.hook, self.input())
        }
    }

    /// Returns the next piece after `cursor`. Each piece of skipped text goes to `skips`, and is
    /// passed over if that returns `true`.
    #[inline]
    pub fn next(
        &mut self,
        cursor: Cursor,
        accepts: Accepts<'_>,
        mut skips: impl FnMut(&Piece<E>) -> bool,
    ) -> Piece<E> {
        match self.layout {
            Some(rules) => self.next_with_layout(rules, cursor, accepts, &mut skips),
            None => self.read(cursor, accepts, &mut skips),
        }
    }

    /// Like [`Self::next`], but ignores layout.
    pub(crate) fn read(
        &mut self,
        mut cursor: Cursor,
        accepts: Accepts<'_>,
        skips: &mut dyn FnMut(&Piece<E>) -> bool,
    ) -> Piece<E> {
        loop {
            let (found, position, pattern) = self.scan(cursor, accepts);
            let modes = self
                .modes
                .switched(cursor.modes, pattern.switch, cursor.position);
            let piece = Piece {
                found,
                switch: pattern.switch,
                continues_line: pattern.continues_line,
                start: cursor,
                end: Cursor {
                    position,
                    modes,
                    ..cursor
                },
                if_deleted: cursor.lines,
            };
            if !matches!(piece.found, Found::Skipped(_)) || !skips(&piece) {
                return piece;
            }
            cursor = piece.end;
        }
    }

    /// Matches one piece at `cursor`, and returns what it is, where it ends, and its pattern.
    fn scan(&mut self, cursor: Cursor, accepts: Accepts<'_>) -> (Found<E>, usize, Pattern) {
        let (input, start) = (self.input(), cursor.position);
        let Some(first) = input[start..].chars().next() else {
            return (Found::End, start, Pattern::SKIP);
        };
        let fault = |fault, end| (Found::Fault(fault), end, Pattern::SKIP);
        let mode = self.modes.current(cursor.modes);
        let Some((pattern, mut end)) = self.matcher.longest(mode, start, accepts) else {
            let end = start + first.len_utf8();
            let is_byte_order_mark = start == 0 && first == '\u{feff}';
            return if is_byte_order_mark {
                (Found::Skipped(BYTE_ORDER_MARK), end, Pattern::SKIP)
            } else {
                fault(Fault::NoToken, end)
            };
        };
        if let Some(hook) = pattern.hook {
            let opener = Opener::new(input, start..end);
            match (self.hook)(hook, opener) {
                Ok(more) if opener.rest.is_char_boundary(more) => end += more,
                Ok(more) if more > opener.rest.len() => {
                    return fault(Fault::Unfinished(pattern.terminal), input.len());
                }
                Ok(_) => return fault(Fault::NoToken, end),
                Err(error) => return fault(Fault::Hook(error), end),
            }
        }
        let found = (pattern.terminal).map_or(Found::Skipped(pattern.trivia), Found::Token);
        (found, end, pattern)
    }

    pub fn input(&self) -> &'input str {
        self.matcher.input
    }

    pub(crate) fn table(&self) -> &'t LexerTable<'t> {
        self.matcher.table
    }

    /// Returns where the innermost of `modes` was opened, and the patterns that close it.
    pub fn open_mode(&self, modes: Modes) -> Option<(usize, &'t [&'t str])> {
        let open = self.modes.innermost(modes)?;
        Some((
            open.opened_at,
            self.table().modes[open.mode as usize].closers,
        ))
    }

    /// The error for an input that ends in `modes`, if any is open.
    pub(crate) fn unclosed<T>(&self, modes: Modes) -> Option<ParseError<usize, T, E>> {
        let (location, closers) = self.open_mode(modes)?;
        let expected = closers.iter().map(ToString::to_string).collect();
        Some(ParseError::UnrecognizedEof { location, expected })
    }

    /// Whether a scan from `position` might cover ground where an earlier one failed.
    pub(crate) fn is_near_dead_ends(&self, position: usize) -> bool {
        position < self.matcher.dead_ends.horizon()
    }
}

impl<E> Piece<E> {
    pub fn span(&self) -> Range<usize> {
        self.start.position..self.end.position
    }
}

impl<E> Fault<E> {
    /// Converts the fault of a piece that starts at `location` to an error.
    pub(crate) fn at<T>(self, location: usize) -> ParseError<usize, T, E> {
        match self {
            Self::NoToken | Self::Unfinished(_) | Self::Uneven => {
                ParseError::InvalidToken { location }
            }
            Self::Hook(error) => ParseError::User { error },
        }
    }
}
