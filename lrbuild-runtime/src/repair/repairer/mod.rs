//! Parses ahead of the driver with an engine, and decides which tokens the driver gets.
//!
//! Tokens come in from a [`TokenReader`], and [`Event`]s go out. The last tokens that were kept
//! form a *window*, which a repair may still edit. With the built-in lexer, a token is *released*
//! to the driver only once it has left the window. For `retrun x;`:
//!
//! ```text
//! read      window    events
//! retrun    retrun    none yet
//! x         empty     Mistake Deleted(retrun) Inserted(return) Kept(x)
//! ```
//!
//! An external lexer, or one that reclassifies tokens, may depend on the actions so far. There each
//! token is released at once, and repair does not look back.

mod mistake;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::cost::Category;
use super::explorer::{Configuration, Step};
use super::input::{Lexed, TokenReader};
use super::planner::Planner;
use crate::engine::{Branch, Engine, Reach};
use crate::message::{ErrorDetails, Vocabulary};
use crate::scan::Cursor;
use crate::tables::{END, Hints, State, Table, Terminal};

/// A repair looks this many tokens back.
const WINDOW: usize = 64;
/// The window grows to this size before its older part is committed. A commit voids the engine's
/// branches, so the remaining tokens are then fed again.
const BATCH: usize = 8 * WINDOW;

/// What happened to one token, or a mark between tokens.
#[derive(Clone, Copy)]
pub enum Event {
    Kept(Lexed),
    /// A token was inserted. `is_guess` says whether it could change a value.
    Inserted {
        terminal: Terminal,
        at: Cursor,
        is_guess: bool,
    },
    /// A token or a fault was deleted.
    Deleted(Lexed),
    /// A new mistake starts. Its description is next in [`Repairer::rejections`].
    Mistake,
    /// The input is over. Holds the end token, or `None` if repair gave up.
    End(Option<Lexed>),
}

/// An event, with the context that the edit log and the tracking of openers need.
#[derive(Clone, Copy)]
pub struct EventRecord {
    pub event: Event,
    /// Where the skipped text before its token starts.
    pub from: Cursor,
    /// What its token did to the stack.
    pub reach: Reach,
}

/// A syntax error as the parser met it.
pub struct Rejection {
    /// The rejected token, the end, or a fault.
    pub lexed: Lexed,
    /// The position at which the token before it ends.
    pub last_end: usize,
    pub expected: Vec<&'static str>,
    pub details: ErrorDetails,
}

pub struct Repairer {
    pub engine: Engine,
    start: State,
    pub hints: &'static Hints<'static>,
    planner: Planner,
    /// The configuration after the last token that was kept, deleted or inserted.
    pub config: Configuration,
    /// Each token of the window, oldest first, with the parser's stack before it.
    window: Vec<(Branch, EventRecord)>,
    /// How many tokens of the window have been released to the driver.
    released: usize,
    ready: VecDeque<EventRecord>,
    pub rejections: VecDeque<Rejection>,
    /// The position of the token at which the last mistake was found.
    found_at: usize,
    /// The steps still to take, the next one last.
    plan: Vec<Step>,
    /// Whether the last mistake is still being repaired: steps remain, or no kept token has passed
    /// `found_at`. Tokens can be kept before it, as an edit can turn skipped text into tokens:
    /// deleting a comment's opener makes tokens of its text.
    is_repairing: bool,
    /// How many far-fetched repairs there have been since the last long stretch without an error.
    far_fetched_repairs: usize,
    kept_since_error: usize,
    pub last_deleted: Option<Lexed>,
    pub has_given_up: bool,
}

impl Repairer {
    pub fn new(table: &'static Table<'static>, start: State, vocabulary: Vocabulary) -> Self {
        let engine = Engine::new(table, start);
        Self {
            config: Configuration {
                branch: engine.current(),
                cursor: Cursor::default(),
            },
            engine,
            start,
            last_deleted: None,
            hints: &Hints::NONE,
            planner: Planner::new(vocabulary),
            window: Vec::new(),
            released: 0,
            ready: VecDeque::new(),
            rejections: VecDeque::new(),
            found_at: 0,
            plan: Vec::new(),
            is_repairing: false,
            far_fetched_repairs: 0,
            kept_since_error: 0,
            has_given_up: false,
        }
    }

    pub fn can_afford(&self) -> bool {
        self.planner.can_afford(&self.engine)
    }

    /// Returns a new repairer for the same grammar and entry.
    pub fn restarted(&self) -> Self {
        Self::new(self.engine.table, self.start, self.planner.vocabulary)
    }

    #[inline]
    pub fn next(&mut self, input: &mut dyn TokenReader) -> EventRecord {
        loop {
            match self.ready.pop_front() {
                Some(record) => return record,
                None => self.fill(input),
            };
        }
    }

    /// Returns the first rejected token if it starts no later than `limit`, or the end of input if
    /// that is reached. It plans no repair.
    pub fn first_mistake(&mut self, input: &mut dyn TokenReader, limit: usize) -> Option<Lexed> {
        loop {
            let lexed = self.read(input);
            let is_last = lexed.terminal == Some(END);
            if lexed.start.position > limit && !is_last {
                return None;
            } else if is_last || !self.keep(input, lexed) {
                return Some(lexed);
            }
            self.ready.clear();
        }
    }

    /// Repairs an input that is only a prefix, and stops at its end without finishing it.
    pub fn run_to_end(&mut self, input: &mut dyn TokenReader) {
        while self.fill(input) {
            self.ready.clear();
            self.rejections.clear();
        }
    }

    /// Parses until an event is ready. Returns false at the end of an input that is only a prefix.
    fn fill(&mut self, input: &mut dyn TokenReader) -> bool {
        input.forget(self.config.cursor);
        while self.ready.is_empty() {
            if let Some(step) = self.plan.pop() {
                if step != Step::Keep {
                    self.edit(input, step);
                    continue;
                }
                // Skipping a fault does not use up a step.
                let lexed = self.read(input);
                if lexed.terminal.is_none() {
                    self.plan.push(step);
                    self.skip(lexed);
                    continue;
                }
            }
            let lexed = self.read(input);
            if lexed.terminal == Some(END) && input.is_cut_off() {
                return false;
            } else if !self.keep(input, lexed) {
                self.repair(input, lexed);
            }
        }
        true
    }

    fn skip(&mut self, lexed: Lexed) {
        self.emit(Event::Deleted(lexed), Reach::default());
        self.pass(self.config.branch, lexed.skipped());
        self.last_deleted = Some(lexed);
    }

    #[inline]
    fn read(&mut self, input: &mut dyn TokenReader) -> Lexed {
        let (Configuration { branch, cursor }, work) = (self.config, self.engine.work);
        let (lexed, _) = input.read(cursor, false, &mut |it| self.engine.accepts(branch, it));
        self.engine.work = work;
        lexed
    }

    /// Feeds `lexed` to the engine, and returns whether it was accepted.
    #[inline]
    fn keep(&mut self, input: &mut dyn TokenReader, lexed: Lexed) -> bool {
        let (Configuration { branch, cursor }, work) = (self.config, self.engine.work);
        let is_in_open_mode = lexed.terminal == Some(END) && lexed.start.modes.is_open;
        self.engine.has_too_many_readings = false;
        let terminal = lexed
            .terminal
            .filter(|_| self.is_repairing || !is_in_open_mode);
        let Some(fed) = terminal.and_then(|it| self.engine.feed(branch, it)) else {
            return false;
        };
        // The driver does the same work, so it is not charged to the searches' budget.
        self.engine.work = work;
        if terminal == Some(END) {
            self.emit(Event::End(Some(lexed)), Reach::default());
            return true;
        }
        let record = EventRecord {
            event: Event::Kept(lexed),
            from: cursor,
            reach: self.engine.reach(fed),
        };
        self.window.push((branch, record));
        self.pass(fed, lexed.end);
        self.kept_since_error += 1;
        if self.is_repairing {
            self.is_repairing = lexed.end.position <= self.found_at || !self.plan.is_empty();
            self.release(self.window.len());
        } else if !input.can_look_back() {
            self.release(self.window.len());
        }
        if self.window.len() == BATCH {
            self.commit(BATCH - WINDOW);
        }
        true
    }

    #[inline]
    fn pass(&mut self, branch: Branch, cursor: Cursor) {
        if cursor.position > self.config.cursor.position {
            self.planner.grow_budget();
        }
        self.config = Configuration { branch, cursor };
    }

    /// Releases the first `count` tokens of the window to the driver.
    fn release(&mut self, count: usize) {
        let records = self.window[self.released.min(count)..count].iter();
        self.ready.extend(records.map(|it| it.1));
        self.released = self.released.max(count);
    }

    /// Takes the first `count` tokens out of the window, and frees the branches before them.
    fn commit(&mut self, count: usize) {
        self.release(count);
        let work = self.engine.work;
        self.engine
            .commit(self.window.get(count).map_or(self.config.branch, |it| it.0));
        self.window.drain(..count);
        self.released -= count;
        self.config.branch = self.engine.current();
        for (before, record) in &mut self.window {
            *before = self.config.branch;
            if let Event::Kept(Lexed {
                terminal: Some(terminal),
                ..
            }) = record.event
            {
                self.config.branch = self.engine.feed(*before, terminal).unwrap_or(*before);
            }
        }
        self.engine.work = work;
    }

    /// Queues an event other than a kept token. This empties the window, as no repair looks back
    /// past such an event.
    fn emit(&mut self, event: Event, reach: Reach) {
        self.commit(self.window.len());
        let from = self.config.cursor;
        self.ready.push_back(EventRecord { event, from, reach });
    }

    /// Applies one step of the plan, and emits its events.
    fn edit(&mut self, input: &mut dyn TokenReader, step: Step) {
        let mut at = self.config.cursor;
        let mut after = None;
        if !matches!(step, Step::Insert(_)) {
            let mut lexed = self.read(input);
            if lexed.terminal == Some(END) {
                return;
            } else if lexed.terminal.is_none() && step == Step::Delete {
                self.plan.push(step);
            }
            if let Step::Replace { terminal, end } | Step::Cut { terminal, end } = step {
                after = input.replace(lexed, terminal, end, &self.planner.vocabulary);
                lexed.end.position = end;
                lexed.terminal = lexed
                    .terminal
                    .filter(|_| matches!(step, Step::Replace { .. }));
            }
            self.skip(lexed);
            at = self.config.cursor;
        }
        let Some(terminal) = step.terminal() else {
            return;
        };
        self.commit(self.window.len());
        let is_guess = self.is_guess(terminal, step);
        let Some(fed) = self.engine.feed(self.config.branch, terminal) else {
            return self.plan.clear();
        };
        let reach = self.engine.reach(fed);
        let after = after
            .or_else(|| input.insert(at, terminal, &self.planner.vocabulary))
            .unwrap_or(at);
        // With layout, the first token of a line goes after the indentation.
        if after.position > at.position {
            at = self.read(input).start;
        }
        self.config.branch = fed;
        self.emit(
            Event::Inserted {
                terminal,
                at,
                is_guess,
            },
            reach,
        );
        self.config.cursor = after;
    }

    /// Whether an inserted token could change a value. Punctuation cannot, nor can the only text
    /// that the grammar allows at its place.
    fn is_guess(&mut self, terminal: Terminal, step: Step) -> bool {
        let (branch, mut others) = (self.config.branch, self.engine.table.tokens());
        match Category::of(terminal, &self.planner.vocabulary) {
            Category::Value => true,
            category if category.is_punctuation() => false,
            _ if !matches!(step, Step::Insert(_)) => true,
            _ => others.any(|other| other != terminal && self.engine.accepts(branch, other)),
        }
    }
}
