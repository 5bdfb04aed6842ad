//! Picks the best of several candidate repairs: the one after which parsing goes furthest, and
//! among those that go equally far, the cheapest.
//!
//! The candidates parse on side by side, a token a round, and the cheapest one left is the
//! *leader*. Most fail within a few tokens, or reach the same configuration as a cheaper one and
//! merge into it. Those that remain differ in a bracket, and run until that is closed or the work
//! is spent.
//!
//! ```text
//! f(1 2); g();     insert `,`   cost  6    wins
//!                  delete `2`   cost 15    merges into it: after `;` the stacks are equal
//! ```

use alloc::vec::Vec;

use super::cost::{self, Cost};
use super::explorer::{Configuration, Explorer, Outcome, Step};
use crate::tables::Terminal;

/// A repair after which this many tokens parse is *confirmed*: it is most likely right.
pub(super) const TOKENS_TO_CONFIRM: usize = 24;
/// A confirmed leader that fails has probably met another mistake. To beat it, a candidate must get
/// this many tokens further.
const MARGIN: usize = 8;
/// At most this many candidates stay in the race once the leader is confirmed.
const MAX_FINALISTS: usize = 4;

/// A possible repair, and how far parsing has got after it.
#[derive(Clone)]
pub(super) struct Candidate {
    /// How many tokens before the error its steps start.
    pub back: usize,
    pub steps: Vec<Step>,
    pub cost: Cost,
    /// `None` once the candidate has parsed to the end of input.
    config: Option<Configuration>,
    /// Whether a different edit did just as well, and the costs give no reason to prefer this one.
    pub is_tied: bool,
    /// A terminal that did just as well as the inserted one, and costs only 1 more.
    pub runner_up: Option<Terminal>,
}

impl Candidate {
    pub fn new(back: usize, steps: Vec<Step>, cost: Cost, config: Option<Configuration>) -> Self {
        Self {
            back,
            steps,
            cost,
            config,
            is_tied: false,
            runner_up: None,
        }
    }

    /// Whether a message may tell the writer to make this edit.
    pub fn is_clear(&self) -> bool {
        !self.is_tied && self.cost < cost::CLEAR_LIMIT
    }

    /// Records that `other`, which costs at least as much, parses just as far.
    fn tie_with(&mut self, other: &Self) {
        let terminal = |it: &Self| it.steps.last().and_then(|it| it.terminal());
        self.is_tied |= self.cost == other.cost && terminal(self) != terminal(other);
        if let ([Step::Insert(_)], &[Step::Insert(second)]) = (&self.steps[..], &other.steps[..])
            && self.back == other.back
        {
            self.is_tied |= self.cost >= cost::LIKELY_LIMIT;
            self.runner_up = self
                .runner_up
                .or((self.cost + 1 == other.cost).then_some(second));
        }
    }
}

/// Returns the winner, and how many more tokens are known to parse after it, up to
/// [`TOKENS_TO_CONFIRM`].
pub(super) fn race(
    explorer: &mut Explorer<'_>,
    mut candidates: Vec<Candidate>,
    work: u64,
) -> Option<(Candidate, usize)> {
    let deadline = explorer.engine.work + work;
    candidates.sort_by_key(|it| it.cost);
    // A confirmed leader that has failed, and its round. It wins unless beaten by `MARGIN`.
    let mut fallen: Option<(Candidate, usize)> = None;
    let (mut seen, mut round) = (Vec::new(), 0);
    loop {
        let leader = candidates.first()?;
        fallen.take_if(|it| round > it.1 + MARGIN || leader.config.is_none());
        let is_decided = candidates.len() == 1 && round >= TOKENS_TO_CONFIRM && fallen.is_none();
        if leader.config.is_none() || is_decided || explorer.engine.work > deadline {
            let mut winner = candidates.remove(0);
            candidates
                .iter()
                .filter(|it| it.config.is_none())
                .for_each(|it| winner.tie_with(it));
            let distance = winner
                .config
                .map_or(TOKENS_TO_CONFIRM, |_| round.min(TOKENS_TO_CONFIRM));
            return Some((winner, distance));
        }
        if round == TOKENS_TO_CONFIRM {
            candidates.truncate(MAX_FINALISTS);
        }
        let hindmost = candidates
            .iter()
            .filter_map(|it| Some(it.config?.cursor.position))
            .min();
        let (mut kept, mut last_leader) = (0, None);
        seen.clear();
        for index in 0..candidates.len() {
            explorer.engine.work += 1 + kept as u64 / 8;
            if !advance(explorer, &mut candidates[index], hindmost) {
                last_leader =
                    last_leader.or_else(|| (kept == 0).then(|| candidates[index].clone()));
                continue;
            }
            let fingerprint = candidates[index].config.map(|it| explorer.fingerprint(it));
            match seen.iter().position(|&it| it == fingerprint) {
                Some(twin) => {
                    let (earlier, later) = candidates.split_at_mut(index);
                    earlier[twin].tie_with(&later[0]);
                }
                None => {
                    seen.push(fingerprint);
                    candidates.swap(kept, index);
                    kept += 1;
                }
            }
        }
        candidates.truncate(kept);
        if kept == 0 {
            return fallen
                .map(|it| (it.0, TOKENS_TO_CONFIRM))
                .or(last_leader.map(|it| (it, round.min(TOKENS_TO_CONFIRM))));
        } else if let Some(leader) = last_leader.take_if(|it| {
            round >= MARGIN
                && it.cost < cost::CLEAR_LIMIT
                // A cut string lasts many rounds merely because it swallows text.
                && !matches!(it.steps[..], [Step::Cut { .. }] if it.cost == cost::LONG_STRING)
                && candidates[0].cost >= cost::WRONG_TOKEN
        }) {
            // Two slips are likelier than one far-fetched edit that happens to make up for both.
            return Some((leader, TOKENS_TO_CONFIRM));
        } else if round >= TOKENS_TO_CONFIRM {
            fallen = fallen.or(last_leader.map(|it| (it, round)));
        }
        round += 1;
    }
}

/// Feeds a candidate its next token if it is at `hindmost`, the smallest position of all. Returns
/// false if the token is rejected, or is a fault.
fn advance(
    explorer: &mut Explorer<'_>,
    candidate: &mut Candidate,
    hindmost: Option<usize>,
) -> bool {
    let Some(config) = candidate
        .config
        .filter(|it| Some(it.cursor.position) == hindmost)
    else {
        return true;
    };
    let lexed = explorer.read(config);
    match explorer.keep_read(config, lexed) {
        Outcome::Rejected => return false,
        Outcome::Shifted(config) => candidate.config = Some(config),
        Outcome::Accepted => candidate.config = None,
    }
    true
}
