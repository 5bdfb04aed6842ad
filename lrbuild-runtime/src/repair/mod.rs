//! Automatic repair, as a filter between a lexer and the ordinary driver.
//!
//! The filter runs a parser of its own, without values, and passes on only tokens that fit. So
//! the driver knows nothing of repair, and a grammar's `!` is not used. The searches know nothing
//! of the user's types, and so are compiled once.

mod closing;
mod doubt;
mod explain;
mod explorer;
mod external;
mod input;
mod mender;
mod patches;
mod relayout;
mod search;
mod source;
mod text;
mod trail;

use alloc::string::ToString;
use alloc::vec::Vec;

use crate::edit::Edit;
use crate::error::{ParseError, TOO_AMBIGUOUS};
use crate::message::{Insight, Vocabulary};
use crate::repaired::{Mistake, Repaired};
use crate::scan::Cursor;
use crate::tables::{END, State, Table, Terminal};
use doubt::Kind;
pub use external::Buffered;
use input::{Input, Lexed};
pub use mender::{Event, Mender};
use source::{MadeUp, Mended};
pub use text::Text;
use trail::Trail;

type Triple<I> = (
    <I as Input>::Location,
    <I as Input>::Token,
    <I as Input>::Location,
);

type Error<I> = ParseError<<I as Input>::Location, <I as Input>::Token, <I as Input>::Error>;

type Reported<I> = ParseError<<I as Input>::Location, &'static str, <I as Input>::Error>;

/// A token for the driver.
struct Fed<I: Input> {
    terminal: Terminal,
    triple: Triple<I>,
    is_made_up: bool,
}

pub struct Repair<I: Input> {
    input: I,
    mender: Mender,
    vocabulary: &'static Vocabulary,
    trail: Trail,
    made_up: MadeUp,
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
            mender: Mender::new(table, start, *vocabulary),
            vocabulary,
            trail: Trail::default(),
            made_up: MadeUp::default(),
            mistakes: Vec::new(),
            end: None,
            is_deleting: false,
            is_over: false,
        }
    }

    /// The mended tokens.
    pub fn source(&mut self) -> Mended<'_, I> {
        Mended::new(self)
    }

    /// Takes what the driver made of [`Self::source`].
    pub fn finish(mut self, result: Result<(), Error<I>>) -> Repaired<(), I::Location, I::Error> {
        let value = result.is_ok().then_some(());
        let mut failure = None;
        let is_reported = |it: &ParseError<_, _, _>| self.mender.has_given_up && it.is_incomplete();
        if let Some(error) = result.err().filter(|it| !is_reported(it)) {
            // An action failed. Syntax errors can still be found without values.
            let index = self.mistakes.len();
            while !self.is_over {
                self.advance();
            }
            if !self.made_up.is_last_symbol {
                let error = error.map_token(|it| self.name(self.input.classifier()(&it)));
                failure = Some((index, self.lone_mistake(error)));
            }
        }
        let mut mistakes = self.into_mistakes();
        if let Some((index, failure)) = failure {
            mistakes.insert(index, failure);
        }
        Repaired { value, mistakes }
    }

    /// Repairs the whole input without a driver. `watch` gets each event, and the cursor before it.
    pub(crate) fn run_alone(
        mut self,
        mut watch: impl FnMut(&mut I, Cursor, Event),
    ) -> Vec<Mistake<I::Location, I::Error>> {
        while !self.is_over {
            self.advance_watched(&mut watch);
        }
        self.into_mistakes()
    }

    /// A mistake that repair has not looked into.
    pub(crate) fn lone_mistake(&self, error: Reported<I>) -> Mistake<I::Location, I::Error> {
        self.mistake(error, Insight::default())
    }

    fn into_mistakes(mut self) -> Vec<Mistake<I::Location, I::Error>> {
        if !self.mistakes.is_empty() {
            for (index, patch) in self.input.patches(&self.trail, self.vocabulary) {
                self.mistakes[index].patches.push(patch);
            }
        }
        self.mistakes
    }

    /// Records one event, and gives the token if it has one for the parser.
    fn advance(&mut self) -> Option<Fed<I>> {
        self.advance_watched(|_, _, _| {})
    }

    fn advance_watched(&mut self, watch: impl FnOnce(&mut I, Cursor, Event)) -> Option<Fed<I>> {
        let (from, found_before) = (self.mender.cursor, self.mender.found_at);
        let event = self.mender.next(&mut self.input);
        watch(&mut self.input, from, event);
        let (mut fed, mut extends_deletion) = (None, false);
        match event {
            Event::Kept(lexed) => fed = self.keep(lexed),
            Event::Inserted(terminal, at) => fed = self.insert(terminal, at),
            Event::Deleted(lexed) => extends_deletion = self.delete(from, lexed),
            Event::Rejected(lexed) => self.reject(lexed, found_before),
            Event::Fault { lexed, is_new } => {
                self.fault(lexed, is_new);
                extends_deletion = self.delete(from, lexed);
            }
            Event::End(_) => self.is_over = true,
        }
        let mistake = self.mistakes.len().saturating_sub(1);
        self.trail.record(event, from, extends_deletion, mistake);
        fed
    }

    fn keep(&mut self, lexed: Lexed) -> Option<Fed<I>> {
        let (start, end) = self.input.span(lexed)?;
        (self.end, self.is_deleting) = (Some(end.clone()), false);
        Some(Fed {
            terminal: lexed.terminal?,
            triple: (start, self.input.take(lexed), end),
            is_made_up: false,
        })
    }

    fn insert(&mut self, terminal: Terminal, at: Cursor) -> Option<Fed<I>> {
        let (token, text) = self.input.make(terminal, self.vocabulary);
        let here = self
            .input
            .location(at.position)
            .unwrap_or_else(|| self.here());
        let edit = Edit::Insert {
            at: here.clone(),
            terminal: self.name(terminal),
            text,
        };
        self.mistakes.last_mut()?.edits.push(edit);
        (self.end, self.is_deleting) = (Some(here.clone()), false);
        Some(Fed {
            terminal,
            triple: (here.clone(), token, here),
            is_made_up: self.was_a_guess(terminal),
        })
    }

    /// Whether the token that was just inserted could change a value. A delimiter cannot, nor can
    /// the only text that the grammar allows at its place.
    fn was_a_guess(&mut self, terminal: Terminal) -> bool {
        if let Kind::Delimiter = Kind::of(terminal, self.vocabulary) {
            return false;
        }
        let engine = &mut self.mender.engine;
        let (before, mut others) = (engine.previous(), engine.table.tokens());
        self.vocabulary.literal(terminal).is_none()
            || others.any(|other| other != terminal && engine.accepts(before, other))
    }

    /// `found_before` is the position of the last mistake, which this one must not precede.
    fn reject(&mut self, lexed: Lexed, found_before: usize) {
        let is_end = lexed.terminal == Some(END);
        let open = self.input.open_mode(lexed.start).filter(|_| is_end);
        let is_overwhelmed = self.mender.engine.is_overwhelmed;
        let mut insight = self.mender.insight(&mut self.input, lexed);
        insight.opener = open.map(|(position, _)| position);
        let expected = match open {
            Some((_, closers)) => closers.to_vec(),
            None if is_overwhelmed => [TOO_AMBIGUOUS].into(),
            None => self.mender.engine.expected(),
        };
        let expected = expected.iter().map(ToString::to_string).collect();
        let error = match self.input.span(lexed).zip(lexed.terminal) {
            None => {
                let opener = insight.opener.filter(|&it| it >= found_before);
                let location = opener.and_then(|it| self.input.location(it));
                let location = location.unwrap_or_else(|| self.here());
                ParseError::UnrecognizedEof { location, expected }
            }
            Some(((start, end), terminal)) => {
                self.end.get_or_insert_with(|| start.clone());
                let token = (start, self.name(terminal), end);
                ParseError::UnrecognizedToken { token, expected }
            }
        };
        self.report(error, insight);
    }

    fn fault(&mut self, lexed: Lexed, is_new: bool) {
        if let Some(error) = self.input.take_error(lexed, &mut self.mender.engine) {
            self.report(ParseError::User { error }, Insight::default());
        } else if is_new && let Some((location, _)) = self.input.span(lexed) {
            let insight = self.mender.insight(&mut self.input, lexed);
            self.report(ParseError::InvalidToken { location }, insight);
        }
    }

    /// Says whether this extends the last deletion, over the skipped text after `from`.
    fn delete(&mut self, from: Cursor, lexed: Lexed) -> bool {
        let (Some((start, end)), Some(mistake)) =
            (self.input.span(lexed), self.mistakes.last_mut())
        else {
            return false;
        };
        self.end = Some(end.clone());
        let may_extend =
            core::mem::replace(&mut self.is_deleting, true) && from.modes == lexed.start.modes;
        match mistake.edits.last_mut() {
            Some(Edit::Delete { span }) if may_extend => {
                span.end = end;
                return true;
            }
            _ => mistake.edits.push(Edit::Delete { span: start..end }),
        }
        false
    }

    fn report(&mut self, error: Reported<I>, insight: Insight) {
        self.mistakes.push(self.mistake(error, insight));
    }

    fn mistake(&self, error: Reported<I>, insight: Insight) -> Mistake<I::Location, I::Error> {
        Mistake {
            error,
            edits: Vec::new(),
            patches: Vec::new(),
            insight,
            vocabulary: self.vocabulary,
        }
    }

    fn here(&self) -> I::Location {
        self.end.clone().unwrap_or_default()
    }

    fn name(&self, terminal: Terminal) -> &'static str {
        let names = self.vocabulary.terminals;
        names.get(terminal as usize).unwrap_or(&"")
    }
}
