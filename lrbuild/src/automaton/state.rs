//! A state and its moves.

use super::Item;
use crate::collections::{Id, IdVec, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};

define_id!(StateId);

/// The start states come first, in the order of the entries.
pub(crate) type States = IdVec<StateId, State>;

/// A terminal for which a state has no move is a syntax error there.
#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The symbol on every transition into this state. A start state has none.
    pub symbol: Option<Symbol>,
    /// Sorted. [`State::items`] adds the closure.
    pub kernel: Vec<Item>,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, StateId)>,
    /// Sorted by production. A reduction that lost every terminal is still here.
    pub reductions: Vec<Reduction>,
    /// Whether the end of input is accepted here.
    pub accepts: bool,
    /// The terminals that `nonassoc` made errors. No default reduction may stand in for these.
    pub forbidden: Vec<TerminalId>,
    /// The shifts that precedence removed, sorted by terminal.
    pub overruled_shifts: Vec<(TerminalId, StateId)>,
    /// The cells with several moves, sorted by terminal. The other fields hold the first move.
    pub forks: Vec<(TerminalId, Vec<Move>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub production: ProductionId,
    pub lookahead: TerminalSet,
    /// The terminals that precedence or a default took out of `lookahead`, sorted.
    pub overruled: Vec<TerminalId>,
}

/// An entry of the ACTION table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
}

impl State {
    pub(super) fn new(symbol: Option<Symbol>, kernel: Vec<Item>) -> Self {
        Self {
            symbol,
            kernel,
            shifts: Vec::new(),
            gotos: Vec::new(),
            reductions: Vec::new(),
            accepts: false,
            forbidden: Vec::new(),
            overruled_shifts: Vec::new(),
            forks: Vec::new(),
        }
    }

    /// The move of the resolved parser.
    pub fn on(&self, terminal: TerminalId) -> Move {
        if terminal == TerminalId::END && self.accepts {
            return Move::Accept;
        }
        if let Some(target) = self.shift(terminal) {
            return Move::Shift(target);
        }
        for reduction in &self.reductions {
            if reduction.lookahead.contains(terminal) {
                return Move::Reduce(reduction.production);
            }
        }
        Move::Error
    }

    pub fn fork(&self, terminal: TerminalId) -> Option<&[Move]> {
        Some(&self.forks.iter().find(|it| it.0 == terminal)?.1)
    }

    /// The reduction of a state that has no other move, and no `nonassoc` error.
    pub fn only_reduction(&self) -> Option<&Reduction> {
        if self.accepts
            || !self.shifts.is_empty()
            || !self.forbidden.is_empty()
            || !self.forks.is_empty()
        {
            return None;
        }
        let mut used = self.reductions.iter().filter(|it| !it.lookahead.is_empty());
        used.next().filter(|_| used.next().is_none())
    }

    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        position(&self.shifts, terminal).map(|index| self.shifts[index].1)
    }

    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        position(&self.gotos, rule).map(|index| self.gotos[index].1)
    }

    /// The place in `gotos` of a rule that some item has after its dot.
    pub fn goto_index(&self, rule: RuleId) -> usize {
        position(&self.gotos, rule).expect("an item awaits the rule")
    }

    /// The transition on `symbol` before precedence removed any.
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Rule(rule) => self.goto(rule),
            Symbol::Terminal(terminal) => self.shift(terminal).or_else(|| {
                let index = position(&self.overruled_shifts, terminal)?;
                Some(self.overruled_shifts[index].1)
            }),
        }
    }

    /// All the transitions before precedence removed any.
    pub fn successors(&self) -> Vec<StateId> {
        let mut successors = Vec::with_capacity(self.shifts.len() + self.gotos.len());
        for edges in [&self.shifts, &self.overruled_shifts] {
            for edge in edges {
                successors.push(edge.1);
            }
        }
        for edge in &self.gotos {
            successors.push(edge.1);
        }
        successors
    }

    /// The kernel, and then the closure in the order of the rules.
    pub fn items(&self, grammar: &Grammar) -> impl Iterator<Item = Item> {
        let rules = self.gotos.iter().map(|&(rule, _)| &grammar.rules[rule]);
        let closure = rules.flat_map(|rule| &rule.productions);
        let kernel = self.kernel.iter().copied();
        kernel.chain(closure.map(|&production| Item::start(production)))
    }
}

/// The inverse of [`State::successors`].
pub(crate) fn predecessors(states: &States) -> IdVec<StateId, Vec<StateId>> {
    let mut predecessors = IdVec::filled(Vec::new(), states.len());
    for (id, state) in states.enumerate() {
        for &target in &state.successors() {
            predecessors[target].push(id);
        }
    }
    predecessors
}

/// A binary search that is quick unoptimised too.
fn position<I: Id>(edges: &[(I, StateId)], label: I) -> Option<usize> {
    let (mut low, mut high, label) = (0, edges.len(), label.index());
    while low < high {
        let middle = (low + high) / 2;
        let found = edges[middle].0.index();
        if found == label {
            return Some(middle);
        } else if found < label {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    None
}
