//! Walks the input one token ahead of the real parser, and decides what that gets to see.

use alloc::vec::Vec;

use super::explorer::{Explorer, Step, Trial};
use super::input::{Lexed, Lookahead};
use super::{closing, search};
use crate::engine::Engine;
use crate::message::{Insight, Vocabulary};
use crate::scan::Cursor;
use crate::tables::{END, State, Table, Terminal};

/// All searches together may do this much work, and more for each token that is read. A unit is
/// about one move of the parser.
const INITIAL_WORK: u64 = 2_000_000;
const WORK_PER_TOKEN: u64 = 40;
/// The work of one search, which never gets more than a share of what is left.
const MOST_SEARCH_WORK: u64 = 400_000;
/// At the end of input, finishing the open constructs does nearly as well.
const MOST_SEARCH_WORK_AT_END: u64 = 20_000;

#[derive(Clone, Copy)]
pub enum Event {
    Kept(Lexed),
    /// The token, and where it goes.
    Inserted(Terminal, Cursor),
    Deleted(Lexed),
    /// A new mistake starts at this token or at the end. The parser is as it was.
    Rejected(Lexed),
    /// It is deleted. Unless it follows another mistake at once, it starts a new one.
    Fault {
        lexed: Lexed,
        is_new: bool,
    },
    /// The input is over, and this is its end if it could be finished.
    End(Option<Lexed>),
}

pub struct Mender {
    pub engine: Engine,
    vocabulary: Vocabulary,
    /// After the last token, be it kept, deleted or inserted.
    pub cursor: Cursor,
    /// The position of the token at which the last mistake was found.
    pub found_at: usize,
    /// Where the last token started, if it was kept.
    previous: Option<Cursor>,
    /// The steps still to take, the next one last.
    plan: Vec<Step>,
    /// Whether no token was kept since a mistake, or only some before `found_at`. An edit can
    /// make tokens of text that was skipped.
    is_mending: bool,
    /// What `engine.work` may reach.
    allowance: u64,
    /// Worked out at the first error. Those with short texts come first, and so win ties.
    insertable: Option<Vec<Terminal>>,
    pub has_given_up: bool,
}

impl Mender {
    pub fn new(table: &'static Table<'static>, start: State, vocabulary: Vocabulary) -> Self {
        Self {
            engine: Engine::new(table, start),
            vocabulary,
            cursor: Cursor::default(),
            found_at: 0,
            previous: None,
            plan: Vec::new(),
            is_mending: false,
            allowance: INITIAL_WORK,
            insertable: None,
            has_given_up: false,
        }
    }

    pub fn next(&mut self, input: &mut dyn Lookahead) -> Event {
        input.forget(self.cursor);
        while !self.has_given_up {
            if let Some(event) = self.step(input) {
                return event;
            }
            self.plan = if self.cursor.position == 0 {
                self.find_first_repair(input)
            } else {
                self.find_repair(input)
            };
            self.plan.reverse();
            self.has_given_up = self.plan.is_empty();
        }
        Event::End(None)
    }

    /// What else is known about a mistake that starts at `lexed`.
    pub fn insight(&mut self, input: &mut dyn Lookahead, lexed: Lexed) -> Insight {
        let previous = self.previous;
        let uneven = input.uneven(lexed);
        let can_afford = self.engine.work < self.allowance && uneven.is_none();
        let unfinished = can_afford.then(|| input.unfinished(lexed, previous, &mut self.engine));
        Insight {
            expected: lexed.terminal.is_none().then(|| self.engine.expected()),
            unfinished: unfinished.flatten(),
            uneven,
            ..Insight::default()
        }
    }

    /// Gives nothing if the parser cannot go on without a new plan.
    fn step(&mut self, input: &mut dyn Lookahead) -> Option<Event> {
        let branch = self.engine.current();
        if let Some(&Step::Insert(terminal)) = self.plan.last() {
            self.engine.advance(terminal).then_some(())?;
            self.plan.pop();
            let at = self.cursor;
            self.cursor = input.insert(at, terminal, &self.vocabulary).unwrap_or(at);
            self.previous = None;
            // With layout, the first token of a line goes after the indentation.
            let moved =
                (self.cursor.position > at.position).then(|| input.read(at, false, &mut |_| false));
            return Some(Event::Inserted(terminal, moved.map_or(at, |it| it.0.start)));
        }
        let work_before = self.engine.work;
        let accepts = &mut |terminal| self.engine.accepts(branch, terminal);
        let (lexed, _) = input.read(self.cursor, false, accepts);
        let Some(terminal) = lexed.terminal else {
            self.pass(lexed.skipped());
            let is_new = !core::mem::replace(&mut self.is_mending, true);
            if is_new {
                self.found_at = lexed.start.position;
            }
            return Some(Event::Fault { lexed, is_new });
        };
        if self.plan.pop() == Some(Step::Delete) && terminal != END {
            self.pass(lexed.skipped());
            return Some(Event::Deleted(lexed));
        }
        self.engine.is_overwhelmed = false;
        let fed = self.engine.feed(branch, terminal);
        let is_in_open_mode = terminal == END && lexed.start.modes.is_open;
        if !self.is_mending && (fed.is_none() || is_in_open_mode) {
            (self.is_mending, self.found_at) = (true, lexed.start.position);
            self.plan.clear();
            return Some(Event::Rejected(lexed));
        }
        self.engine.commit(fed?);
        if terminal == END {
            return Some(Event::End(Some(lexed)));
        }
        // The real parser does as much, so it is not held against the searches.
        self.engine.work = work_before;
        self.pass(lexed.end);
        self.previous = Some(lexed.start);
        self.is_mending &= lexed.end.position <= self.found_at;
        Some(Event::Kept(lexed))
    }

    fn pass(&mut self, cursor: Cursor) {
        if core::mem::replace(&mut self.cursor, cursor).position < cursor.position {
            self.allowance += WORK_PER_TOKEN + self.engine.table.terminals.len() as u64;
        }
    }

    /// At the start of the input an insertion has no token to follow. It goes before the first
    /// one, after any comments, unless it changes how those are read.
    fn find_first_repair(&mut self, input: &mut dyn Lookahead) -> Vec<Step> {
        self.cursor.position = input.first_position(self.found_at);
        let steps = self.find_repair(input);
        let mut trial = Trial {
            branch: self.engine.current(),
            cursor: self.cursor,
        };
        let mut explorer = Explorer {
            engine: &mut self.engine,
            input,
            vocabulary: &self.vocabulary,
            insertable: &[],
        };
        let before = explorer.read(trial);
        for &step in &steps {
            let Step::Insert(terminal) = step else { break };
            trial = explorer.force(trial, terminal).unwrap_or(trial);
        }
        let place = |cursor: Cursor| (cursor.position, cursor.modes);
        let unswitched = |cursor: Cursor| (before.start.position, cursor.modes);
        if before.terminal != Some(END)
            && !before.span().is_empty()
            && place(before.start) == unswitched(self.cursor)
            && place(explorer.read(trial).start) == unswitched(trial.cursor)
        {
            self.cursor = before.start;
        }
        steps
    }

    fn find_repair(&mut self, input: &mut dyn Lookahead) -> Vec<Step> {
        let (vocabulary, allowance) = (&self.vocabulary, self.allowance);
        let insertable = self.insertable.get_or_insert_with(|| {
            let (mut terminals, length) = (Vec::new(), |it| vocabulary.sample(it).map(str::len));
            for terminal in self.engine.table.tokens() {
                if input.can_insert(terminal, vocabulary) {
                    let place = terminals.partition_point(|&it| length(it) <= length(terminal));
                    terminals.insert(place, terminal);
                }
            }
            terminals
        });
        let from = Trial {
            branch: self.engine.current(),
            cursor: self.cursor,
        };
        let explorer = &mut Explorer {
            engine: &mut self.engine,
            input,
            vocabulary,
            insertable,
        };
        let left = |explorer: &Explorer<'_>| allowance.saturating_sub(explorer.engine.work);
        let most = match explorer.token(from).0 {
            END => MOST_SEARCH_WORK_AT_END,
            _ => MOST_SEARCH_WORK,
        };
        let repair = search::cheapest(explorer, from, most.min(left(explorer) / 4));
        repair.unwrap_or_else(|| closing::resynchronise(explorer, from, left(explorer) / 2))
    }
}
