//! Resolves conflicts as Bison does, which leaves one move in each cell.
//!
//! As long as the shift is in the cell, each reduction in turn is compared with it, if both have a
//! precedence. The loser leaves the cell. On a `nonassoc` tie both leave, and the cell is an error
//! whatever else it holds. If several moves remain, they are a [`Conflict`], and the *default
//! resolution* picks the shift, or else the earliest production. Accepting counts as shifting `$`.
//!
//! With `left "+"; left "*"`, a state that can reduce `E = E "+" E` or shift an operator gets:
//!
//! ```text
//! terminal    move      recorded as    because
//! "+"         reduce    a Decision     the level is the same, and left-associative
//! "*"         shift     a Decision     "*" binds tighter
//! "-"         shift     a Conflict     "-" has no precedence
//! ```

use std::cmp::Ordering;

use super::{Automaton, State, StateId};
use crate::grammar::{
    Associativity, ConflictCounts, Grammar, LevelId, ProductionId, TerminalId, TerminalSet,
};

/// A cell in which precedence left several moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    /// Whether one of the moves is a shift or an accept.
    pub shift: bool,
    /// Sorted, and not empty.
    pub reductions: Vec<ProductionId>,
}

/// One comparison of a terminal's precedence with a production's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decision {
    pub state: StateId,
    pub terminal: TerminalId,
    pub production: ProductionId,
    pub winner: Winner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Winner {
    Shift,
    Reduce,
    /// `nonassoc`
    Neither,
}

/// The move that a cell ends up with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CellOutcome {
    Empty,
    Shift,
    Reduce(ProductionId),
    Forbidden,
}

/// A reduction in a cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Contender {
    pub production: ProductionId,
    /// The winner by precedence between this reduction and a shift of the cell's terminal, if any.
    against_shift: Option<Winner>,
}

/// A cell after precedence.
pub(super) struct Cell {
    shift: bool,
    forbidden: bool,
    reductions: Vec<ProductionId>,
    comparisons: Vec<(ProductionId, Winner)>,
}

pub(super) fn resolve(grammar: &Grammar, automaton: &mut Automaton) {
    for id in automaton.states.ids() {
        let state = &mut automaton.states[id];
        let Some(contested) = contested(grammar, state) else {
            continue;
        };
        for terminal in contested.iter() {
            let cell = Cell::new(
                shifts(state, terminal),
                contenders(grammar, state, terminal),
            );
            apply(state, terminal, cell.outcome());
            let decisions = cell
                .comparisons
                .iter()
                .map(|&(production, winner)| Decision {
                    state: id,
                    terminal,
                    production,
                    winner,
                });
            automaton.decisions.extend(decisions);
            if cell.is_conflict() {
                automaton.conflicts.push(Conflict {
                    state: id,
                    terminal,
                    shift: cell.shift,
                    reductions: cell.reductions,
                });
            }
        }
        let overruled = &state.overruled_shifts;
        if !overruled.is_empty() {
            state
                .shifts
                .retain(|shift| overruled.binary_search(shift).is_err());
        }
    }
}

/// Returns the terminals on which an unresolved state has several moves. `None` means that the
/// state has too few moves for any to compete.
pub(super) fn contested(grammar: &Grammar, state: &State) -> Option<TerminalSet> {
    let can_shift = state.accepts || !state.shifts.is_empty();
    if state.reductions.len() + usize::from(can_shift) < 2 {
        return None;
    }
    let (mut taken, mut contested) = (grammar.no_terminals(), grammar.no_terminals());
    for &(terminal, _) in &state.shifts {
        taken.insert(terminal);
    }
    if state.accepts {
        taken.insert(TerminalId::END);
    }
    for reduction in &state.reductions {
        let mut both = reduction.lookahead.clone();
        both.intersect_with(&taken);
        contested.union_with(&both);
        taken.union_with(&reduction.lookahead);
    }
    Some(contested)
}

pub(super) fn shifts(state: &State, terminal: TerminalId) -> bool {
    state.shift(terminal).is_some() || state.accepts && terminal == TerminalId::END
}

/// Returns the reductions that have `terminal` as a lookahead, in the order of their productions.
pub(super) fn contenders(
    grammar: &Grammar,
    state: &State,
    terminal: TerminalId,
) -> impl Iterator<Item = Contender> {
    let level = grammar.terminals[terminal].level;
    let reductions = state
        .reductions
        .iter()
        .filter(move |it| it.lookahead.contains(terminal));
    reductions.map(move |it| Contender {
        production: it.production,
        against_shift: level.and_then(|level| compare(grammar, level, it.production)),
    })
}

fn apply(state: &mut State, terminal: TerminalId, outcome: CellOutcome) {
    for reduction in &mut state.reductions {
        if reduction.lookahead.contains(terminal)
            && outcome != CellOutcome::Reduce(reduction.production)
        {
            reduction.lookahead.remove(terminal);
            reduction.overruled.push(terminal);
        }
    }
    if outcome != CellOutcome::Shift {
        let shift = state.shift(terminal).map(|target| (terminal, target));
        state.overruled_shifts.extend(shift);
    }
    if outcome == CellOutcome::Forbidden {
        state.forbidden.push(terminal);
    }
}

impl Cell {
    pub fn new(shift: bool, reductions: impl Iterator<Item = Contender>) -> Self {
        let mut cell = Self {
            shift,
            forbidden: false,
            reductions: Vec::new(),
            comparisons: Vec::new(),
        };
        for Contender {
            production,
            against_shift,
        } in reductions
        {
            let winner = against_shift.filter(|_| cell.shift);
            cell.comparisons
                .extend(winner.map(|winner| (production, winner)));
            match winner {
                None => cell.reductions.push(production),
                Some(Winner::Shift) => {}
                Some(Winner::Reduce) => {
                    cell.shift = false;
                    cell.reductions.push(production);
                }
                Some(Winner::Neither) => (cell.shift, cell.forbidden) = (false, true),
            }
        }
        cell
    }

    pub fn outcome(&self) -> CellOutcome {
        match self.reductions.first() {
            _ if self.forbidden => CellOutcome::Forbidden,
            _ if self.shift => CellOutcome::Shift,
            Some(&production) => CellOutcome::Reduce(production),
            None => CellOutcome::Empty,
        }
    }

    pub fn is_conflict(&self) -> bool {
        self.reductions.len() + usize::from(self.shift) > 1
    }
}

fn compare(grammar: &Grammar, level: LevelId, production: ProductionId) -> Option<Winner> {
    match level.cmp(&grammar.productions[production].level?) {
        Ordering::Greater => Some(Winner::Shift),
        Ordering::Less => Some(Winner::Reduce),
        Ordering::Equal => match grammar.levels[level].associativity {
            Associativity::Left => Some(Winner::Reduce),
            Associativity::Right => Some(Winner::Shift),
            Associativity::Nonassoc => Some(Winner::Neither),
            Associativity::Unspecified => None,
        },
    }
}

impl Conflict {
    pub fn count<'a>(conflicts: impl IntoIterator<Item = &'a Self>) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for conflict in conflicts {
            counts.shift_reduce += usize::from(conflict.shift);
            counts.reduce_reduce += conflict.reductions.len() - 1;
        }
        counts
    }
}
