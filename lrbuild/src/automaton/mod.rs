//! LR automata. This module knows nothing of Rust types or actions.
//!
//! Every algorithm starts from the LR(0) states, may split them, gives each reduction a lookahead
//! set, and lets precedence and the defaults choose among the moves.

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

pub(crate) use early::{Early, Obstacle, Reason};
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

/// An automaton after precedence and the defaults have left at most one move for each terminal.
///
/// It still holds the states that precedence made unreachable, as textbook counts do.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub algorithm: Algorithm,
    pub states: States,
    /// The start state of each of the grammar's entries.
    pub starts: Vec<StateId>,
    /// What precedence left to the defaults, sorted by state and terminal.
    pub conflicts: Vec<Conflict>,
    /// What precedence decided, sorted by state and terminal.
    pub decisions: Vec<Decision>,
}

/// Fails only where a limit is passed. Conflicts are settled and recorded, for
/// [`crate::conflict::report`] to judge.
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
    forks::split_off(grammar, &mut automaton);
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

    /// The states that the remaining shifts and the gotos lead to.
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
