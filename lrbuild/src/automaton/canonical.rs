//! Splits the LR(0) states into Knuth's canonical LR(1) states.
//!
//! An LR(0) state, the *core*, gets one copy for each assignment of lookahead sets to its kernel
//! items. The sets are interned, so a copy is identified by its core and a few ids. In
//! `S = A A; A = x A | y`, the core `A = y •` gets two copies:
//!
//! ```text
//! A = y •  [x y]    within the first A
//! A = y •  [$]      within the second A
//! ```

use std::collections::HashMap;

use indexmap::IndexSet;

use super::flow::{Flow, GotoIndex, Isocore, LookaheadSource};
use super::limits::{MAX_CANONICAL_STATES, too_large_for_canonical};
use super::{StateId, States};
use crate::collections::{Id, IdVec, define_id};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleSet, TerminalSet};

define_id!(SetId);

/// Returns the split states. Their reductions have empty lookahead sets, which the caller fills.
pub(super) fn split(
    grammar: &Grammar,
    nullable: &RuleSet,
    cores: &States,
) -> Result<States, Diagnostic> {
    let flow = Flow::new(grammar, nullable, cores);
    let mut splitter = Splitter {
        flow: &flow,
        sets: IndexSet::from([grammar.no_terminals()]),
        kernels: IdVec::new(),
        known: IdVec::filled(HashMap::new(), cores.len()),
    };
    for start in cores.ids().take(grammar.entries.len()) {
        splitter.intern(start, &[SetId(0)]);
    }
    let mut isocores = Vec::new();
    while isocores.len() < splitter.kernels.len() {
        isocores.push(splitter.expand(StateId::new(isocores.len())));
        if splitter.kernels.len() > MAX_CANONICAL_STATES {
            return Err(too_large_for_canonical(grammar));
        }
    }
    Ok(isocores
        .iter()
        .map(|it| it.state(&flow, |target| target))
        .collect())
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    sets: IndexSet<TerminalSet>,
    /// Each state's core, and the lookaheads of its kernel.
    kernels: IdVec<StateId, (StateId, Vec<SetId>)>,
    /// For each core, its copies by the lookaheads of their kernels.
    known: IdVec<StateId, HashMap<Vec<SetId>, StateId>>,
}

impl Splitter<'_> {
    fn expand(&mut self, state: StateId) -> Isocore {
        let flow = self.flow;
        let (core, kernel) = self.kernels[state].clone();
        let follows = flow.follows(core);
        let mut after_goto: IdVec<GotoIndex, SetId> = IdVec::new();
        for goto in follows.always.ids() {
            let set = follows.given(goto, |item| &self.sets[kernel[item.index()].index()]);
            after_goto.push(SetId::new(self.sets.insert_full(set).0));
        }
        let mut successors = Vec::new();
        let mut lookaheads = Vec::new();
        // Gotos go first, as textbooks number their targets first.
        let (mut targets, gotos) = (flow.cores[core].successors(), flow.cores[core].gotos.len());
        targets.rotate_right(gotos);
        for target in targets {
            lookaheads.clear();
            for source in flow.sources(core, target) {
                lookaheads.push(match source {
                    LookaheadSource::Kernel(item) => kernel[item.index()],
                    LookaheadSource::Goto(goto) => after_goto[goto],
                });
            }
            successors.push(self.intern(target, &lookaheads));
        }
        successors.rotate_left(gotos);
        Isocore { core, successors }
    }

    fn intern(&mut self, core: StateId, lookaheads: &[SetId]) -> StateId {
        if let Some(&state) = self.known[core].get(lookaheads) {
            return state;
        }
        let state = self.kernels.push((core, lookaheads.to_vec()));
        self.known[core].insert(lookaheads.to_vec(), state);
        state
    }
}
