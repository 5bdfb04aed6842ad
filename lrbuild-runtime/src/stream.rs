//! The built-in lexer as an iterator, for a parser's `tokens` method.
//!
//! Whether a contextual token matches depends on the parser's state. So if the grammar has any, an
//! engine follows the tokens. From the first error on, a repair of the same input takes its place.

use alloc::boxed::Box;
use core::cell::Cell;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::engine::Engine;
use crate::error::ParseError;
use crate::message::Vocabulary;
use crate::repair::{Event, Repairer, Text};
use crate::scan::{Cursor, Found, Modes, Scanner, Token};
use crate::tables::{State, Table, Terminal};

/// One token, or one stretch of skipped text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme<'input> {
    /// Its terminal as the grammar spells it, or `None` if the text is skipped.
    pub terminal: Option<&'static str>,
    /// Its text.
    pub text: &'input str,
    /// Its place in the input, in bytes.
    pub span: Range<usize>,
}

/// The tokens of an input, from a parser's `tokens` method. It runs no actions.
///
/// After an error it goes on with the next character. Contextual tokens come out as the parser
/// would see them, and after a syntax error as `repair` does.
pub struct Tokens<'input, E> {
    scanner: Scanner<'static, 'input, E>,
    table: &'static Table<'static>,
    start: State,
    vocabulary: Vocabulary,
    context: Context<'input, E>,
    cursor: Cursor,
    with_skipped: bool,
}

/// What decides whether a contextual token matches.
enum Context<'input, E> {
    /// No token is contextual.
    None,
    /// The input is valid so far, and an engine follows it.
    Parser(Box<Engine>),
    /// The input has had an error.
    Repair(Box<ShadowRepair<'input, E>>),
}

/// A repair that runs beside the stream only to decide contextual tokens. Its edits never reach the
/// stream.
struct ShadowRepair<'input, E> {
    repairer: Repairer,
    text: Text<'input, E>,
    /// The start and the terminal of the last token that repair has read.
    last: Option<(usize, Option<Terminal>)>,
}

impl<E> ShadowRepair<'_, E> {
    fn terminal_at(&mut self, position: usize) -> Option<Terminal> {
        loop {
            if let Some((start, terminal)) = self.last.filter(|it| it.0 >= position) {
                return terminal.filter(|_| start == position);
            }
            self.last = match self.repairer.next(&mut self.text).event {
                Event::Kept(it) | Event::Deleted(it) if !it.span().is_empty() => {
                    Some((it.start.position, it.terminal))
                }
                Event::End(_) => Some((usize::MAX, None)),
                _ => None,
            };
            self.repairer.rejections.clear();
        }
    }
}

impl<'input, E> Tokens<'input, E> {
    pub(crate) fn new(
        table: &'static Table<'static>,
        start: State,
        vocabulary: Vocabulary,
        scanner: Scanner<'static, 'input, E>,
    ) -> Self {
        let context = if scanner
            .table()
            .patterns
            .iter()
            .any(|pattern| pattern.contextual)
        {
            Context::Parser(Box::new(Engine::new(table, start)))
        } else {
            Context::None
        };
        Self {
            scanner,
            table,
            start,
            vocabulary,
            context,
            cursor: Cursor::default(),
            with_skipped: false,
        }
    }

    /// Yields the skipped text too, so that the lexemes of a valid input add up to all of it.
    #[must_use]
    pub fn with_skipped(mut self) -> Self {
        self.with_skipped = true;
        self
    }

    /// Feeds the engine a terminal, or `None` for a fault. At the first error it switches to
    /// repair.
    fn follow(&mut self, terminal: Option<Terminal>) {
        if let Context::Parser(engine) = &mut self.context
            && !terminal.is_some_and(|it| engine.advance(it))
        {
            self.context = Context::Repair(Box::new(ShadowRepair {
                repairer: Repairer::new(self.table, self.start, self.vocabulary),
                text: Text::over(self.scanner.fresh()),
                last: None,
            }));
        }
    }
}

impl<'input, E> Iterator for Tokens<'input, E> {
    type Item = Result<Lexeme<'input>, ParseError<usize, Token<'input>, E>>;

    fn next(&mut self) -> Option<Self::Item> {
        let position = Cell::new(self.cursor.position);
        let mut accepts = |terminal| match &mut self.context {
            Context::None => false,
            Context::Parser(engine) => engine.accepts(engine.current(), terminal),
            Context::Repair(shadow) => shadow.terminal_at(position.get()) == Some(terminal),
        };
        let piece = self.scanner.next(self.cursor, &mut accepts, |skipped| {
            position.set(skipped.end.position);
            !self.with_skipped
        });
        self.cursor = piece.end;
        self.scanner.modes.keep_only(self.cursor.modes);
        let span = piece.span();
        let terminal = match piece.found {
            Found::End => {
                let open = core::mem::replace(&mut self.cursor.modes, Modes::NONE);
                self.cursor.lines = self.cursor.lines.settled();
                return self.scanner.unclosed(open).map(Err);
            }
            Found::Fault(fault) => {
                self.follow(None);
                return Some(Err(fault.at(span.start)));
            }
            Found::Skipped(_) => None,
            Found::Token(terminal) => {
                self.follow(Some(terminal));
                Some(self.table.terminals[terminal as usize])
            }
        };
        let text = &self.scanner.input()[span.clone()];
        Some(Ok(Lexeme {
            terminal,
            text,
            span,
        }))
    }
}

impl<E> FusedIterator for Tokens<'_, E> {}

impl<E> fmt::Debug for Tokens<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Tokens");
        fields
            .field("position", &self.cursor.position)
            .finish_non_exhaustive()
    }
}
