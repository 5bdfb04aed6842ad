//! Builds the LR automaton of a [`Grammar`]. This module knows nothing of Rust types or actions.
//!
//! [`build`] takes the same steps for every algorithm:
//!
//! 1. [`lr0`] builds the LR(0) states.
//! 2. [`ielr`] or [`canonical`] splits them, if the algorithm is IELR(1) or canonical LR(1).
//! 3. Each reduction gets a lookahead set: every terminal for LR(0), FOLLOW for SLR(1), and
//!    otherwise the set that [`lalr`] computes.
//! 4. [`resolve`] leaves one move in each *cell*, which is a pair of a state and a terminal. It
//!    applies precedence and then the default resolution, and records what each of them decided.
//! 5. [`forks`] turns the conflicts that `#[fork]` covers back into cells with several moves.

mod canonical;
mod early;
mod flow;
mod forks;
mod ielr;
mod item;
mod lalr;
mod limits;
mod lr0;
#[cfg(all(test, feature = "cli"))]
mod peers;
mod resolve;
mod stacks;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use early::{Early, Obstacle, ObstacleReason};
pub(crate) use flow::{Flow, Inflow, KernelIndex};
pub(crate) use item::Item;
#[cfg(feature = "cli")]
pub(crate) use resolve::Winner;
pub(crate) use resolve::{Conflict, Decision};
pub(crate) use stacks::Stacks;
pub(crate) use state::{Move, Reduction, State, StateId, States, predecessors};

use crate::Algorithm;
use crate::collections::IdSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Analysis, ConflictCounts, Grammar, nullable_rules};

/// An automaton whose conflicts have been resolved, so that each cell other than a fork has at most
/// one move.
///
/// It still holds the states that precedence made unreachable, because textbooks count them.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub algorithm: Algorithm,
    pub states: States,
    /// The start state of each of the grammar's entries.
    pub starts: Vec<StateId>,
    /// The conflicts that precedence did not settle, sorted by state and terminal.
    pub conflicts: Vec<Conflict>,
    /// The choices that precedence made, sorted by state and terminal.
    pub decisions: Vec<Decision>,
}

/// Fails only if a size limit is exceeded. Conflicts are resolved and recorded, and
/// [`crate::conflict::report_with`] decides whether they are errors.
pub(crate) fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Automaton, Diagnostic> {
    let nullable = nullable_rules(grammar);
    let mut states = lr0::build(grammar)?;
    match algorithm {
        Algorithm::Lr0 => {
            let mut all = grammar.no_terminals();
            grammar.terminals.ids().for_each(|it| _ = all.insert(it));
            reductions(&mut states).for_each(|it| it.lookahead = all.clone());
        }
        Algorithm::Slr => {
            let follow = Analysis::new(grammar).follow(grammar);
            for reduction in reductions(&mut states) {
                let rule = grammar.productions[reduction.production].rule;
                reduction.lookahead = follow[rule].clone();
            }
        }
        Algorithm::Lalr => lalr::set_lookaheads(grammar, &nullable, &mut states),
        Algorithm::Ielr => {
            lalr::set_lookaheads(grammar, &nullable, &mut states);
            if let Some(split) = ielr::split(grammar, &nullable, &states)? {
                states = split;
                lalr::set_lookaheads(grammar, &nullable, &mut states);
            }
        }
        Algorithm::Lr1 => {
            states = canonical::split(grammar, &nullable, &states)?;
            lalr::set_lookaheads(grammar, &nullable, &mut states);
        }
    }
    let mut automaton = Automaton {
        algorithm,
        starts: states.ids().take(grammar.entries.len()).collect(),
        states,
        conflicts: Vec::new(),
        decisions: Vec::new(),
    };
    resolve::resolve(grammar, &mut automaton);
    forks::convert_conflicts(grammar, &mut automaton);
    Ok(automaton)
}

fn reductions(states: &mut States) -> impl Iterator<Item = &mut Reduction> {
    states.iter_mut().flat_map(|state| &mut state.reductions)
}

impl Automaton {
    pub fn has_forks(&self) -> bool {
        self.states.iter().any(|it| !it.forks.is_empty())
    }

    /// Counts the conflicts of all states, reachable or not.
    pub fn counts(&self) -> ConflictCounts {
        Conflict::count(&self.conflicts)
    }

    /// The states that can be reached by gotos and by the shifts that precedence did not remove.
    pub fn reachable(&self) -> IdSet<StateId> {
        let mut reachable = IdSet::new(self.states.len());
        let mut found = self.starts.clone();
        found.retain(|&start| reachable.insert(start));
        while let Some(state) = found.pop() {
            let State { shifts, gotos, .. } = &self.states[state];
            let targets = shifts
                .iter()
                .map(|it| it.1)
                .chain(gotos.iter().map(|it| it.1));
            found.extend(targets.filter(|&target| reachable.insert(target)));
        }
        reachable
    }
}
