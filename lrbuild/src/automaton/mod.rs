//! LR automata. This module knows nothing of Rust types or actions.

use crate::collections::{IdVec, define_id};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};

define_id!(StateId);

/// An automaton after precedence and the defaults have left at most one move for each terminal.
///
/// It still holds the states that precedence made unreachable, as textbook counts do.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub states: IdVec<StateId, State>,
    /// The start state of each of the grammar's entries.
    pub starts: Vec<StateId>,
}

/// A terminal for which a state has no move is a syntax error there.
#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The symbol on every transition into this state. A start state has none.
    pub symbol: Option<Symbol>,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, StateId)>,
    /// Sorted by production.
    pub reductions: Vec<Reduction>,
    /// Whether the end of input is accepted here.
    pub accepts: bool,
    /// The terminals that `nonassoc` made errors. No default reduction may stand in for these.
    pub forbidden: Vec<TerminalId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub production: ProductionId,
    pub lookahead: TerminalSet,
}
