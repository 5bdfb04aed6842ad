//! Phase 2 of IELR(1): finds the lookaheads that matter when states are split.
//!
//! Each cell with several moves (the paper's *inadequacy*) is traced back through the states that
//! lead to it. An annotation on such a state says which kernel items' lookaheads would bring which
//! reduction into the cell. Tracing stops at a state where splitting cannot change the outcome.
//!
//! In `S = a X d | a Y e | b X e | b Y d; X = c; Y = c`, the cell of `d` after `c` gives:
//!
//! ```text
//! state        X = c is in the cell        Y = c is in the cell
//! after c      if `X = c •` has d          if `Y = c •` has d        annotated
//! after a      always                      never                     tracing stops
//! after b      never                       always                    tracing stops
//! ```
//!
//! The paper has an annotation for each cell. Here one annotation serves all the terminals and
//! cells that behave alike, so a conflict on hundreds of keywords costs no more than a conflict on
//! one.

use std::collections::VecDeque;

use indexmap::IndexMap;

use crate::automaton::flow::{Flow, Inflow, KernelIndex};
use crate::automaton::limits::{MAX_SPLITTING_STEPS, too_large};
use crate::automaton::resolve::{Cell, CellOutcome, Contender, contenders, contested, shifts};
use crate::automaton::{Item, StateId, predecessors};
use crate::collections::{IdSet, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::TerminalSet;

/// A state's annotations, each with the terminals for which it holds.
pub(super) type Annotations = IndexMap<Annotation, TerminalSet>;

/// The moves that may compete in a cell of this state or a later one. A reduction that can never
/// enter the cell by way of this state is left out.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    shift: bool,
    pub reductions: Vec<(Contender, Contribution)>,
}

/// When a reduction is in the annotated cell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Contribution {
    Always,
    /// Only if one of these kernel items has the terminal as a lookahead.
    Through(IdSet<KernelIndex>),
}

pub(super) fn annotate(flow: &Flow) -> Result<IdVec<StateId, Annotations>, Diagnostic> {
    let mut annotator = Annotator {
        flow,
        annotations: flow.cores.ids().map(|_| Annotations::new()).collect(),
        pending: VecDeque::new(),
    };
    for state in flow.cores.ids() {
        annotator.annotate_manifestations(state);
    }
    if annotator.pending.is_empty() {
        return Ok(annotator.annotations);
    }
    let predecessors = predecessors(flow.cores);
    let mut steps = 0;
    while let Some((state, annotation, terminals)) = annotator.pending.pop_front() {
        for &predecessor in &predecessors[state] {
            let inflows = annotation
                .reductions
                .iter()
                .map(|(contender, contribution)| {
                    let inflow = match contribution {
                        Contribution::Always => None,
                        Contribution::Through(items) => Some(flow.trace(predecessor, state, items)),
                    };
                    (*contender, inflow)
                });
            annotator.add(predecessor, &annotation, inflows, terminals.clone());
        }
        steps += predecessors[state].len();
        if steps > MAX_SPLITTING_STEPS {
            return Err(too_large(
                flow.grammar,
                MAX_SPLITTING_STEPS,
                "steps to split states",
            ));
        }
    }
    Ok(annotator.annotations)
}

struct Annotator<'a> {
    flow: &'a Flow<'a>,
    annotations: IdVec<StateId, Annotations>,
    /// The annotations that have yet to be propagated to their state's predecessors.
    pending: VecDeque<(StateId, Annotation, TerminalSet)>,
}

impl Annotator<'_> {
    fn annotate_manifestations(&mut self, id: StateId) {
        let flow = self.flow;
        let (grammar, state) = (flow.grammar, &flow.cores[id]);
        let Some(contested) = contested(grammar, state) else {
            return;
        };
        let mut cells = Annotations::new();
        for terminal in contested.iter() {
            let cell = Annotation {
                shift: shifts(state, terminal),
                reductions: contenders(grammar, state, terminal)
                    .map(|it| (it, Contribution::Always))
                    .collect(),
            };
            cells
                .entry(cell)
                .or_insert_with(|| grammar.no_terminals())
                .insert(terminal);
        }
        for (cell, terminals) in cells {
            let inflows = cell.reductions.iter().map(|&(contender, _)| {
                (
                    contender,
                    Some(flow.inflow(id, [Item::end(grammar, contender.production)])),
                )
            });
            self.add(id, &cell, inflows, terminals);
        }
    }

    /// Annotates `state` with the moves of `cell`. A reduction without an inflow is always in the
    /// cell. If an inflow always brings some of `terminals` but not others, the two groups get
    /// separate annotations.
    fn add(
        &mut self,
        state: StateId,
        cell: &Annotation,
        inflows: impl Iterator<Item = (Contender, Option<Inflow>)>,
        terminals: TerminalSet,
    ) {
        let mut parts = vec![(Vec::new(), terminals)];
        for (contender, inflow) in inflows {
            for (mut reductions, mut terminals) in std::mem::take(&mut parts) {
                if let Some(Inflow {
                    always,
                    kernel_items,
                }) = &inflow
                {
                    let through = (!kernel_items.is_empty())
                        .then(|| (contender, Contribution::Through(kernel_items.clone())));
                    if !terminals.intersects(always) {
                        reductions.extend(through);
                        parts.push((reductions, terminals));
                        continue;
                    }
                    let mut others = terminals.clone();
                    others.subtract(always);
                    if !others.is_empty() {
                        parts.push((reductions.iter().cloned().chain(through).collect(), others));
                        terminals.intersect_with(always);
                    }
                }
                reductions.push((contender, Contribution::Always));
                parts.push((reductions, terminals));
            }
        }
        for (reductions, terminals) in parts {
            self.record(
                state,
                Annotation {
                    reductions,
                    ..*cell
                },
                terminals,
            );
        }
    }

    fn record(&mut self, state: StateId, annotation: Annotation, mut terminals: TerminalSet) {
        let grammar = self.flow.grammar;
        if annotation.is_split_stable() {
            return;
        }
        let known = self.annotations[state].entry(annotation.clone());
        let known = known.or_insert_with(|| grammar.no_terminals());
        terminals.subtract(known);
        if known.union_with(&terminals) {
            self.pending.push_back((state, annotation, terminals));
        }
    }
}

impl Annotation {
    /// Returns the paper's *dominant contribution*. `present` says which of the conditional
    /// reductions are in the cell.
    pub fn outcome(&self, present: impl Fn(Contender, &IdSet<KernelIndex>) -> bool) -> CellOutcome {
        let reductions = self
            .reductions
            .iter()
            .filter_map(|(contender, contribution)| match contribution {
                Contribution::Through(items) if !present(*contender, items) => None,
                _ => Some(*contender),
            });
        Cell::new(self.shift, reductions).outcome()
    }

    /// Whether the outcome is the same however the state is split. If two sets of moves have the
    /// same outcome, so does their union, so it is enough to try each conditional reduction alone.
    fn is_split_stable(&self) -> bool {
        let least = self.outcome(|_, _| false);
        self.reductions.iter().all(|(contender, contribution)| {
            matches!(contribution, Contribution::Always)
                || self.outcome(|it, _| it == *contender) == least
        })
    }
}
