//! The repairs with the fewest edits, by CPCT+: Diekmann and Tratt, "Don't Panic! Better, Fewer,
//! Syntax Errors for LR Parsers" (2020).
//!
//! An insertion and a deletion each cost 1. Unlike the paper, we want only one repair in the end:
//! paths that meet are merged into the more plausible, and work is the limit where the paper has time.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::doubt::{Doubt, Kind};
use super::explorer::{Explorer, Outcome, SHIFTS_TO_HOLD, Step, Trial};
use super::race::Rival;
use crate::engine::mix;

/// The work that an attempt counts for, beside its moves.
const ATTEMPT_WORK: u64 = 4;

/// Those after which `hold` tokens parse, as far as they are found within about this much work.
pub(super) fn cheapest(
    explorer: &mut Explorer<'_>,
    from: Trial,
    hold: u8,
    work: u64,
) -> Vec<Rival> {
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
        hold,
        attempts: vec![root],
        seen: BTreeSet::new(),
    };
    let (mut level, mut repairs) = (0..1, Vec::new());
    while repairs.is_empty() && !level.is_empty() {
        // Half of the work is left for trying what the other half has made.
        let midway = search.explorer.engine.work.midpoint(deadline);
        let mut edited = Vec::new();
        for parent in level.clone() {
            if search.explorer.engine.work < midway {
                search.edit(parent, &mut edited);
            }
        }
        // A shallower stack has closed more than it has opened.
        let ranks = edited.iter().zip(0..);
        let mut order =
            Vec::from_iter(ranks.map(|(it, index)| (it.doubt, it.trial.branch.depth, index)));
        order.sort_unstable();
        for (.., index) in order {
            if search.explorer.engine.work < deadline {
                repairs.extend(search.follow(edited[index]));
            }
        }
        level = level.end..search.attempts.len();
    }
    repairs
}

struct Search<'a, 'e> {
    explorer: &'a mut Explorer<'e>,
    hold: u8,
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
    doubt: Doubt,
}

impl Search<'_, '_> {
    /// Adds each attempt that is one edit on from `parent`.
    fn edit(&mut self, parent: usize, edited: &mut Vec<Attempt>) {
        let from = self.attempts[parent];
        // An edit further on would be for another mistake.
        if from.shifts >= SHIFTS_TO_HOLD {
            return;
        }
        let attempt = |trial, step, doubt| Attempt {
            trial,
            parent,
            step,
            shifts: 0,
            doubt: from.doubt + doubt,
        };
        let kinds = self.explorer.kinds;
        let kind = |terminal| kinds.get(terminal as usize).copied().unwrap_or(Kind::Value);
        // Deleting first and inserting then comes to the same.
        if !matches!(from.step, Step::Insert(_))
            && let Some(trial) = self.explorer.delete(from.trial)
        {
            let doubt = kind(self.explorer.token(from.trial).0).deletion();
            edited.push(attempt(trial, Step::Delete, doubt));
        }
        for &terminal in self.explorer.insertable {
            if let Some(trial) = self.explorer.insert(from.trial, terminal) {
                edited.push(attempt(
                    trial,
                    Step::Insert(terminal),
                    kind(terminal).insertion(),
                ));
            }
        }
    }

    /// Keeps tokens after an edit, which is free, until the repair holds or fails.
    fn follow(&mut self, mut attempt: Attempt) -> Option<Rival> {
        let (last_edit, doubt) = (self.attempts.len(), attempt.doubt);
        let mut trial = Some(attempt.trial);
        while let Some(before) = trial.filter(|_| attempt.shifts < self.hold) {
            self.explorer.engine.work += ATTEMPT_WORK;
            let may_delete = !matches!(attempt.step, Step::Insert(_));
            let manner = u64::from(attempt.shifts) * 2 + u64::from(may_delete);
            if !self
                .seen
                .insert(mix(self.explorer.fingerprint(before), manner))
            {
                return None;
            }
            self.attempts.push(attempt);
            trial = match self.explorer.keep(before) {
                // What goes wrong after text that is no token is that mistake's affair.
                Outcome::Rejected if attempt.shifts > 0 && self.explorer.is_at_fault(before) => {
                    break;
                }
                Outcome::Rejected => return None,
                Outcome::Shifted(trial) => Some(trial),
                Outcome::Accepted => None,
            };
            attempt.trial = trial.unwrap_or(before);
            (attempt.parent, attempt.step) = (self.attempts.len() - 1, Step::Keep);
            attempt.shifts += attempt.trial.progress_from(before);
        }
        Some(Rival::new(0, self.steps(last_edit), doubt, trial))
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
