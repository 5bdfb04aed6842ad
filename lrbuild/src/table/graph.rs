//! The optimised rows as a graph of states, from which `emit::direct` writes direct code.
//!
//! Beside its edges, each state keeps a summary of its kernel, which tells how far down the stack
//! its reductions reach. The state with the kernel `Sum = Sum "+" • Product` has `[(2, Sum)]`.

use super::{Action, Encoding, RowId, Rows};
use crate::automaton::Automaton;
use crate::collections::{IdVec, StableSort};
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};

/// One state and its edges. Forks and `!` are left out, as only the driver handles them.
pub(crate) struct GraphState {
    /// The number by which the runtime knows the state.
    pub number: u32,
    pub symbol: Option<Symbol>,
    /// The dot position and the rule of each kernel item, sorted and without duplicates. Items of
    /// start rules are left out.
    pub kernel: Vec<(usize, RuleId)>,
    /// The production of the first kernel item.
    pub production: ProductionId,
    /// Whether the kernel has an item of a start rule.
    pub has_start_item: bool,
    pub accepts: bool,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, RowId)>,
    pub reductions: Vec<(ProductionId, Vec<TerminalId>)>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, RowId)>,
}

impl GraphState {
    /// Returns the dot position, if all kernel items have the same one and none is of a start rule.
    ///
    /// Such a state is *closed*: every reduction that pops it uncovers the same stack slot, `dot`
    /// symbols below. That lets direct code treat the state as a function, which returns there.
    pub fn closed_dot(&self) -> Option<usize> {
        let (first, last) = (self.kernel.first()?.0, self.kernel.last()?.0);
        (first == last && !self.has_start_item).then_some(first)
    }

    /// Returns the rules whose reduction pops this state and the `dot - 1` states below it.
    pub fn rules_at(&self, dot: usize) -> impl Iterator<Item = RuleId> + '_ {
        self.kernel
            .iter()
            .filter(move |it| it.0 == dot)
            .map(|it| it.1)
    }

    pub fn only_reduces(&self) -> bool {
        self.shifts.is_empty() && self.gotos.is_empty()
    }
}

/// The rows must be neither merged nor fused.
pub(super) fn build(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &Rows,
    encoding: &Encoding,
) -> IdVec<RowId, GraphState> {
    let all = rows.rows.enumerate().map(|(id, row)| {
        let items = &automaton.states[row.members[0]].kernel;
        let mut kernel = Vec::from_iter(items.iter().map(|it| (it.dot as usize, it.rule(grammar))));
        kernel.retain(|it| grammar.rules[it.1].origin != Origin::Start);
        let has_start_item = kernel.len() < items.len();
        kernel.stable_sort();
        kernel.dedup();
        let mut state = GraphState {
            number: encoding.state(id),
            symbol: row.symbol,
            kernel,
            production: items[0].production,
            has_start_item,
            accepts: false,
            shifts: Vec::new(),
            reductions: Vec::new(),
            gotos: row.gotos.clone(),
        };
        for &(terminal, action) in row.actions.iter().filter(|it| Some(it.0) != grammar.error) {
            match action {
                Action::Accept => state.accepts = true,
                Action::Shift(target) => state.shifts.push((terminal, target)),
                Action::Fork(_) => {}
                Action::Reduce(reduction) => {
                    let production = rows.reductions[reduction].production;
                    match state.reductions.iter_mut().find(|it| it.0 == production) {
                        Some((_, terminals)) => terminals.push(terminal),
                        None => state.reductions.push((production, vec![terminal])),
                    }
                }
            }
        }
        state.shifts.stable_sort_by_key(|it| it.0);
        state
    });
    all.collect()
}
