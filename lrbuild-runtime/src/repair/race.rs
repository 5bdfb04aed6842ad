//! Chooses among repairs: the one after which parsing goes furthest wins, and of those that go
//! equally far, the one of least doubt.
//!
//! The rivals run side by side. Most fail within a few tokens, or reach the same state as a more
//! plausible one. What remains differs in a bracket, and runs until that is closed or the work is spent.

use alloc::vec::Vec;

use super::doubt::{self, Doubt};
use super::explorer::{Explorer, Outcome, Step, Trial};
use crate::tables::Terminal;

/// A repair after which this many tokens parse has most likely mended the mistake.
pub(super) const SURE: usize = 24;
/// A leader that has become sure fails at another mistake. A rival has to get this much further.
const MARGIN: usize = 8;
/// So many rivals stay in the race once the leader is sure.
const FINALISTS: usize = 4;

#[derive(Clone)]
pub(super) struct Rival {
    /// How many tokens before the error its steps start.
    pub back: usize,
    pub steps: Vec<Step>,
    pub doubt: Doubt,
    /// None once it has reached the end of input.
    trial: Option<Trial>,
    /// Whether another edit of the same doubt did just as well.
    pub is_tied: bool,
    /// A terminal that did just as well in place of the one that it inserts, and is nearly as likely.
    pub runner_up: Option<Terminal>,
}

impl Rival {
    pub fn new(back: usize, steps: Vec<Step>, doubt: Doubt, trial: Option<Trial>) -> Self {
        Self {
            back,
            steps,
            doubt,
            trial,
            is_tied: false,
            runner_up: None,
        }
    }

    /// Whether a message may tell the writer to make this edit.
    pub fn is_clear(&self) -> bool {
        !self.is_tied && self.doubt < doubt::CLEAR
    }

    /// Takes note of a rival of no less doubt, after which parsing goes just as far.
    fn draw_with(&mut self, other: &Self) {
        let terminal = |it: &Self| it.steps.last().and_then(|it| it.terminal());
        self.is_tied |= self.doubt == other.doubt && terminal(self) != terminal(other);
        if let ([Step::Insert(_)], &[Step::Insert(second)]) = (&self.steps[..], &other.steps[..])
            && self.back == other.back
        {
            self.is_tied |= self.doubt >= doubt::LIKELY;
            self.runner_up = self
                .runner_up
                .or((self.doubt + 1 == other.doubt).then_some(second));
        }
    }
}

/// The winner, and for how many more tokens it is known to parse, up to [`SURE`].
pub(super) fn race(
    explorer: &mut Explorer<'_>,
    mut rivals: Vec<Rival>,
    work: u64,
) -> Option<(Rival, usize)> {
    let deadline = explorer.engine.work + work;
    rivals.sort_by_key(|it| it.doubt);
    let mut fallen: Option<(Rival, usize)> = None;
    let (mut seen, mut round) = (Vec::new(), 0);
    loop {
        let leader = rivals.first()?;
        fallen.take_if(|it| round > it.1 + MARGIN || leader.trial.is_none());
        let is_decided = rivals.len() == 1 && round >= SURE && fallen.is_none();
        if leader.trial.is_none() || is_decided || explorer.engine.work > deadline {
            let mut winner = rivals.remove(0);
            rivals
                .iter()
                .filter(|it| it.trial.is_none())
                .for_each(|it| winner.draw_with(it));
            let reach = winner.trial.map_or(SURE, |_| round.min(SURE));
            return Some((winner, reach));
        }
        if round == SURE {
            rivals.truncate(FINALISTS);
        }
        let hindmost = rivals
            .iter()
            .filter_map(|it| Some(it.trial?.cursor.position))
            .min();
        let (mut kept, mut last_leader) = (0, None);
        seen.clear();
        for index in 0..rivals.len() {
            explorer.engine.work += 1 + kept as u64 / 8;
            if !advance(explorer, &mut rivals[index], hindmost) {
                last_leader = last_leader.or_else(|| (kept == 0).then(|| rivals[index].clone()));
                continue;
            }
            let fingerprint = rivals[index].trial.map(|it| explorer.fingerprint(it));
            match seen.iter().position(|&it| it == fingerprint) {
                Some(twin) => {
                    let (earlier, later) = rivals.split_at_mut(index);
                    earlier[twin].draw_with(&later[0]);
                }
                None => {
                    seen.push(fingerprint);
                    rivals.swap(kept, index);
                    kept += 1;
                }
            }
        }
        rivals.truncate(kept);
        if kept == 0 {
            return fallen
                .map(|it| (it.0, SURE))
                .or(last_leader.map(|it| (it, round.min(SURE))));
        } else if let Some(leader) = last_leader.take_if(|it| {
            round >= MARGIN && it.doubt < doubt::CLEAR && rivals[0].doubt >= doubt::WRONG_TOKEN
        }) {
            // Two slips are likelier than one far-fetched edit that happens to make up for both.
            return Some((leader, SURE));
        } else if round >= SURE {
            fallen = fallen.or(last_leader.map(|it| (it, round)));
        }
        round += 1;
    }
}

/// Moves a rival on by a token, if it is among the hindmost. Text that is no token ends its race.
fn advance(explorer: &mut Explorer<'_>, rival: &mut Rival, hindmost: Option<usize>) -> bool {
    let Some(trial) = rival
        .trial
        .filter(|it| Some(it.cursor.position) == hindmost)
    else {
        return true;
    };
    let lexed = explorer.read(trial);
    match explorer.keep_read(trial, lexed) {
        Outcome::Rejected => return false,
        Outcome::Shifted(trial) => rival.trial = Some(trial),
        Outcome::Accepted => rival.trial = None,
    }
    true
}
