//! Automatic repair, as a filter between a lexer and the ordinary driver.
//!
//! The filter runs a parser of its own, without values, and passes on only tokens that fit. So
//! the driver knows nothing of repair, and a grammar's `!` is not used. Only this file and the
//! two inputs are generic.

mod closing;
mod doubt;
mod explorer;
mod external;
mod input;
mod mender;
mod search;
mod stacks;
mod text;

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::Display;

use super::{END, External, Source, State, Table};
use crate::message::{self, Insight, Vocabulary};
use crate::{Edit, LineIndex, Message, Mistake, Offset, ParseError, Repaired};
pub use external::Buffered;
use input::{Input, Lexed};
use mender::{Event, Mender};
pub use text::Text;

type Triple<I> = (
    <I as Input>::Location,
    <I as Input>::Token,
    <I as Input>::Location,
);

type Error<I> = ParseError<<I as Input>::Location, <I as Input>::Token, <I as Input>::Error>;

pub struct Repair<I: Input> {
    input: I,
    mender: Mender,
    mistakes: Vec<Mistake<I::Location, I::Error>>,
    /// Where the last token ended, be it kept or deleted.
    end: Option<I::Location>,
    /// Whether the last thing done was a deletion, which the next one extends.
    is_deleting: bool,
    is_over: bool,
}

impl<I: Input> Repair<I> {
    pub fn new(
        table: &'static Table<'static>,
        start: State,
        vocabulary: &'static Vocabulary,
        input: I,
    ) -> Self {
        Self {
            input,
            mender: Mender::new(table, start, vocabulary),
            mistakes: Vec::new(),
            end: None,
            is_deleting: false,
            is_over: false,
        }
    }

    /// The mended tokens.
    pub fn source(
        &mut self,
    ) -> impl Source<Location = I::Location, Token = I::Token, Error = I::Error> {
        let (classify, invalid) = (self.input.classifier(), self.mender.stacks.table.invalid());
        let tokens = core::iter::from_fn(move || {
            while !self.is_over {
                if let Some(token) = self.advance() {
                    return Some(Ok(token));
                }
            }
            None
        });
        External::new(tokens, classify, invalid)
    }

    /// Takes what the driver made of [`Self::source`].
    pub fn finish(mut self, result: Result<(), Error<I>>) -> Repaired<(), I::Location, I::Error> {
        let value = result.is_ok().then_some(());
        let is_reported = |it: &ParseError<_, _, _>| self.mender.has_given_up && it.is_incomplete();
        if let Some(error) = result.err().filter(|it| !is_reported(it)) {
            // An action failed. Syntax errors can still be found without values.
            let index = self.mistakes.len();
            while !self.is_over {
                self.advance();
            }
            let error = error.map_token(|it| self.name(self.input.classifier()(&it)));
            self.report(error, Insight::default());
            self.mistakes[index..].rotate_right(1);
        }
        let mistakes = self.mistakes;
        Repaired { value, mistakes }
    }

    /// Words an error of `parse`. Going over the input again shows what the error does not say.
    pub fn explain<T>(
        mut self,
        error: &ParseError<impl Offset, T, impl Display>,
        input: &str,
    ) -> Message
    where
        I: Input<Location = usize, Error: Display>,
    {
        while self.mistakes.is_empty() && !self.is_over {
            self.advance();
        }
        let (lines, error) = (LineIndex::new(input), error.erased(|_| ""));
        let first = self.mistakes.first();
        let same = first.filter(|it| match (&it.error, &error) {
            (ParseError::User { error: one }, ParseError::User { error: other }) => {
                one.to_string() == other.to_string()
            }
            (one, other) => one.span().map(|it| Some(it.start)) == other.span().map(|it| it.start),
        });
        let mut insight = same.map(|it| it.insight.clone()).unwrap_or_default();
        insight.hook_span = same.and_then(|it| it.edits.first()).map(Edit::span);
        message::explain(&lines, self.mender.vocabulary, &error, &insight, &[])
    }

    /// Records one event, and gives the token if it has one for the parser.
    fn advance(&mut self) -> Option<Triple<I>> {
        match self.mender.next(&mut self.input) {
            Event::Kept(lexed) => {
                let (start, end) = self.input.span(lexed)?;
                (self.end, self.is_deleting) = (Some(end.clone()), false);
                return Some((start, self.input.take(lexed), end));
            }
            Event::Inserted(terminal) => {
                let (token, text) = self.input.make(terminal, self.mender.vocabulary);
                let (here, terminal) = (self.here(), self.name(terminal));
                let at = here.clone();
                self.mistakes
                    .last_mut()?
                    .edits
                    .push(Edit::Insert { at, terminal, text });
                self.is_deleting = false;
                return Some((here.clone(), token, here));
            }
            Event::Deleted(lexed) => self.delete(lexed),
            Event::Rejected(lexed) => self.reject(lexed),
            Event::Fault { lexed, is_new } => self.fault(lexed, is_new),
            Event::End => self.is_over = true,
        }
        None
    }

    fn reject(&mut self, lexed: Lexed) {
        let is_end = lexed.terminal == Some(END);
        let opener = self.input.open_mode(lexed.start).filter(|_| is_end);
        let mut insight = self.mender.insight(&mut self.input, lexed);
        insight.is_at_opener = opener.is_some();
        let (location, expected) = match opener {
            Some((location, closers)) => (location, closers.to_vec()),
            None => (self.here(), self.mender.stacks.expected()),
        };
        let expected = expected.iter().map(ToString::to_string).collect();
        let error = match self.input.span(lexed).zip(lexed.terminal) {
            None => ParseError::UnrecognizedEof { location, expected },
            Some(((start, end), terminal)) => {
                self.end.get_or_insert_with(|| start.clone());
                let token = (start, self.name(terminal), end);
                ParseError::UnrecognizedToken { token, expected }
            }
        };
        self.report(error, insight);
    }

    fn fault(&mut self, lexed: Lexed, is_new: bool) {
        if let Some(error) = self.input.take_error(lexed, &mut self.mender.stacks) {
            self.report(ParseError::User { error }, Insight::default());
        } else if is_new && let Some((location, _)) = self.input.span(lexed) {
            let insight = self.mender.insight(&mut self.input, lexed);
            self.report(ParseError::InvalidToken { location }, insight);
        }
        self.delete(lexed);
    }

    fn delete(&mut self, lexed: Lexed) {
        let (Some((start, end)), Some(mistake)) =
            (self.input.span(lexed), self.mistakes.last_mut())
        else {
            return;
        };
        self.end = Some(end.clone());
        match mistake.edits.last_mut() {
            Some(Edit::Delete { span }) if self.is_deleting => span.end = end,
            _ => mistake.edits.push(Edit::Delete { span: start..end }),
        }
        self.is_deleting = true;
    }

    fn report(&mut self, error: ParseError<I::Location, &'static str, I::Error>, insight: Insight) {
        self.mistakes.push(Mistake {
            error,
            edits: Vec::new(),
            insight,
            vocabulary: self.mender.vocabulary,
        });
    }

    fn here(&self) -> I::Location {
        self.end.clone().unwrap_or_default()
    }

    fn name(&self, terminal: super::Terminal) -> &'static str {
        let names = self.mender.vocabulary.terminals;
        names.get(terminal as usize).unwrap_or(&"")
    }
}

/// Words an error in the tokens of an external lexer.
pub fn explain<T>(
    vocabulary: &Vocabulary,
    error: &ParseError<impl Offset, T, impl Display>,
    input: &str,
) -> Message {
    let (lines, error) = (LineIndex::new(input), error.erased(|_| ""));
    message::explain(&lines, vocabulary, &error, &Insight::default(), &[])
}
