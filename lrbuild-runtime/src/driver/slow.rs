//! The slow path of the built-in lexer, to which the generated scanner hands over.
//!
//! [`Slow`] owns the table scanner, and the state that the fast path rarely changes: modes, layout,
//! trivia and the pending lexer error.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Scanned, Stack};
use crate::error::ParseError;
use crate::scan::runs::spaces_before;
use crate::scan::{
    Accepts, Change, Cursor, Found, Hook, Lines, Modes, Piece, Scanner, SwitchLog, Token, Trivia,
    TriviaLog, Width,
};
use crate::tables::{END, KindId, LexerTable, LineRules, Move, State, Table, Terminal};

type Error<'input, E> = ParseError<usize, Token<'input>, E>;

pub struct Slow<'input, E> {
    pub(super) scanner: Scanner<'static, 'input, E>,
    pub(super) modes: Modes,
    pub(super) lines: Lines,
    /// The first token of a line and that line's indentation, held back while the line end, indent
    /// and dedents before it are returned.
    waiting: Option<(Scanned, Width)>,
    /// Kept only for a parser that recovers with `!`.
    switches: SwitchLog,
    /// Kept only for a tree.
    trivia: Option<TriviaLog>,
    pub(super) invalid: Terminal,
    pub(super) fault: Option<Box<Error<'input, E>>>,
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
            lines: Lines::default(),
            waiting: None,
            switches: SwitchLog::EMPTY,
            trivia: None,
            invalid,
            fault: None,
        }
    }

    #[inline(always)]
    pub(super) fn prepare(&mut self, keeps_trivia: bool, layout: Option<&'static LineRules>) {
        self.scanner.layout = layout;
        if keeps_trivia {
            self.trivia = Some(TriviaLog::EMPTY);
        }
    }

    pub(crate) fn input(&self) -> &'input str {
        self.scanner.input()
    }

    pub(crate) fn take_trivia(&mut self) -> Vec<Trivia> {
        self.trivia.take().map(|it| it.entries).unwrap_or_default()
    }

    #[inline(never)]
    pub(super) fn record_trivia(&mut self, (kind, start, end): Scanned, last_end: usize) {
        if let Some(trivia) = &mut self.trivia {
            trivia.record(kind as KindId, start..end, last_end, self.scanner.input());
        }
    }

    /// Returns whether the gap before `next` ends a line. If so, `next` is held back in `waiting`.
    #[inline(never)]
    pub(super) fn end_line(&mut self, gap: &[u8], next: Scanned) -> bool {
        let spaces = spaces_before(self.input().as_bytes(), next.1).min(gap.len());
        let width = if gap[..gap.len() - spaces].last() == Some(&b'\n') {
            Width {
                columns: spaces,
                characters: spaces,
            }
        } else if let Some(last) = gap.iter().rposition(|&it| it == b'\n') {
            Width::of(&gap[last + 1..])
        } else {
            return false;
        };
        self.waiting = Some((next, width));
        self.lines = self.lines.after_line_end();
        true
    }

    /// Returns the next token at the start of a line: an indent, a dedent or the waiting token.
    /// Returns `None` if the table scanner has to find it.
    #[inline(never)]
    pub(super) fn start_line(&mut self, rules: &LineRules, last_end: usize) -> Option<Scanned> {
        let (next, width) = self.waiting?;
        if let Some((indent, dedent)) = rules.blocks.filter(|_| !self.lines.is_checked) {
            let (change, after) = self.scanner.levels.step(self.lines, Some(width));
            if change == Change::Uneven {
                return None;
            }
            self.lines = after;
            match change {
                Change::Indent => return Some((indent, next.1, next.1)),
                Change::Dedent => return Some((dedent, last_end, last_end)),
                _ => {}
            }
        }
        (self.waiting, self.lines) = (None, self.lines.after_token(next.0, rules));
        Some(next)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn next(&mut self, start: usize, last_end: usize, mut stack: Stack<'_>) -> Scanned {
        if self.is_plain_end(start) {
            return (END, last_end, last_end);
        }
        let recovers = stack.table.recovery.is_some();
        let piece = self.read_piece(start, last_end, recovers, &mut |it| stack.accepts(it));
        self.commit_piece(piece, last_end, recovers)
    }

    /// Reads a token knowing only the parser's `top` state. Returns `None` if that is not enough to
    /// tell whether a contextual token matches.
    #[inline]
    pub(super) fn next_alone(
        &mut self,
        start: usize,
        last_end: usize,
        table: &Table<'_>,
        top: State,
    ) -> Option<Scanned> {
        if self.is_plain_end(start) {
            return Some((END, last_end, last_end));
        }
        let (recovers, mut is_sure) = (table.recovery.is_some(), true);
        let piece = self.read_piece(start, last_end, recovers, &mut |it| {
            let next = table.next_move(top, it);
            is_sure &= matches!(next, Move::Error | Move::Shift(_));
            next != Move::Error
        });
        is_sure.then(|| self.commit_piece(piece, last_end, recovers))
    }

    fn is_plain_end(&self, position: usize) -> bool {
        position == self.input().len() && !self.modes.is_open && self.scanner.layout.is_none()
    }

    #[cold]
    pub(super) fn next_in_recovery(&mut self, last_end: usize, mut stack: Stack<'_>) -> Scanned {
        let bang = stack.table.recovery.unwrap_or(self.invalid);
        let resumes = &mut |terminal| stack.engine().resumption(bang, terminal).is_some();
        if let Some(piece) = self
            .scanner
            .line_end_despite_brackets(self.cursor(last_end))
            && let Found::Token(line_end) = piece.found
            && resumes(line_end)
        {
            (self.waiting, self.lines) = (None, piece.end.lines);
            return (line_end, last_end, last_end);
        }
        let piece = self.read_piece(last_end, last_end, true, resumes);
        self.commit_piece(piece, last_end, true)
    }

    /// Undoes the mode switches of the tokens in a span. If a mode is still open, returns the error
    /// to report should the input end here.
    pub(super) fn discard(&mut self, start: usize, end: usize) -> Option<Error<'input, E>> {
        let modes = self.switches.discard(&mut self.scanner.modes, start, end);
        self.waiting.take_if(|_| modes.is_some());
        self.modes = modes.unwrap_or(self.modes);
        self.scanner.unclosed(self.modes)
    }

    fn cursor(&self, position: usize) -> Cursor {
        let (modes, lines) = (self.modes, self.lines);
        Cursor {
            position,
            modes,
            lines,
        }
    }

    fn read_piece(
        &mut self,
        position: usize,
        last_end: usize,
        recovers: bool,
        accepts: Accepts<'_>,
    ) -> Piece<E> {
        let (cursor, input) = (self.cursor(position), self.input());
        let mut log = |piece: &Piece<E>| {
            if let Some(trivia) = &mut self.trivia {
                trivia.piece(piece, last_end, input);
            }
            if recovers {
                self.switches
                    .record(piece.start.position, piece.switch, piece.start.modes, true);
            }
            true
        };
        self.scanner.next(cursor, accepts, &mut log)
    }

    fn commit_piece(&mut self, piece: Piece<E>, last_end: usize, recovers: bool) -> Scanned {
        (self.modes, self.lines, self.waiting) = (piece.end.modes, piece.end.lines, None);
        if recovers {
            self.switches
                .record(piece.start.position, piece.switch, piece.start.modes, false);
        } else {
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
