//! Traces each contested cell back through the states that lead to it, noting in each which
//! kernel items' lookaheads would bring which reduction into the cell.
//!
//! The paper has an annotation for each cell. Here one serves all the terminals and cells that
//! behave alike, so that a conflict on hundreds of keywords costs no more than one on a single.

use std::collections::VecDeque;

use indexmap::IndexMap;

use crate::automaton::flow::{Flow, Inflow, KernelIndex};
use crate::automaton::limits::{MAX_SPLITTING_STEPS, too_large};
use crate::automaton::resolve::{Cell, Contender, Outcome, contenders, contested, shifts};
use crate::automaton::{Item, StateId, predecessors};
use crate::collections::{IdSet, IdVec};
use crate::diagnostic::Diagnostic;
use crate::grammar::TerminalSet;

/// A state's annotations, each with the terminals for which it holds.
pub(super) type Annotations = IndexMap<Annotation, TerminalSet>;

/// The moves that may meet in a cell ahead. Those that never can from here are left out.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    shift: bool,
    pub reductions: Vec<(Contender, Contribution)>,
}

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
    /// What the predecessors have yet to hear of.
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

    /// Annotates `state` for the cell of `cell`. A reduction without an inflow is always there.
    /// The terminals part ways where an inflow always brings some of them and not others.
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
                    if !terminals.meets(always) {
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
    /// The paper's *dominant contribution*, when `present` picks among the possible reductions.
    pub fn outcome(&self, present: impl Fn(Contender, &IdSet<KernelIndex>) -> bool) -> Outcome {
        let reductions = self
            .reductions
            .iter()
            .filter_map(|(contender, contribution)| match contribution {
                Contribution::Through(items) if !present(*contender, items) => None,
                _ => Some(*contender),
            });
        Cell::new(self.shift, reductions).outcome()
    }

    /// Whether the outcome is the same however the state is split. Two sets of moves with one
    /// outcome keep it when united, so it is enough to try each possible reduction alone.
    fn is_split_stable(&self) -> bool {
        let least = self.outcome(|_, _| false);
        self.reductions.iter().all(|(contender, contribution)| {
            matches!(contribution, Contribution::Always)
                || self.outcome(|it, _| it == *contender) == least
        })
    }
}
