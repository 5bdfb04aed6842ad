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
    /// The terminals that `nonassoc` made errors. A default reduction must not replace these
    /// errors.
    pub forbidden: Vec<TerminalId>,
    /// The shifts that precedence removed, sorted by terminal.
    pub overruled_shifts: Vec<(TerminalId, StateId)>,
    /// The cells with several moves, sorted by terminal. The other fields hold only the first move
    /// of such a cell.
    pub forks: Vec<(TerminalId, Vec<Move>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub production: ProductionId,
    pub lookahead: TerminalSet,
    /// The terminals that precedence or the default resolution removed from `lookahead`, sorted.
    pub overruled: Vec<TerminalId>,
}

/// The content of a cell of the ACTION table.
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

    /// Returns the move on `terminal` after conflict resolution. For a fork it is the first move.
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

    /// Returns the state's reduction, if it has exactly one, no other move, and no `nonassoc`
    /// error.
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

    /// Returns the index of `rule` in `gotos`. Some item of the state must have it after the dot.
    pub fn goto_index(&self, rule: RuleId) -> usize {
        position(&self.gotos, rule).expect("an item awaits the rule")
    }

    /// Returns the target of the transition on `symbol`, even if precedence removed that shift.
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Rule(rule) => self.goto(rule),
            Symbol::Terminal(terminal) => self.shift(terminal).or_else(|| {
                let index = position(&self.overruled_shifts, terminal)?;
                Some(self.overruled_shifts[index].1)
            }),
        }
    }

    /// Returns the targets of all the transitions, including the shifts that precedence removed.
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

/// A binary search, written out so that it is fast in unoptimised builds too.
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
