//! How lookaheads pass through an LR(0) state, from its kernel to its closure and its successors.
//!
//! What can follow a goto has two parts, Denny and Malloy's *always_follows* and
//! *follow_kernel_items*: the terminals that follow it however the state was reached, and the
//! kernel items whose lookaheads follow it too.
//!
//! ```text
//! kernel     S = a • A       goto    always    kernel items
//! closure    A = • B c       A                 S = a • A
//!            A = • B         B       c         S = a • A
//!            B = • b
//! ```
//!
//! IELR and canonical LR(1) both split states with these sets, so neither computes an LR(1)
//! closure. The searches for counterexamples use them to trace a lookahead down a stack.

use std::cell::OnceCell;

use super::lalr::{nullable_suffixes, read_sets};
use super::{Item, State, StateId, States};
use crate::collections::{Components, Id, IdSet, IdVec, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, RuleSet, Symbol, TerminalSet};

define_id! {
    /// An index into one state's kernel.
    KernelIndex
}
define_id! {
    /// An index into one state's gotos.
    GotoIndex
}

/// Where an item of a state gets its lookaheads.
#[derive(Clone, Copy, Debug)]
pub(super) enum LookaheadSource {
    /// The item is this kernel item, and has its lookaheads.
    Kernel(KernelIndex),
    /// The item is in the closure, and its lookaheads are whatever follows this goto.
    Goto(GotoIndex),
}

/// What follows each goto of one state.
pub(super) struct Follows {
    /// The terminals that follow the goto however the state was reached.
    pub always: IdVec<GotoIndex, TerminalSet>,
    /// The kernel items whose lookaheads follow the goto.
    pub kernel_items: IdVec<GotoIndex, IdSet<KernelIndex>>,
}

/// The combined lookaheads of some items of a state: the terminals in `always`, and the lookaheads
/// of `kernel_items`.
pub(crate) struct Inflow {
    pub always: TerminalSet,
    pub kernel_items: IdSet<KernelIndex>,
}

pub(crate) struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub cores: &'a States,
    read: IdVec<StateId, TerminalSet>,
    nullable_from: IdVec<ProductionId, usize>,
    /// For a rule `A`, each `B` in a production `A = B γ` whose `γ` is nullable. Whatever follows
    /// `A` also follows `B`.
    inheriting_rules: IdVec<RuleId, Vec<RuleId>>,
    follows: IdVec<StateId, OnceCell<Follows>>,
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, nullable: &RuleSet, cores: &'a States) -> Self {
        let nullable_from = nullable_suffixes(grammar, nullable);
        let mut inheriting_rules = IdVec::filled(Vec::new(), grammar.rules.len());
        for (id, production) in grammar.productions.enumerate() {
            if let Some(&Symbol::Rule(inheriting)) = production.symbols.first()
                && nullable_from[id] <= 1
            {
                inheriting_rules[production.rule].push(inheriting);
            }
        }
        Self {
            grammar,
            cores,
            read: read_sets(grammar, nullable, cores),
            nullable_from,
            inheriting_rules,
            follows: cores.ids().map(|_| OnceCell::new()).collect(),
        }
    }

    pub fn inflow(&self, core: StateId, items: impl IntoIterator<Item = Item>) -> Inflow {
        let mut always = self.grammar.no_terminals();
        let mut kernel_items = IdSet::new(self.cores[core].kernel.len());
        for item in items {
            match self.source(core, item) {
                LookaheadSource::Kernel(index) => _ = kernel_items.insert(index),
                LookaheadSource::Goto(goto) => {
                    let follows = self.follows(core);
                    always.union_with(&follows.always[goto]);
                    kernel_items.union_with(&follows.kernel_items[goto]);
                }
            }
        }
        Inflow {
            always,
            kernel_items,
        }
    }

    /// Traces kernel items of `target` back to its predecessor `core`, and returns their inflow
    /// there.
    pub fn trace(&self, core: StateId, target: StateId, items: &IdSet<KernelIndex>) -> Inflow {
        let kernel = &self.cores[target].kernel;
        self.inflow(core, items.iter().map(|it| kernel[it.index()].retreated()))
    }

    fn source(&self, core: StateId, item: Item) -> LookaheadSource {
        let state = &self.cores[core];
        if state.symbol.is_none() && item.production == state.kernel[0].production {
            LookaheadSource::Kernel(KernelIndex(0))
        } else if item.dot == 0 {
            LookaheadSource::Goto(GotoIndex::new(state.goto_index(item.rule(self.grammar))))
        } else {
            let index = state.kernel.binary_search(&item);
            LookaheadSource::Kernel(KernelIndex::new(index.expect("the state has the item")))
        }
    }

    /// For each kernel item of `target`, where the predecessor `core` gets that item's lookaheads.
    pub(super) fn sources(
        &self,
        core: StateId,
        target: StateId,
    ) -> impl Iterator<Item = LookaheadSource> {
        let kernel = self.cores[target].kernel.iter();
        kernel.map(move |item| self.source(core, item.retreated()))
    }

    pub(super) fn follows(&self, core: StateId) -> &Follows {
        self.follows[core].get_or_init(|| self.compute_follows(core))
    }

    fn compute_follows(&self, core: StateId) -> Follows {
        let state = &self.cores[core];
        let index_of = |rule| GotoIndex::new(state.goto_index(rule));
        let mut always = IdVec::new();
        let mut includes = IdVec::filled(Vec::new(), state.gotos.len());
        for &(rule, target) in &state.gotos {
            let goto = always.push(self.read[target].clone());
            for &inheriting in &self.inheriting_rules[rule] {
                includes[index_of(inheriting)].push(goto);
            }
        }
        let mut kernel_items = IdVec::filled(IdSet::new(state.kernel.len()), state.gotos.len());
        for (index, item) in state.kernel.iter().enumerate() {
            if let Some(Symbol::Rule(rule)) = item.next(self.grammar)
                && item.dot as usize + 1 >= self.nullable_from[item.production]
            {
                kernel_items[index_of(rule)].insert(KernelIndex::new(index));
            }
        }
        let components = Components::new(&includes);
        components.close_over(&includes, &mut always);
        components.close_over(&includes, &mut kernel_items);
        Follows {
            always,
            kernel_items,
        }
    }
}

impl Follows {
    /// What follows `goto` when the kernel items have the given lookaheads.
    pub fn given<'a>(
        &self,
        goto: GotoIndex,
        lookahead: impl Fn(KernelIndex) -> &'a TerminalSet,
    ) -> TerminalSet {
        let mut follow = self.always[goto].clone();
        for item in self.kernel_items[goto].iter() {
            follow.union_with(lookahead(item));
        }
        follow
    }
}

/// A copy of an LR(0) state. `successors` holds the copies that its transitions lead to, in the
/// order of [`State::successors`].
pub(super) struct Isocore {
    pub core: StateId,
    pub successors: Vec<StateId>,
}

impl Isocore {
    /// Builds the state, with empty lookahead sets and with `rename` applied to its successors.
    pub fn state(&self, flow: &Flow, rename: impl Fn(StateId) -> StateId) -> State {
        let mut state = flow.cores[self.core].clone();
        let mut successors = self.successors.iter();
        let mut next = || rename(*successors.next().expect("one for each transition"));
        for edge in &mut state.shifts {
            edge.1 = next();
        }
        for edge in &mut state.gotos {
            edge.1 = next();
        }
        for reduction in &mut state.reductions {
            reduction.lookahead = flow.grammar.no_terminals();
        }
        state
    }
}
