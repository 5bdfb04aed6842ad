//! Walks the input one token ahead of the real parser, and decides what that gets to see.

use alloc::vec::Vec;

use super::explorer::{Explorer, Step, Trial};
use super::input::{Cursor, Lexed, Lookahead};
use super::stacks::Stacks;
use super::{closing, search};
use crate::message::{Insight, Vocabulary};
use crate::v1::{END, State, Table, Terminal};

/// All searches together may do this much work, and more for each token that is read. A unit is
/// about one move of the parser.
const INITIAL_WORK: u64 = 2_000_000;
const WORK_PER_TOKEN: u64 = 40;
/// The work of one search, which never gets more than a share of what is left.
const MOST_SEARCH_WORK: u64 = 400_000;
/// At the end of input, finishing the open constructs does nearly as well.
const MOST_SEARCH_WORK_AT_END: u64 = 20_000;

pub(super) enum Event {
    Kept(Lexed),
    Inserted(Terminal),
    Deleted(Lexed),
    /// A new mistake starts at this token or at the end. The parser is as it was.
    Rejected(Lexed),
    /// It is deleted. Unless it follows another mistake at once, it starts a new one.
    Fault {
        lexed: Lexed,
        is_new: bool,
    },
    /// The input is over, whether or not it could be finished.
    End,
}

pub(super) struct Mender {
    pub stacks: Stacks,
    pub vocabulary: &'static Vocabulary,
    cursor: Cursor,
    /// Where the last token started, if it was kept.
    previous: Option<Cursor>,
    /// The steps still to take, the next one last.
    plan: Vec<Step>,
    /// Whether no token was kept since a mistake.
    is_mending: bool,
    /// What `stacks.work` may reach.
    allowance: u64,
    /// Worked out at the first error. Those with short texts come first, and so win ties.
    insertable: Option<Vec<Terminal>>,
    pub has_given_up: bool,
}

impl Mender {
    pub fn new(
        table: &'static Table<'static>,
        start: State,
        vocabulary: &'static Vocabulary,
    ) -> Self {
        Self {
            stacks: Stacks::new(table, start),
            vocabulary,
            cursor: Cursor::default(),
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
            self.plan = self.find_repair(input);
            self.plan.reverse();
            self.has_given_up = self.plan.is_empty();
        }
        Event::End
    }

    /// What else is known about a mistake that starts at `lexed`.
    pub fn insight(&mut self, input: &mut dyn Lookahead, lexed: Lexed) -> Insight {
        let previous = self.previous;
        let can_afford = self.stacks.work < self.allowance;
        let unfinished = can_afford.then(|| input.unfinished(lexed, previous, &mut self.stacks));
        Insight {
            expected: lexed.terminal.is_none().then(|| self.stacks.expected()),
            unfinished: unfinished.flatten(),
            ..Insight::default()
        }
    }

    /// Gives nothing if the parser cannot go on without a new plan.
    fn step(&mut self, input: &mut dyn Lookahead) -> Option<Event> {
        let branch = self.stacks.current();
        if let Some(&Step::Insert(terminal)) = self.plan.last() {
            let fed = self.stacks.feed(branch, terminal)?;
            self.stacks.commit(fed);
            self.plan.pop();
            self.cursor = input.insert(self.cursor, terminal, self.vocabulary);
            self.previous = None;
            return Some(Event::Inserted(terminal));
        }
        let work_before = self.stacks.work;
        let accepts = &mut |terminal| self.stacks.accepts(branch, terminal);
        let (lexed, _) = input.read(self.cursor, false, accepts);
        let Some(terminal) = lexed.terminal else {
            self.pass(lexed.skipped());
            let is_new = !core::mem::replace(&mut self.is_mending, true);
            return Some(Event::Fault { lexed, is_new });
        };
        if self.plan.pop() == Some(Step::Delete) && terminal != END {
            self.pass(lexed.skipped());
            return Some(Event::Deleted(lexed));
        }
        let fed = self.stacks.feed(branch, terminal);
        let is_in_open_mode = terminal == END && lexed.start.modes != 0;
        if !self.is_mending && (fed.is_none() || is_in_open_mode) {
            self.is_mending = true;
            self.plan.clear();
            return Some(Event::Rejected(lexed));
        }
        self.stacks.commit(fed?);
        if terminal == END {
            return Some(Event::End);
        }
        // The real parser does as much, so it is not held against the searches.
        self.stacks.work = work_before;
        self.pass(lexed.end);
        (self.previous, self.is_mending) = (Some(lexed.start), false);
        Some(Event::Kept(lexed))
    }

    fn pass(&mut self, cursor: Cursor) {
        self.cursor = cursor;
        self.allowance += WORK_PER_TOKEN + self.stacks.table.terminals.len() as u64;
    }

    fn find_repair(&mut self, input: &mut dyn Lookahead) -> Vec<Step> {
        let (vocabulary, allowance) = (self.vocabulary, self.allowance);
        let insertable = self.insertable.get_or_insert_with(|| {
            let (mut terminals, length) = (Vec::new(), |it| vocabulary.sample(it).map(str::len));
            for terminal in self.stacks.terminals() {
                if input.can_insert(terminal, vocabulary) {
                    let place = terminals.partition_point(|&it| length(it) <= length(terminal));
                    terminals.insert(place, terminal);
                }
            }
            terminals
        });
        let from = Trial {
            branch: self.stacks.current(),
            cursor: self.cursor,
        };
        let explorer = &mut Explorer {
            stacks: &mut self.stacks,
            input,
            vocabulary,
            insertable,
        };
        let left = |explorer: &Explorer<'_>| allowance.saturating_sub(explorer.stacks.work);
        let most = match explorer.token(from).0 {
            END => MOST_SEARCH_WORK_AT_END,
            _ => MOST_SEARCH_WORK,
        };
        let repair = search::cheapest(explorer, from, most.min(left(explorer) / 4));
        repair.unwrap_or_else(|| closing::resynchronise(explorer, from, left(explorer) / 2))
    }
}
