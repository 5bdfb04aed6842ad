//! The table as a graph, for direct code to follow.

use super::{Action, Encoding, RowId, Rows};
use crate::automaton::Automaton;
use crate::collections::{IdVec, StableSort};
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};

/// What one state does. Forks and `!` are left out, as only the driver takes them.
pub(crate) struct Moves {
    /// As the runtime knows the state.
    pub number: u32,
    pub symbol: Option<Symbol>,
    /// The dot and the rule of each kernel item, sorted and each once. Start rules are left out.
    pub kernel: Vec<(usize, RuleId)>,
    /// That of its first kernel item.
    pub production: ProductionId,
    /// Whether a start rule is in its kernel.
    pub is_outermost: bool,
    pub accepts: bool,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, RowId)>,
    pub reductions: Vec<(ProductionId, Vec<TerminalId>)>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, RowId)>,
}

impl Moves {
    /// If all kernel items have the same dot, that. Such a state is *closed*: whatever reduction pops
    /// it, pops just as many symbols.
    pub fn closed_dot(&self) -> Option<usize> {
        let (first, last) = (self.kernel.first()?.0, self.kernel.last()?.0);
        (first == last && !self.is_outermost).then_some(first)
    }

    /// The rules that can come of popping this state and `dot - 1` others.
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
pub(super) fn moves(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &Rows,
    encoding: &Encoding,
) -> IdVec<RowId, Moves> {
    let all = rows.rows.enumerate().map(|(id, row)| {
        let items = &automaton.states[row.members[0]].kernel;
        let mut kernel = Vec::from_iter(items.iter().map(|it| (it.dot as usize, it.rule(grammar))));
        kernel.retain(|it| grammar.rules[it.1].origin != Origin::Start);
        let is_outermost = kernel.len() < items.len();
        kernel.stable_sort();
        kernel.dedup();
        let mut moves = Moves {
            number: encoding.state(id),
            symbol: row.symbol,
            kernel,
            production: items[0].production,
            is_outermost,
            accepts: false,
            shifts: Vec::new(),
            reductions: Vec::new(),
            gotos: row.gotos.clone(),
        };
        for &(terminal, action) in row.actions.iter().filter(|it| Some(it.0) != grammar.error) {
            match action {
                Action::Accept => moves.accepts = true,
                Action::Shift(target) => moves.shifts.push((terminal, target)),
                Action::Fork(_) => {}
                Action::Reduce(reduction) => {
                    let production = rows.reductions[reduction].production;
                    match moves.reductions.iter_mut().find(|it| it.0 == production) {
                        Some((_, terminals)) => terminals.push(terminal),
                        None => moves.reductions.push((production, vec![terminal])),
                    }
                }
            }
        }
        moves.shifts.stable_sort_by_key(|it| it.0);
        moves
    });
    all.collect()
}
