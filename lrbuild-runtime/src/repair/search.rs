//! Finds the repairs with the fewest edits, by CPCT+: Diekmann and Tratt, "Don't Panic! Better,
//! Fewer, Syntax Errors for LR Parsers" (2020).
//!
//! The search starts at the rejected token and goes breadth first. Each level adds one insertion or
//! deletion, and keeping a token is free. It returns the repairs of the first level that has any.
//! For `f(1 g();`, where calls end in `;` and take numbers:
//!
//! ```text
//! level 1:  insert `)`    insert `,`    delete `g`    each fails at the next token
//! level 2:  insert `)` and `;`                        `g ( )` parses, so this is a repair
//! ```
//!
//! Unlike the paper, we want only one repair in the end, so of two paths that meet only the first
//! survives, and a level is tried in order of [`Cost`]. The limit is on work, not on time.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::cost::{Category, Cost};
use super::explorer::{Configuration, Explorer, Outcome, SHIFTS_TO_HOLD, Step};
use super::race::Candidate;
use crate::engine::mix;

/// The work charged for an attempt, on top of the parser's moves.
const ATTEMPT_WORK: u64 = 4;

/// Returns the shortest repairs after which `hold` tokens parse, or those of them that it finds
/// within about `work`.
pub(super) fn cheapest(
    explorer: &mut Explorer<'_>,
    from: Configuration,
    hold: u8,
    work: u64,
) -> Vec<Candidate> {
    let deadline = explorer.engine.work + work;
    let root = Attempt {
        config: from,
        parent: 0,
        step: Step::Keep,
        shifts: 0,
        cost: 0,
    };
    let mut search = Search {
        explorer,
        hold,
        attempts: vec![root],
        seen: BTreeSet::new(),
    };
    let (mut level, mut repairs) = (0..1, Vec::new());
    while repairs.is_empty() && !level.is_empty() {
        // Making attempts may use half of the remaining work. The rest is for following them.
        let midway = search.explorer.engine.work.midpoint(deadline);
        let mut edited = Vec::new();
        for parent in level.clone() {
            if search.explorer.engine.work < midway {
                search.edit(parent, &mut edited);
            }
        }
        // At equal cost, prefer the shallower stack: it leaves fewer constructs open.
        let ranks = edited.iter().zip(0..);
        let mut order =
            Vec::from_iter(ranks.map(|(it, index)| (it.cost, it.config.branch.depth, index)));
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
    /// The search tree, in order of the number of edits.
    attempts: Vec<Attempt>,
    seen: BTreeSet<u64>,
}

/// A node of the search tree: the result of taking `step` from the attempt `parent`.
#[derive(Clone, Copy)]
struct Attempt {
    config: Configuration,
    parent: usize,
    step: Step,
    /// Tokens kept since the last edit.
    shifts: u8,
    cost: Cost,
}

impl Search<'_, '_> {
    /// Adds each attempt that is one edit on from `parent`.
    fn edit(&mut self, parent: usize, edited: &mut Vec<Attempt>) {
        let from = self.attempts[parent];
        // An edit further on would be for another mistake.
        if from.shifts >= SHIFTS_TO_HOLD {
            return;
        }
        let attempt = |config, step, cost| Attempt {
            config,
            parent,
            step,
            shifts: 0,
            cost: from.cost + cost,
        };
        let categories = self.explorer.categories;
        let category = |terminal| {
            categories
                .get(terminal as usize)
                .copied()
                .unwrap_or(Category::Value)
        };
        // Never delete right after an insertion: the opposite order gives the same result.
        if !matches!(from.step, Step::Insert(_))
            && let Some(config) = self.explorer.delete(from.config)
        {
            let cost = category(self.explorer.token(from.config).0).deletion();
            edited.push(attempt(config, Step::Delete, cost));
        }
        for &terminal in self.explorer.insertable {
            if let Some(config) = self.explorer.insert(from.config, terminal) {
                edited.push(attempt(
                    config,
                    Step::Insert(terminal),
                    category(terminal).insertion(),
                ));
            }
        }
    }

    /// Keeps tokens after an edit, which is free, until the repair holds or fails.
    fn follow(&mut self, mut attempt: Attempt) -> Option<Candidate> {
        let (last_edit, cost) = (self.attempts.len(), attempt.cost);
        let mut config = Some(attempt.config);
        while let Some(before) = config.filter(|_| attempt.shifts < self.hold) {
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
            config = match self.explorer.keep(before) {
                // A failure after a fault belongs to the fault's own mistake, so the repair holds.
                Outcome::Rejected if attempt.shifts > 0 && self.explorer.is_at_fault(before) => {
                    break;
                }
                Outcome::Rejected => return None,
                Outcome::Shifted(config) => Some(config),
                Outcome::Accepted => None,
            };
            attempt.config = config.unwrap_or(before);
            (attempt.parent, attempt.step) = (self.attempts.len() - 1, Step::Keep);
            attempt.shifts += attempt.config.progress_from(before);
        }
        Some(Candidate::new(0, self.steps(last_edit), cost, config))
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
