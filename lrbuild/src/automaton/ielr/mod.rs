//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! An LALR state is split only where merging its contexts would change the move that some cell has
//! after conflict resolution. The parser then behaves as the canonical LR(1) parser does.
//! [`annotate()`] is the paper's phase 2, and this file is its phase 3.
//!
//! In `S = a X d | a Y e | b X e | b Y d; X = c; Y = c`, only the state after `c` is split:
//!
//! ```text
//!             LALR     IELR after `a c`    IELR after `b c`
//! X = c •     d e      d                   e
//! Y = c •     d e      e                   d
//! ```

mod annotate;

use std::collections::VecDeque;

use annotate::{Annotations, Contribution, annotate};

use super::flow::{Flow, Isocore, KernelIndex, LookaheadSource};
use super::limits::{MAX_SPLITTING_STEPS, MAX_STATES, too_large};
use super::resolve::CellOutcome;
use super::{StateId, States};
use crate::collections::{Id, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleSet, TerminalSet};

/// Takes the states with their LALR lookaheads, before conflict resolution. Returns the split
/// states with empty lookahead sets, or `None` if no state needs splitting.
pub(super) fn split(
    grammar: &Grammar,
    nullable: &RuleSet,
    cores: &States,
) -> Result<Option<States>, Diagnostic> {
    let flow = Flow::new(grammar, nullable, cores);
    let annotations = annotate(&flow)?;
    if annotations.iter().all(Annotations::is_empty) {
        return Ok(None);
    }
    let mut splitter = Splitter::new(&flow, annotations);
    while let Some(state) = splitter.pending.pop_front() {
        splitter.copies[state].pending = false;
        splitter.compute_successors(state);
        if splitter.copies.len() > MAX_STATES {
            return Err(too_large(grammar, MAX_STATES, "states"));
        }
        if splitter.steps > MAX_SPLITTING_STEPS {
            return Err(too_large(
                grammar,
                MAX_SPLITTING_STEPS,
                "steps to split states",
            ));
        }
    }
    Ok((splitter.copies.len() > cores.len()).then(|| splitter.finish()))
}

/// For each kernel item, the lookaheads that are relevant to some annotation.
type Lookaheads = IdVec<KernelIndex, TerminalSet>;

struct StateCopy {
    isocore: Isocore,
    /// `None` until a transition into the copy is processed, and always if its core has no
    /// annotation.
    lookaheads: Option<Lookaheads>,
    pending: bool,
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    annotations: IdVec<StateId, Annotations>,
    /// The paper's *lookahead set filters*, for each core.
    filters: IdVec<StateId, Lookaheads>,
    /// Each core is its own first copy.
    copies: IdVec<StateId, StateCopy>,
    isocores: IdVec<StateId, Vec<StateId>>,
    pending: VecDeque<StateId>,
    steps: usize,
}

impl<'a> Splitter<'a> {
    fn new(flow: &'a Flow<'a>, annotations: IdVec<StateId, Annotations>) -> Self {
        let cores = flow.cores;
        let mut splitter = Self {
            flow,
            filters: cores
                .ids()
                .map(|it| filter(flow, it, &annotations[it]))
                .collect(),
            annotations,
            copies: IdVec::new(),
            isocores: IdVec::filled(Vec::new(), cores.len()),
            pending: VecDeque::new(),
            steps: 0,
        };
        cores.ids().for_each(|core| _ = splitter.add_copy(core));
        splitter
    }

    fn add_copy(&mut self, core: StateId) -> StateId {
        let successors = self.flow.cores[core].successors();
        let state = self.copies.push(StateCopy {
            isocore: Isocore { core, successors },
            lookaheads: None,
            pending: true,
        });
        self.isocores[core].push(state);
        self.pending.push_back(state);
        state
    }

    fn compute_successors(&mut self, state: StateId) {
        for index in 0..self.copies[state].isocore.successors.len() {
            let current = self.copies[state].isocore.successors[index];
            let core = self.copies[current].isocore.core;
            if self.filters[core].len() == 0 {
                continue;
            }
            let lookaheads = self.propagate(state, core);
            let mut candidates = std::iter::once(&current).chain(&self.isocores[core]);
            let found = candidates.find(|&&candidate| {
                self.steps += 1;
                let held = self.copies[candidate].lookaheads.as_ref();
                held.is_none_or(|held| compatible(&self.annotations[core], held, &lookaheads))
            });
            let target = found.copied().unwrap_or_else(|| self.add_copy(core));
            self.merge(target, lookaheads);
            self.copies[state].isocore.successors[index] = target;
        }
    }

    /// Returns the lookaheads that `state` passes to a successor whose core is `target`.
    ///
    /// The lookaheads that the filter of `state` removed are missing, but they cannot change the
    /// outcome of any cell.
    fn propagate(&self, state: StateId, target: StateId) -> Lookaheads {
        let StateCopy {
            isocore,
            lookaheads,
            ..
        } = &self.copies[state];
        let none = self.flow.grammar.no_terminals();
        let held = |item| lookaheads.as_ref().map_or(&none, |held| &held[item]);
        let sources = self.flow.sources(isocore.core, target);
        let sets = sources
            .zip(self.filters[target].iter())
            .map(|(source, filter)| {
                let mut set = match source {
                    LookaheadSource::Kernel(item) => held(item).clone(),
                    LookaheadSource::Goto(goto) => {
                        self.flow.follows(isocore.core).given(goto, held)
                    }
                };
                set.intersect_with(filter);
                set
            });
        sets.collect()
    }

    fn merge(&mut self, state: StateId, lookaheads: Lookaheads) {
        let copy = &mut self.copies[state];
        let mut grew = copy.lookaheads.is_none();
        match &mut copy.lookaheads {
            Some(held) => lookaheads
                .enumerate()
                .for_each(|(item, set)| grew |= held[item].union_with(set)),
            None => copy.lookaheads = Some(lookaheads),
        }
        if grew && !copy.pending {
            copy.pending = true;
            self.pending.push_back(state);
        }
    }

    /// Drops the copies that redirected transitions have left unreachable, and renumbers the rest.
    fn finish(self) -> States {
        let mut live = IdVec::filled(false, self.copies.len());
        let mut found: Vec<_> = self
            .copies
            .ids()
            .take(self.flow.grammar.entries.len())
            .collect();
        found.iter().for_each(|&start| live[start] = true);
        while let Some(state) = found.pop() {
            for &target in &self.copies[state].isocore.successors {
                if !live[target] {
                    live[target] = true;
                    found.push(target);
                }
            }
        }
        let kept: Vec<_> = live.ids().filter(|&state| live[state]).collect();
        let mut numbers = IdVec::filled(StateId(0), live.len());
        for (number, &state) in kept.iter().enumerate() {
            numbers[state] = StateId::new(number);
        }
        let states = kept.iter().map(|&it| &self.copies[it].isocore);
        states
            .map(|it| it.state(self.flow, |target| numbers[target]))
            .collect()
    }
}

/// Computes the lookahead set filter of `core`. It has no sets at all if `core` has no annotation.
fn filter(flow: &Flow, core: StateId, annotations: &Annotations) -> Lookaheads {
    if annotations.is_empty() {
        return IdVec::new();
    }
    let mut filter = IdVec::filled(flow.grammar.no_terminals(), flow.cores[core].kernel.len());
    for (annotation, terminals) in annotations {
        for (_, contribution) in &annotation.reductions {
            if let Contribution::Through(items) = contribution {
                items
                    .iter()
                    .for_each(|item| _ = filter[item].union_with(terminals));
            }
        }
    }
    filter
}

/// Whether the two can share a state: no annotated cell would hold one move under `one` and a
/// different move under `other`.
fn compatible(annotations: &Annotations, one: &Lookaheads, other: &Lookaheads) -> bool {
    one == other
        || annotations.iter().all(|(annotation, terminals)| {
            terminals.iter().all(|terminal| {
                let [one, other] = [one, other].map(|lookaheads| {
                    annotation.outcome(|_, items| {
                        items.iter().any(|item| lookaheads[item].contains(terminal))
                    })
                });
                one == other || one == CellOutcome::Empty || other == CellOutcome::Empty
            })
        })
}
