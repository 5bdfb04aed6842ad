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
mod guesses;
mod input;
mod openers;
mod patches;
mod planner;
mod race;
mod relayout;
mod repairer;
mod search;
mod source;
mod text;
mod trail;

use alloc::string::ToString;
use alloc::vec::Vec;

use crate::edit::Edit;
use crate::error::ParseError;
use crate::message::{Insight, Vocabulary};
use crate::repaired::{Mistake, Repaired};
use crate::scan::Cursor;
use crate::tables::{Hints, State, Table, Terminal};
pub use external::Buffered;
use input::{Input, Lexed};
use openers::Openers;
use repairer::{Entry, Finding};
pub use repairer::{Event, Repairer};
use source::{Mended, Symbols};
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
    repairer: Repairer,
    vocabulary: &'static Vocabulary,
    trail: Trail,
    symbols: Symbols<I::Location>,
    openers: Openers<I::Location>,
    /// How many tokens were kept since the last edit.
    kept: usize,
    mistakes: Vec<Mistake<I::Location, I::Error>>,
    /// Where the last token ended, be it kept or deleted.
    end: Option<I::Location>,
    /// Whether the last thing done was a deletion, which the next one extends.
    is_deleting: bool,
    /// Whether the next fault that is deleted has started the last mistake.
    is_fault_reported: bool,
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
            repairer: Repairer::new(table, start, *vocabulary),
            vocabulary,
            trail: Trail::default(),
            symbols: Symbols::default(),
            openers: Openers::new(&Hints::NONE, table.terminals.len()),
            kept: 0,
            mistakes: Vec::new(),
            end: None,
            is_deleting: false,
            is_fault_reported: false,
            is_over: false,
        }
    }

    pub fn with_hints(mut self, hints: &'static Hints<'static>) -> Self {
        self.repairer.hints = hints;
        self.openers = Openers::new(hints, self.vocabulary.terminals.len());
        self
    }

    pub(crate) fn into_parts(self) -> (Repairer, I, &'static Vocabulary) {
        (self.repairer, self.input, self.vocabulary)
    }

    /// The mended tokens.
    pub fn source(&mut self) -> Mended<'_, I> {
        Mended::new(self)
    }

    /// Takes what the driver made of [`Self::source`].
    pub fn finish(mut self, result: Result<(), Error<I>>) -> Repaired<(), I::Location, I::Error> {
        let value = result.is_ok().then_some(());
        let mut failure = None;
        let is_reported =
            |it: &ParseError<_, _, _>| self.repairer.has_given_up && it.is_incomplete();
        if let Some(error) = result.err().filter(|it| !is_reported(it)) {
            // An action failed. Syntax errors can still be found without values.
            let index = self.mistakes.len();
            while !self.is_over {
                self.advance();
            }
            if let Some(alternative) = self.symbols.last_written() {
                let error = error.map_token(|it| self.name(self.input.classifier()(&it)));
                let alternative = Some(alternative);
                failure = Some((
                    index,
                    Mistake {
                        alternative,
                        ..self.lone_mistake(error)
                    },
                ));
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

    #[inline]
    fn advance_watched(&mut self, watch: impl FnOnce(&mut I, Cursor, Event)) -> Option<Fed<I>> {
        let entry = self.repairer.next(&mut self.input);
        let Entry { event, from, .. } = entry;
        watch(&mut self.input, from, event);
        let (mut fed, mut extends_deletion) = (None, false);
        self.kept = if let Event::Kept(_) = event {
            self.kept + 1
        } else {
            0
        };
        match event {
            Event::Kept(lexed) => fed = self.keep(lexed, entry),
            Event::Inserted {
                terminal,
                at,
                is_guess,
            } => fed = self.insert(terminal, at, is_guess, entry),
            Event::Deleted(lexed) => {
                if lexed.terminal.is_none() && !core::mem::take(&mut self.is_fault_reported) {
                    self.report_hook(lexed, Insight::default());
                }
                extends_deletion = self.delete(from, lexed);
            }
            Event::Mistake => {
                let finding = self.repairer.findings.pop_front();
                finding.into_iter().for_each(|it| self.reject(it));
            }
            Event::End(_) => self.is_over = true,
        }
        let mistake = self.mistakes.len().saturating_sub(1);
        self.trail.record(event, from, extends_deletion, mistake);
        fed
    }

    #[inline]
    fn keep(&mut self, lexed: Lexed, entry: Entry) -> Option<Fed<I>> {
        let ((start, end), terminal) = (self.input.span(lexed)?, lexed.terminal?);
        (self.end, self.is_deleting) = (Some(end.clone()), false);
        self.openers
            .take(terminal, &start..&end, lexed.start.position, entry.reach);
        Some(Fed {
            terminal,
            triple: (start, self.input.take(lexed), end),
            is_made_up: false,
        })
    }

    fn insert(
        &mut self,
        terminal: Terminal,
        at: Cursor,
        is_guess: bool,
        entry: Entry,
    ) -> Option<Fed<I>> {
        /// A mistake shows the openers of so many closers.
        const MAX_OPENERS: usize = 3;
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
        let closed = self
            .openers
            .take(terminal, &here..&here, at.position, entry.reach);
        let mistake = self.mistakes.last_mut()?;
        if let Some(closed) = closed.filter(|_| mistake.openers.len() < MAX_OPENERS) {
            if mistake.edits.is_empty() && self.repairer.can_afford() {
                let (thief, work) = self.openers.thief(&closed, terminal, self.input.text());
                mistake.insight.thief = thief;
                self.repairer.engine.work += work as u64;
            }
            mistake.openers.push(closed.span);
        }
        mistake.edits.push(edit);
        (self.end, self.is_deleting) = (Some(here.clone()), false);
        Some(Fed {
            terminal,
            triple: (here.clone(), token, here),
            is_made_up: is_guess,
        })
    }

    fn reject(
        &mut self,
        Finding {
            lexed,
            last_end,
            expected,
            insight,
        }: Finding,
    ) {
        let expected = expected.iter().map(ToString::to_string).collect();
        let error = match (self.input.span(lexed), lexed.terminal) {
            (span, None) => {
                self.is_fault_reported = true;
                let is_hooks = self.report_hook(lexed, insight.clone());
                match span.filter(|_| !is_hooks) {
                    Some((location, _)) => ParseError::InvalidToken { location },
                    None => return,
                }
            }
            (Some((start, end)), Some(terminal)) => {
                self.end.get_or_insert_with(|| start.clone());
                let token = (start, self.name(terminal), end);
                ParseError::UnrecognizedToken { token, expected }
            }
            (None, Some(_)) => {
                // Mistakes are in order, so an opener before an earlier one cannot be the place.
                let position = insight.opener.filter(|_| !insight.follows_mistake);
                let location = self.input.location(position.unwrap_or(last_end));
                let location = location.unwrap_or_else(|| self.here());
                ParseError::UnrecognizedEof { location, expected }
            }
        };
        self.mistakes.push(self.mistake(error, insight));
    }

    /// Reports the user's error behind a fault, and says whether there is one.
    fn report_hook(&mut self, fault: Lexed, insight: Insight) -> bool {
        let error = self.input.take_error(fault);
        let mistake = error.map(|error| self.mistake(ParseError::User { error }, insight));
        let is_reported = mistake.is_some();
        self.mistakes.extend(mistake);
        is_reported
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

    fn mistake(&self, error: Reported<I>, insight: Insight) -> Mistake<I::Location, I::Error> {
        Mistake {
            error,
            edits: Vec::new(),
            patches: Vec::new(),
            insight,
            openers: Vec::new(),
            alternative: None,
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
