//! A cheapest repair, by CPCT+: Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors
//! for LR Parsers" (2020).
//!
//! An insertion and a deletion each cost 1. Of the cheapest repairs that hold, the one after which
//! parsing goes furthest wins. Unlike the paper, we want only that one: paths that meet are merged
//! into the more plausible, the rivals run side by side until one is left, and work is the limit
//! where the paper has time.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::doubt::Kind;
use super::explorer::{Explorer, Outcome, SHIFTS_TO_HOLD, Step, Trial};
use crate::engine::mix;

/// Rivals that both get this many tokens further are as good as each other.
const HORIZON: usize = 1000;
/// The work that an attempt counts for, beside its moves.
const ATTEMPT_WORK: u64 = 4;

/// The steps of a repair, up to its last edit, if one is found within about this much work.
pub(super) fn cheapest(explorer: &mut Explorer<'_>, from: Trial, work: u64) -> Option<Vec<Step>> {
    let deadline = explorer.engine.work + work;
    let root = Attempt {
        trial: from,
        parent: 0,
        step: Step::Keep,
        shifts: 0,
        doubt: 0,
    };
    let mut search = Search {
        explorer,
        attempts: vec![root],
        seen: BTreeSet::new(),
    };
    let (mut level, mut repairs) = (0..1, Vec::new());
    while repairs.is_empty() {
        // Half of the work is left for trying what the other half has made.
        let midway = search.explorer.engine.work.midpoint(deadline);
        let mut edited = Vec::new();
        for parent in level.clone() {
            if search.explorer.engine.work < midway {
                search.edit(parent, &mut edited);
            }
        }
        if edited.is_empty() {
            return None;
        }
        let mut order = Vec::from_iter((edited.iter().zip(0..)).map(|(it, index)| it.rank(index)));
        order.sort_unstable();
        for (.., index) in order {
            if search.explorer.engine.work < deadline {
                repairs.extend(search.follow(edited[index]));
            }
        }
        level = level.end..search.attempts.len();
    }
    let best = search.furthest(repairs, deadline + work);
    Some(search.steps(best))
}

struct Search<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    /// In the order of their cost.
    attempts: Vec<Attempt>,
    seen: BTreeSet<u64>,
}

#[derive(Clone, Copy)]
struct Attempt {
    trial: Trial,
    parent: usize,
    step: Step,
    /// Tokens kept since the last edit.
    shifts: u8,
    doubt: u32,
}

/// A repair that holds.
#[derive(Clone, Copy)]
struct Rival {
    last_edit: usize,
    /// None once it has reached the end of input.
    trial: Option<Trial>,
}

impl Attempt {
    /// A shallower stack has closed more than it has opened.
    fn rank(&self, index: usize) -> (u32, usize, usize) {
        (self.doubt, self.trial.branch.depth, index)
    }
}

impl Search<'_, '_> {
    /// Adds each attempt that is one edit on from `parent`.
    fn edit(&mut self, parent: usize, edited: &mut Vec<Attempt>) {
        let from = self.attempts[parent];
        let attempt = |trial, step, doubt| Attempt {
            trial,
            parent,
            step,
            shifts: 0,
            doubt: from.doubt + doubt,
        };
        let vocabulary = self.explorer.vocabulary;
        // Deleting first and inserting then comes to the same.
        if !matches!(from.step, Step::Insert(_))
            && let Some(trial) = self.explorer.delete(from.trial)
        {
            let doubt = Kind::of(self.explorer.token(from.trial).0, vocabulary).deletion();
            edited.push(attempt(trial, Step::Delete, doubt));
        }
        for &terminal in self.explorer.insertable {
            if let Some(trial) = self.explorer.insert(from.trial, terminal) {
                let doubt = Kind::of(terminal, vocabulary).insertion(from.step == Step::Delete);
                edited.push(attempt(trial, Step::Insert(terminal), doubt));
            }
        }
    }

    /// Keeps tokens after an edit, which is free, until the repair holds or fails.
    fn follow(&mut self, mut attempt: Attempt) -> Option<Rival> {
        let last_edit = self.attempts.len();
        while attempt.shifts < SHIFTS_TO_HOLD {
            self.explorer.engine.work += ATTEMPT_WORK;
            let may_delete = !matches!(attempt.step, Step::Insert(_));
            let manner = u64::from(attempt.shifts) * 2 + u64::from(may_delete);
            let fingerprint = mix(self.explorer.fingerprint(attempt.trial), manner);
            if !self.seen.insert(fingerprint) {
                return None;
            }
            self.attempts.push(attempt);
            let before = attempt.trial;
            attempt.trial = match self.explorer.keep(attempt.trial) {
                // What goes wrong after text that is no token is that mistake's affair.
                Outcome::Rejected
                    if attempt.shifts > 0 && self.explorer.is_at_fault(attempt.trial) =>
                {
                    break;
                }
                Outcome::Rejected => return None,
                Outcome::Shifted(trial) => trial,
                Outcome::Accepted => {
                    let trial = None;
                    return Some(Rival { last_edit, trial });
                }
            };
            attempt.parent = self.attempts.len() - 1;
            attempt.step = Step::Keep;
            attempt.shifts += attempt.trial.progress_from(before);
        }
        let trial = Some(attempt.trial);
        Some(Rival { last_edit, trial })
    }

    /// Moves the hindmost rivals on, round by round. The first of those that last longest wins.
    fn furthest(&mut self, mut rivals: Vec<Rival>, deadline: u64) -> usize {
        for _ in 0..HORIZON {
            let positions = rivals
                .iter()
                .filter_map(|it| Some(it.trial?.cursor.position));
            let (first, hindmost) = (rivals[0], positions.min());
            if rivals.len() == 1 || first.trial.is_none() || self.explorer.engine.work > deadline {
                break;
            }
            self.seen.clear();
            rivals.retain_mut(|rival| self.advance(rival, hindmost));
            if rivals.is_empty() {
                return first.last_edit;
            }
        }
        rivals[0].last_edit
    }

    /// Whether the rival is still in the race, and not in the tracks of an earlier one.
    fn advance(&mut self, rival: &mut Rival, hindmost: Option<usize>) -> bool {
        self.explorer.engine.work += 1;
        if let Some(trial) = rival
            .trial
            .filter(|it| Some(it.cursor.position) == hindmost)
        {
            rival.trial = match self.explorer.keep(trial) {
                Outcome::Rejected => return false,
                Outcome::Shifted(trial) => Some(trial),
                Outcome::Accepted => None,
            };
        }
        let fingerprint = rival.trial.map(|it| self.explorer.fingerprint(it));
        self.seen.insert(fingerprint.unwrap_or_default())
    }

    fn steps(&self, mut attempt: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        while attempt != 0 {
            steps.push(self.attempts[attempt].step);
            attempt = self.attempts[attempt].parent;
        }
        steps.reverse();
        steps
    }
}
