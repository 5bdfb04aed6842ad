//! The built-in lexer as an iterator.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Token;
use crate::ParseError;
use crate::v1::{Fork, Found, Hook, LexerTable, Scanner, Stack, State, Table, Terminal, Verdicts};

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
/// would see them; it passes over a token that the parser would reject.
pub struct Tokens<'input, E> {
    scanner: Scanner<'static, 'input, E>,
    table: &'static Table<'static>,
    /// Kept only if some token is contextual.
    parser: Option<Fork<'static>>,
    verdicts: Verdicts,
    position: usize,
    with_skipped: bool,
}

impl<'input, E> Tokens<'input, E> {
    pub(crate) fn new(
        table: &'static Table<'static>,
        start: State,
        lexer: &'static LexerTable<'static>,
        hook: Hook<'input, E>,
        input: &'input str,
    ) -> Self {
        let contextual = lexer.patterns.iter().any(|pattern| pattern.contextual);
        Self {
            scanner: Scanner::new(lexer, hook, input),
            table,
            parser: contextual.then(|| Stack::start(table, start).fork()),
            verdicts: Verdicts::new(),
            position: 0,
            with_skipped: false,
        }
    }

    /// Yields the skipped text too, so that the lexemes of a valid input add up to all of it.
    #[must_use]
    pub fn with_skipped(mut self) -> Self {
        self.with_skipped = true;
        self
    }

    /// Shows a token to the parser, unless it would reject it.
    fn follow(&mut self, terminal: Terminal) {
        let Some(parser) = &mut self.parser else {
            return;
        };
        if self.verdicts.accepts(parser.view(), terminal) {
            self.verdicts.before_taking(parser.view(), terminal);
            parser.feed(terminal);
        }
    }
}

impl<'input, E> Iterator for Tokens<'input, E> {
    type Item = Result<Lexeme<'input>, ParseError<usize, Token<'input>, E>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (start, stack) = (self.position, self.parser.as_ref().map(Fork::view));
            let mut accepts = |it| stack.is_some_and(|stack| self.verdicts.accepts(stack, it));
            let (found, end) = self.scanner.scan(start, &mut accepts);
            self.position = end;
            let terminal = match found {
                Found::End => return None,
                Found::Fault(error) => return Some(Err(*error)),
                Found::Skipped if self.with_skipped => None,
                Found::Skipped => continue,
                Found::Token(terminal) => {
                    self.follow(terminal);
                    Some(self.table.terminals[terminal as usize])
                }
            };
            return Some(Ok(Lexeme {
                terminal,
                text: &self.scanner.input()[start..end],
                span: start..end,
            }));
        }
    }
}

impl<E> FusedIterator for Tokens<'_, E> {}

impl<E> fmt::Debug for Tokens<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Tokens");
        fields
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
