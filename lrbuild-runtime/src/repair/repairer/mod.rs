//! Walks the input ahead of the real parser, and decides what that gets to see.
//!
//! The last tokens that it has kept form a *window*, which a repair may still change. With the
//! built-in lexer, the real parser gets a token only once it has left the window. An external lexer,
//! or one that reclassifies tokens, may depend on the actions so far. There the real parser gets
//! each token at once, and repair does not look back.

mod mistake;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::doubt::Kind;
use super::explorer::{Step, Trial};
use super::input::{Lexed, Lookahead};
use super::planner::Planner;
use crate::engine::{Branch, Engine, Reach};
use crate::message::{Insight, Vocabulary};
use crate::scan::Cursor;
use crate::tables::{END, Hints, State, Table, Terminal};

/// A repair looks this many tokens back.
const WINDOW: usize = 64;
/// The window grows to this size before its older part is committed. The rest is then fed again.
const BATCH: usize = 8 * WINDOW;

#[derive(Clone, Copy)]
pub enum Event {
    Kept(Lexed),
    /// The token, where it goes, and whether it could change a value.
    Inserted {
        terminal: Terminal,
        at: Cursor,
        is_guess: bool,
    },
    /// A token, or text that is none.
    Deleted(Lexed),
    /// A new mistake starts, and [`Repairer::findings`] has it.
    Mistake,
    /// The input is over, and this is its end if it could be finished.
    End(Option<Lexed>),
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub event: Event,
    /// Where the skipped text before its token starts.
    pub from: Cursor,
    /// What its token did to the stack.
    pub reach: Reach,
}

/// A mistake as the parser met it.
pub struct Finding {
    /// The token, the end, or the text that is no token.
    pub lexed: Lexed,
    /// The position at which the token before it ends.
    pub last_end: usize,
    pub expected: Vec<&'static str>,
    pub insight: Insight,
}

pub struct Repairer {
    pub engine: Engine,
    start: State,
    pub hints: &'static Hints<'static>,
    planner: Planner,
    /// The parser and the lexer after the last token, be it kept, deleted or inserted.
    pub trial: Trial,
    /// The parser before each token of the window, with that token, oldest first.
    window: Vec<(Branch, Entry)>,
    /// How many of those the real parser has had.
    released: usize,
    ready: VecDeque<Entry>,
    pub findings: VecDeque<Finding>,
    /// The position of the token at which the last mistake was found.
    found_at: usize,
    /// The steps still to take, the next one last.
    plan: Vec<Step>,
    /// Whether no token was kept since a mistake, or only some before `found_at`. An edit can
    /// make tokens of text that was skipped.
    is_mending: bool,
    /// How many wild repairs there have been since the last calm stretch, and the tokens since then.
    wild_repairs: usize,
    calm: usize,
    pub last_deleted: Option<Lexed>,
    pub has_given_up: bool,
}

impl Repairer {
    pub fn new(table: &'static Table<'static>, start: State, vocabulary: Vocabulary) -> Self {
        let engine = Engine::new(table, start);
        Self {
            trial: Trial {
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
            findings: VecDeque::new(),
            found_at: 0,
            plan: Vec::new(),
            is_mending: false,
            wild_repairs: 0,
            calm: 0,
            has_given_up: false,
        }
    }

    pub fn can_afford(&self) -> bool {
        self.planner.can_afford(&self.engine)
    }

    /// One like this that has read nothing yet.
    pub fn restarted(&self) -> Self {
        Self::new(self.engine.table, self.start, self.planner.vocabulary)
    }

    #[inline]
    pub fn next(&mut self, input: &mut dyn Lookahead) -> Entry {
        loop {
            match self.ready.pop_front() {
                Some(entry) => return entry,
                None => self.fill(input),
            };
        }
    }

    /// Says where the first mistake is found, if that is up to `limit`. It plans no repair.
    pub fn first_mistake(&mut self, input: &mut dyn Lookahead, limit: usize) -> Option<Lexed> {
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

    /// Repairs an input that is cut off, and so is not to be finished.
    pub fn run_to_end(&mut self, input: &mut dyn Lookahead) {
        while self.fill(input) {
            self.ready.clear();
            self.findings.clear();
        }
    }

    /// Works until an event is ready. It gives false at the end of an input that is cut off.
    fn fill(&mut self, input: &mut dyn Lookahead) -> bool {
        input.forget(self.trial.cursor);
        while self.ready.is_empty() {
            if let Some(step) = self.plan.pop() {
                if step != Step::Keep {
                    self.edit(input, step);
                    continue;
                }
                // Text that is no token does not count as a step.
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
        self.pass(self.trial.branch, lexed.skipped());
        self.last_deleted = Some(lexed);
    }

    #[inline]
    fn read(&mut self, input: &mut dyn Lookahead) -> Lexed {
        let (Trial { branch, cursor }, work) = (self.trial, self.engine.work);
        let (lexed, _) = input.read(cursor, false, &mut |it| self.engine.accepts(branch, it));
        self.engine.work = work;
        lexed
    }

    /// Says whether the parser takes the token.
    #[inline]
    fn keep(&mut self, input: &mut dyn Lookahead, lexed: Lexed) -> bool {
        let (Trial { branch, cursor }, work) = (self.trial, self.engine.work);
        let is_in_open_mode = lexed.terminal == Some(END) && lexed.start.modes.is_open;
        self.engine.is_overwhelmed = false;
        let terminal = lexed
            .terminal
            .filter(|_| self.is_mending || !is_in_open_mode);
        let Some(fed) = terminal.and_then(|it| self.engine.feed(branch, it)) else {
            return false;
        };
        // The real parser does as much, so it is not held against the searches.
        self.engine.work = work;
        if terminal == Some(END) {
            self.emit(Event::End(Some(lexed)), Reach::default());
            return true;
        }
        let entry = Entry {
            event: Event::Kept(lexed),
            from: cursor,
            reach: self.engine.reach(fed),
        };
        self.window.push((branch, entry));
        self.pass(fed, lexed.end);
        self.calm += 1;
        if self.is_mending {
            self.is_mending = lexed.end.position <= self.found_at || !self.plan.is_empty();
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
        if cursor.position > self.trial.cursor.position {
            self.planner.earn();
        }
        self.trial = Trial { branch, cursor };
    }

    /// Lets the real parser have the first `count` tokens of the window.
    fn release(&mut self, count: usize) {
        let entries = self.window[self.released.min(count)..count].iter();
        self.ready.extend(entries.map(|it| it.1));
        self.released = self.released.max(count);
    }

    /// Takes the first `count` tokens out of the window, and frees the branches before them.
    fn commit(&mut self, count: usize) {
        self.release(count);
        let work = self.engine.work;
        self.engine
            .commit(self.window.get(count).map_or(self.trial.branch, |it| it.0));
        self.window.drain(..count);
        self.released -= count;
        self.trial.branch = self.engine.current();
        for (before, entry) in &mut self.window {
            *before = self.trial.branch;
            if let Event::Kept(Lexed {
                terminal: Some(terminal),
                ..
            }) = entry.event
            {
                self.trial.branch = self.engine.feed(*before, terminal).unwrap_or(*before);
            }
        }
        self.engine.work = work;
    }

    /// No repair looks back past an event other than a kept token.
    fn emit(&mut self, event: Event, reach: Reach) {
        self.commit(self.window.len());
        let from = self.trial.cursor;
        self.ready.push_back(Entry { event, from, reach });
    }

    fn edit(&mut self, input: &mut dyn Lookahead, step: Step) {
        let mut at = self.trial.cursor;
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
            at = self.trial.cursor;
        }
        let Some(terminal) = step.terminal() else {
            return;
        };
        self.commit(self.window.len());
        let is_guess = self.is_guess(terminal, step);
        let Some(fed) = self.engine.feed(self.trial.branch, terminal) else {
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
        self.trial.branch = fed;
        self.emit(
            Event::Inserted {
                terminal,
                at,
                is_guess,
            },
            reach,
        );
        self.trial.cursor = after;
    }

    /// Whether an inserted token could change a value. Punctuation cannot, nor can the only text that
    /// the grammar allows at its place.
    fn is_guess(&mut self, terminal: Terminal, step: Step) -> bool {
        let (branch, mut others) = (self.trial.branch, self.engine.table.tokens());
        match Kind::of(terminal, &self.planner.vocabulary) {
            Kind::Value => true,
            kind if kind.is_punctuation() => false,
            _ if !matches!(step, Step::Insert(_)) => true,
            _ => others.any(|other| other != terminal && self.engine.accepts(branch, other)),
        }
    }
}
