//! Chooses the repair for one error.
//!
//! In come the rejected token and the checkpoints before it, and out goes a [`Plan`]. There are
//! three stages, and [`race()`] picks the best candidate of each of the first two:
//!
//! | Stage | Runs if | Example |
//! |---|---|---|
//! | `guesses` | always | `f(1 2);` gets a `,` |
//! | `search` | no guess works, or the best is costly and soon fails | `f(1 g();` gets `);` |
//! | `closing` | neither found a repair | many stray tokens are skipped |
//!
//! All errors share one budget of work, which grows with each token that is read. So the total work
//! is linear in the input.

use alloc::vec::Vec;

use super::cost::{self, Category};
use super::explorer::{Configuration, Explorer, SHIFTS_TO_HOLD, Step};
use super::guesses::{Checkpoint, guesses};
use super::input::TokenReader;
use super::race::{Candidate, TOKENS_TO_CONFIRM, race};
use super::{closing, search};
use crate::engine::Engine;
use crate::message::Vocabulary;
use crate::tables::{END, Terminal};

/// The budget starts at this much work, and grows for each token that is read. A unit is about one
/// move of the parser.
const INITIAL_WORK: u64 = 2_000_000;
const WORK_PER_TOKEN: u64 = 40;
/// The most work that each stage may do for one error. None of these gets more than a quarter of
/// the remaining budget.
const GUESS_WORK: u64 = 100_000;
const RACE_WORK: u64 = 200_000;
const SEARCH_WORK: u64 = 400_000;
/// Replaces `SEARCH_WORK` where a guess or the closing of constructs would do nearly as well.
const SHORT_SEARCH_WORK: u64 = 20_000;

pub(super) struct Planner {
    pub vocabulary: Vocabulary,
    /// The value that `Engine::work` may reach.
    budget: u64,
    /// The terminals that repair may insert. Those with short texts come first, and so win ties.
    /// This and `categories` are filled at the first error.
    insertable: Vec<Terminal>,
    categories: Vec<Category>,
}

/// The chosen repair for one error.
#[derive(Default)]
pub(super) struct Plan {
    /// How many tokens before the error its steps start.
    pub back: usize,
    /// Empty if no repair was found.
    pub steps: Vec<Step>,
    /// Whether a message may tell the writer to take these steps.
    pub is_clear: bool,
    /// This and `runner_up` are those of the winning [`Candidate`].
    pub is_tied: bool,
    pub runner_up: Option<Terminal>,
    /// Whether the plan changes much and parsing soon fails again, so that the plan has probably
    /// caused that next error.
    pub is_far_fetched: bool,
}

impl Plan {
    /// `distance` is the number of tokens that are known to parse after the candidate.
    fn new(candidate: Candidate, distance: usize) -> Self {
        Self {
            back: candidate.back,
            is_clear: candidate.is_clear(),
            is_tied: candidate.is_tied,
            is_far_fetched: distance < TOKENS_TO_CONFIRM
                && (candidate.steps.len() > 1 || candidate.cost >= cost::CLEAR_LIMIT),
            runner_up: candidate.runner_up,
            steps: candidate.steps,
        }
    }
}

impl Planner {
    pub fn new(vocabulary: Vocabulary) -> Self {
        Self {
            vocabulary,
            budget: INITIAL_WORK,
            insertable: Vec::new(),
            categories: Vec::new(),
        }
    }

    /// Adds the share of one more token to the budget.
    #[inline]
    pub fn grow_budget(&mut self) {
        self.budget += WORK_PER_TOKEN + self.vocabulary.terminals.len() as u64;
    }

    pub fn can_afford(&self, engine: &Engine) -> bool {
        engine.work < self.budget
    }

    pub fn explorer<'a>(
        &'a mut self,
        engine: &'a mut Engine,
        input: &'a mut dyn TokenReader,
    ) -> Explorer<'a> {
        let vocabulary = &self.vocabulary;
        if self.categories.is_empty() {
            self.categories
                .extend((0..engine.table.invalid()).map(|it| Category::of(it, vocabulary)));
            let length = |it| vocabulary.sample(it).map_or(usize::MAX, str::len);
            for terminal in engine
                .table
                .tokens()
                .filter(|&it| input.can_insert(it, vocabulary))
            {
                let place = (self.insertable).partition_point(|&it| length(it) <= length(terminal));
                self.insertable.insert(place, terminal);
            }
        }
        Explorer {
            engine,
            input,
            vocabulary,
            insertable: &self.insertable,
            categories: &self.categories,
        }
    }

    /// Plans the repair of the error at `checkpoints[0]`. For a fault, the plan is empty unless
    /// there is something better than skipping it.
    pub fn plan(
        &mut self,
        engine: &mut Engine,
        input: &mut dyn TokenReader,
        checkpoints: &[Checkpoint],
    ) -> Plan {
        let (mark, budget) = (engine.mark(), self.budget);
        let explorer = &mut self.explorer(engine, input);
        let share = |explorer: &Explorer<'_>, most: u64| {
            most.min(budget.saturating_sub(explorer.engine.work) / 4)
        };
        let Checkpoint { config, lexed } = checkpoints[0];

        let candidates = guesses(explorer, checkpoints, share(explorer, GUESS_WORK));
        let mut best = race(explorer, candidates, share(explorer, RACE_WORK));
        // A cheap edit stands even if another error follows soon: that is a separate mistake.
        let is_weak = |(candidate, distance): &(Candidate, usize)| {
            *distance < TOKENS_TO_CONFIRM && candidate.cost >= cost::LIKELY_LIMIT
        };
        if lexed.terminal.is_some() && best.as_ref().is_none_or(is_weak) {
            // A repair of several edits must parse further than the best single edit did.
            let distance = best.as_ref().map(|it| it.1 as u8 + 2 * SHIFTS_TO_HOLD);
            let is_backed = best.is_some() || lexed.terminal == Some(END);
            let work = share(
                explorer,
                if is_backed {
                    SHORT_SEARCH_WORK
                } else {
                    SEARCH_WORK
                },
            );
            let candidates =
                search::cheapest(explorer, config, distance.unwrap_or(SHIFTS_TO_HOLD), work);
            let found = race(explorer, candidates, share(explorer, RACE_WORK));
            best = found
                .filter(|it| it.1 == TOKENS_TO_CONFIRM || best.is_none())
                .or(best);
        }
        let plan = match best {
            Some((candidate, distance)) => Plan::new(candidate, distance),
            None if lexed.terminal.is_none() => Plan::default(),
            None => Plan {
                steps: closing::resynchronise(explorer, config, 2 * share(explorer, u64::MAX)),
                is_far_fetched: true,
                ..Plan::default()
            },
        };
        engine.release(mark);
        plan
    }

    /// Returns where to insert at the start of the input, where there is no token to follow. That
    /// is after any leading comments, unless the insertion would change how those are read.
    pub fn first_insertion_point(
        &mut self,
        engine: &mut Engine,
        input: &mut dyn TokenReader,
        from: Configuration,
        steps: &[Step],
    ) -> Configuration {
        let explorer = &mut self.explorer(engine, input);
        let (before, mut config) = (explorer.read(from), from);
        for &step in steps {
            let Step::Insert(terminal) = step else { break };
            config = explorer.force(config, terminal).unwrap_or(config);
        }
        let after = explorer.read(config);
        let is_unchanged = !before.span().is_empty()
            && before.start.modes == from.cursor.modes
            && (after.start.position, after.start.modes)
                == (before.start.position, config.cursor.modes);
        Configuration {
            cursor: if is_unchanged {
                before.start
            } else {
                from.cursor
            },
            ..from
        }
    }
}
