//! Finds the repair for one error: by guessing at a slip, by searching, or as a last resort by
//! skipping tokens and closing constructs. All of them together do work linear in the input.

use alloc::vec::Vec;

use super::doubt::{self, Kind};
use super::explorer::{Explorer, SHIFTS_TO_HOLD, Step, Trial};
use super::guesses::{Place, guesses};
use super::input::Lookahead;
use super::race::{Rival, SURE, race};
use super::{closing, search};
use crate::engine::Engine;
use crate::message::Vocabulary;
use crate::tables::{END, Terminal};

/// All searches together may do this much work, and more for each token that is read. A unit is
/// about one move of the parser.
const INITIAL_WORK: u64 = 2_000_000;
const WORK_PER_TOKEN: u64 = 40;
/// The work of each stage for one error. None gets more than a quarter of what is left.
const GUESS_WORK: u64 = 100_000;
const RACE_WORK: u64 = 200_000;
const SEARCH_WORK: u64 = 400_000;
/// Where a guess or the closing of constructs would do nearly as well.
const SHORT_SEARCH_WORK: u64 = 20_000;

pub(super) struct Planner {
    pub vocabulary: Vocabulary,
    /// What `Engine::work` may reach.
    allowance: u64,
    /// Both are worked out at the first error. Terminals with short texts come first, and so win ties.
    insertable: Vec<Terminal>,
    kinds: Vec<Kind>,
}

#[derive(Default)]
pub(super) struct Plan {
    /// How many tokens before the error its steps start.
    pub back: usize,
    /// There are none if nothing helps.
    pub steps: Vec<Step>,
    /// Whether a message may tell the writer to take these steps.
    pub is_clear: bool,
    pub is_tied: bool,
    pub runner_up: Option<Terminal>,
    /// Whether it changes much and soon fails again, so that it has probably caused that error.
    pub is_wild: bool,
}

impl Plan {
    /// `reach` is for how many tokens parsing goes on after it.
    fn new(rival: Rival, reach: usize) -> Self {
        Self {
            back: rival.back,
            is_clear: rival.is_clear(),
            is_tied: rival.is_tied,
            is_wild: reach < SURE && (rival.steps.len() > 1 || rival.doubt >= doubt::CLEAR),
            runner_up: rival.runner_up,
            steps: rival.steps,
        }
    }
}

impl Planner {
    pub fn new(vocabulary: Vocabulary) -> Self {
        Self {
            vocabulary,
            allowance: INITIAL_WORK,
            insertable: Vec::new(),
            kinds: Vec::new(),
        }
    }

    /// Allows for one more token of input.
    #[inline]
    pub fn earn(&mut self) {
        self.allowance += WORK_PER_TOKEN + self.vocabulary.terminals.len() as u64;
    }

    pub fn can_afford(&self, engine: &Engine) -> bool {
        engine.work < self.allowance
    }

    pub fn explorer<'a>(
        &'a mut self,
        engine: &'a mut Engine,
        input: &'a mut dyn Lookahead,
    ) -> Explorer<'a> {
        let vocabulary = &self.vocabulary;
        if self.kinds.is_empty() {
            self.kinds
                .extend((0..engine.table.invalid()).map(|it| Kind::of(it, vocabulary)));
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
            kinds: &self.kinds,
        }
    }

    /// For text that is no token, a plan is only a better way than to skip it.
    pub fn plan(
        &mut self,
        engine: &mut Engine,
        input: &mut dyn Lookahead,
        places: &[Place],
    ) -> Plan {
        let (mark, allowance) = (engine.mark(), self.allowance);
        let explorer = &mut self.explorer(engine, input);
        let share = |explorer: &Explorer<'_>, most: u64| {
            most.min(allowance.saturating_sub(explorer.engine.work) / 4)
        };
        let Place { trial, lexed } = places[0];

        let rivals = guesses(explorer, places, share(explorer, GUESS_WORK));
        let mut best = race(explorer, rivals, share(explorer, RACE_WORK));
        // A likely edit stands though another error follows soon. That is another mistake.
        let is_weak =
            |(rival, reach): &(Rival, usize)| *reach < SURE && rival.doubt >= doubt::LIKELY;
        if lexed.terminal.is_some() && best.as_ref().is_none_or(is_weak) {
            // Several edits have to get further than one did.
            let reach = best.as_ref().map(|it| it.1 as u8 + 2 * SHIFTS_TO_HOLD);
            let is_backed = best.is_some() || lexed.terminal == Some(END);
            let work = share(
                explorer,
                if is_backed {
                    SHORT_SEARCH_WORK
                } else {
                    SEARCH_WORK
                },
            );
            let rivals = search::cheapest(explorer, trial, reach.unwrap_or(SHIFTS_TO_HOLD), work);
            let found = race(explorer, rivals, share(explorer, RACE_WORK));
            best = found.filter(|it| it.1 == SURE || best.is_none()).or(best);
        }
        let plan = match best {
            Some((rival, reach)) => Plan::new(rival, reach),
            None if lexed.terminal.is_none() => Plan::default(),
            None => Plan {
                steps: closing::resynchronise(explorer, trial, 2 * share(explorer, u64::MAX)),
                is_wild: true,
                ..Plan::default()
            },
        };
        engine.release(mark);
        plan
    }

    /// At the start of the input an insertion has no token to follow. It goes before the first one,
    /// after any comments, unless it changes how those are read. This gives that trial.
    pub fn first_place(
        &mut self,
        engine: &mut Engine,
        input: &mut dyn Lookahead,
        from: Trial,
        steps: &[Step],
    ) -> Trial {
        let explorer = &mut self.explorer(engine, input);
        let (before, mut trial) = (explorer.read(from), from);
        for &step in steps {
            let Step::Insert(terminal) = step else { break };
            trial = explorer.force(trial, terminal).unwrap_or(trial);
        }
        let after = explorer.read(trial);
        let is_unchanged = !before.span().is_empty()
            && before.start.modes == from.cursor.modes
            && (after.start.position, after.start.modes)
                == (before.start.position, trial.cursor.modes);
        Trial {
            cursor: if is_unchanged {
                before.start
            } else {
                from.cursor
            },
            ..from
        }
    }
}
