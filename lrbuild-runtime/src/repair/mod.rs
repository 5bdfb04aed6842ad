//! Automatic error repair, as a filter between a lexer and the ordinary driver.
//!
//! Any tokens come in. Out go only tokens that the parser accepts, and a [`Mistake`] for each
//! error. The filter runs an engine of its own to find them, so the driver never meets a syntax
//! error unless repair gives up, and a grammar's `!` is not used. The searches know nothing of the
//! user's types, and so are compiled once.
//!
//! # The path of an error
//!
//! 1. `repairer` feeds tokens to its engine until one is rejected, and then asks `planner`.
//! 2. `planner` collects candidate repairs from `guesses`, which tries single edits. If none is
//!    convincing it tries `search` (several edits), and as a last resort `closing` (skip tokens and
//!    close constructs). All three test their edits through `explorer`.
//! 3. `race` picks the candidate that parses furthest, and among equals the one of lowest `cost`.
//! 4. `repairer` applies the edits, and emits an [`Event`] for each token.
//! 5. [`Repair`] turns events into mistakes, and through `source` into tokens for the driver.
//! 6. `edit_log`, `relayout` and `patches` turn the edits of tokens into changes of the text.
//!
//! In `f(1 2);` the parser rejects `2`. Among the candidates are inserting `,` (cost 6) and
//! deleting `2` (cost 15). Both parse to the end, so the cheaper one wins:
//!
//! ```text
//! events:       Kept(f) Kept(() Kept(1) Mistake Inserted(,) Kept(2) Kept()) Kept(;) End
//! driver reads: f ( 1 , 2 ) ;
//! message:      missing `,`
//! ```
//!
//! # Adding a repair rule
//!
//! A rule for a common slip is a method of `Guesser` in `guesses.rs`, called from `guesses`. It
//! passes its edits to `Guesser::add`, with a cost from `cost.rs`; `Guesser::drop_closers` is a
//! short model. Testing, ranking and applying the edits then need no change. The rule may also
//! need:
//!
//! - a new kind of edit: add a `Step`, and handle it in `Explorer::take` and `Repairer::edit`.
//!   An inserted token gets sample text, so an edit that moves a token also needs a new [`Event`].
//!   The public `Edit` only reports what the steps did;
//! - a new fact about the lexer: add a method to `TokenReader` in `input.rs`, which `text.rs`
//!   implements for the built-in lexer and `external.rs` for a user's;
//! - its own wording: add a field to `ErrorDetails`, set it in `repairer/mistake.rs`, and read it
//!   in `message/edits.rs`, which has the headlines for edits.

mod closing;
mod cost;
mod edit_log;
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

use alloc::string::ToString;
use alloc::vec::Vec;

use crate::edit::Edit;
use crate::error::ParseError;
use crate::message::{ErrorDetails, Vocabulary};
use crate::repaired::{Mistake, Repaired};
use crate::scan::Cursor;
use crate::tables::{Hints, State, Table, Terminal};
use edit_log::EditLog;
pub use external::Buffered;
use input::{Input, Lexed};
use openers::Openers;
pub use repairer::{Event, Repairer};
use repairer::{EventRecord, Rejection};
use source::{RepairedSource, Symbols};
pub use text::Text;

type Triple<I> = (
    <I as Input>::Location,
    <I as Input>::Token,
    <I as Input>::Location,
);

type Error<I> = ParseError<<I as Input>::Location, <I as Input>::Token, <I as Input>::Error>;

type ReportedError<I> = ParseError<<I as Input>::Location, &'static str, <I as Input>::Error>;

/// A token for the driver.
struct DriverToken<I: Input> {
    terminal: Terminal,
    triple: Triple<I>,
    /// Whether repair guessed the token, so that it could change a value.
    is_made_up: bool,
}

/// The repair of one input: gives the driver its tokens, and collects the mistakes.
pub struct Repair<I: Input> {
    input: I,
    repairer: Repairer,
    vocabulary: &'static Vocabulary,
    edit_log: EditLog,
    symbols: Symbols<I::Location>,
    openers: Openers<I::Location>,
    /// How many tokens were kept since the last edit.
    kept: usize,
    mistakes: Vec<Mistake<I::Location, I::Error>>,
    /// Where the last kept, inserted or deleted token ended.
    end: Option<I::Location>,
    /// Whether the last token was deleted, so that another deletion extends that edit.
    is_deleting: bool,
    /// Whether the next fault to be deleted is already reported, as the last mistake's error.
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
            edit_log: EditLog::default(),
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

    /// The repaired tokens, for the driver to read.
    pub fn source(&mut self) -> RepairedSource<'_, I> {
        RepairedSource::new(self)
    }

    /// Combines the driver's result for [`Self::source`] with the mistakes that were found.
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
                        ..self.unrepaired_mistake(error)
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

    /// Repairs the whole input without a driver. `watch` gets each event, with the cursor at which
    /// the skipped text before its token starts.
    pub(crate) fn run_without_driver(
        mut self,
        mut watch: impl FnMut(&mut I, Cursor, Event),
    ) -> Vec<Mistake<I::Location, I::Error>> {
        while !self.is_over {
            self.advance_watched(&mut watch);
        }
        self.into_mistakes()
    }

    /// Wraps an error as a mistake without edits or details.
    pub(crate) fn unrepaired_mistake(
        &self,
        error: ReportedError<I>,
    ) -> Mistake<I::Location, I::Error> {
        self.mistake(error, ErrorDetails::default())
    }

    fn into_mistakes(mut self) -> Vec<Mistake<I::Location, I::Error>> {
        if !self.mistakes.is_empty() {
            for (index, patch) in self.input.patches(&self.edit_log, self.vocabulary) {
                self.mistakes[index].patches.push(patch);
            }
        }
        self.mistakes
    }

    /// Handles one event, and returns its token if the driver is to read one.
    fn advance(&mut self) -> Option<DriverToken<I>> {
        self.advance_watched(|_, _, _| {})
    }

    #[inline]
    fn advance_watched(
        &mut self,
        watch: impl FnOnce(&mut I, Cursor, Event),
    ) -> Option<DriverToken<I>> {
        let record = self.repairer.next(&mut self.input);
        let EventRecord { event, from, .. } = record;
        watch(&mut self.input, from, event);
        let (mut fed, mut extends_deletion) = (None, false);
        self.kept = if let Event::Kept(_) = event {
            self.kept + 1
        } else {
            0
        };
        match event {
            Event::Kept(lexed) => fed = self.keep(lexed, record),
            Event::Inserted {
                terminal,
                at,
                is_guess,
            } => fed = self.insert(terminal, at, is_guess, record),
            Event::Deleted(lexed) => {
                if lexed.terminal.is_none() && !core::mem::take(&mut self.is_fault_reported) {
                    self.report_hook(lexed, ErrorDetails::default());
                }
                extends_deletion = self.delete(from, lexed);
            }
            Event::Mistake => {
                let rejection = self.repairer.rejections.pop_front();
                rejection.into_iter().for_each(|it| self.reject(it));
            }
            Event::End(_) => self.is_over = true,
        }
        let mistake = self.mistakes.len().saturating_sub(1);
        self.edit_log.record(event, from, extends_deletion, mistake);
        fed
    }

    #[inline]
    fn keep(&mut self, lexed: Lexed, record: EventRecord) -> Option<DriverToken<I>> {
        let ((start, end), terminal) = (self.input.span(lexed)?, lexed.terminal?);
        (self.end, self.is_deleting) = (Some(end.clone()), false);
        self.openers
            .take(terminal, &start..&end, lexed.start.position, record.reach);
        Some(DriverToken {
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
        record: EventRecord,
    ) -> Option<DriverToken<I>> {
        /// A mistake points at the openers of at most this many inserted closers.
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
            .take(terminal, &here..&here, at.position, record.reach);
        let mistake = self.mistakes.last_mut()?;
        if let Some(closed) = closed.filter(|_| mistake.openers.len() < MAX_OPENERS) {
            if mistake.edits.is_empty() && self.repairer.can_afford() {
                let (mismatched_pair, work) =
                    self.openers
                        .mismatched_pair(&closed, terminal, self.input.text());
                mistake.details.mismatched_pair = mismatched_pair;
                self.repairer.engine.work += work as u64;
            }
            mistake.openers.push(closed.span);
        }
        mistake.edits.push(edit);
        (self.end, self.is_deleting) = (Some(here.clone()), false);
        Some(DriverToken {
            terminal,
            triple: (here.clone(), token, here),
            is_made_up: is_guess,
        })
    }

    /// Starts a new mistake for a rejected token or a fault.
    fn reject(
        &mut self,
        Rejection {
            lexed,
            last_end,
            expected,
            details,
        }: Rejection,
    ) {
        let expected = expected.iter().map(ToString::to_string).collect();
        let error = match (self.input.span(lexed), lexed.terminal) {
            (span, None) => {
                self.is_fault_reported = true;
                let is_hooks = self.report_hook(lexed, details.clone());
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
                // The error is placed at the opener of an unclosed mode, unless another mistake
                // lies after that: mistakes must stay in the order of the input.
                let position = details.opener.filter(|_| !details.follows_mistake);
                let location = self.input.location(position.unwrap_or(last_end));
                let location = location.unwrap_or_else(|| self.here());
                ParseError::UnrecognizedEof { location, expected }
            }
        };
        self.mistakes.push(self.mistake(error, details));
    }

    /// Reports the error of a hook or an external lexer that caused `fault`. Returns whether there
    /// was one.
    fn report_hook(&mut self, fault: Lexed, details: ErrorDetails) -> bool {
        let error = self.input.take_error(fault);
        let mistake = error.map(|error| self.mistake(ParseError::User { error }, details));
        let is_reported = mistake.is_some();
        self.mistakes.extend(mistake);
        is_reported
    }

    /// Records a deletion. Returns whether it extends the previous one, and so also deletes the
    /// skipped text after `from`.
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

    fn mistake(
        &self,
        error: ReportedError<I>,
        details: ErrorDetails,
    ) -> Mistake<I::Location, I::Error> {
        Mistake {
            error,
            edits: Vec::new(),
            patches: Vec::new(),
            details,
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
