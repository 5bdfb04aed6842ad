//! A simple recogniser for short inputs, which follows forks by copying the whole stack.
//!
//! In `S = A x y | B x z; A = a; B = a` with a fork on `x`, the stacks are, shown as symbols:
//!
//! ```text
//! after a    [a]
//! after x    [A x]  [B x]
//! after z    [B x z]
//! ```

use indexmap::IndexMap;

use super::{Automaton, Move, StateId};
use crate::grammar::{Grammar, TerminalId};

/// Limits on the moves that one terminal may cause, and on the stacks that are kept. Parses beyond
/// either limit are dropped.
const MAX_MOVES: usize = 20_000;
const MAX_STACKS: usize = 64;

pub(crate) struct Stacks<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    more_forks: Option<&'a IndexMap<(StateId, TerminalId), Vec<Move>>>,
    stacks: Vec<Vec<StateId>>,
}

/// A stack whose top state shifts or accepts a given terminal, after any reductions.
pub(crate) struct ReadyStack {
    stack: Vec<StateId>,
    pub state: StateId,
    /// How many states of the original stack those reductions left in place.
    pub kept: usize,
    target: Option<StateId>,
}

impl<'a> Stacks<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, entry: usize) -> Self {
        let stacks = vec![vec![automaton.starts[entry]]];
        Self {
            grammar,
            automaton,
            more_forks: None,
            stacks,
        }
    }

    /// Makes the recogniser treat `cells` as additional forks.
    pub fn forking_at(self, cells: &'a IndexMap<(StateId, TerminalId), Vec<Move>>) -> Self {
        Self {
            more_forks: Some(cells),
            ..self
        }
    }

    /// Consumes `terminal`, and returns whether any stack could take it. If none could, the stacks
    /// are unchanged.
    pub fn feed(&mut self, terminal: TerminalId) -> bool {
        let ready_stacks = self.ready_stacks(terminal);
        if ready_stacks.is_empty() {
            return false;
        }
        self.stacks.clear();
        for ReadyStack {
            mut stack, target, ..
        } in ready_stacks
        {
            stack.extend(target);
            if self.stacks.len() < MAX_STACKS && !self.stacks.contains(&stack) {
                self.stacks.push(stack);
            }
        }
        true
    }

    /// Runs the reductions that `terminal` causes on copies of the stacks, and returns the copies
    /// that can then shift or accept it.
    pub fn ready_stacks(&self, terminal: TerminalId) -> Vec<ReadyStack> {
        let mut pending = Vec::from_iter(self.stacks.iter().rev().map(|it| (it.clone(), it.len())));
        let mut ready_stacks = Vec::new();
        for _ in 0..MAX_MOVES {
            let Some((mut stack, kept)) = pending.pop() else {
                break;
            };
            let id = stack[stack.len() - 1];
            let (state, more) = (
                &self.automaton.states[id],
                self.more_forks.and_then(|it| it.get(&(id, terminal))),
            );
            let usual = [state.on(terminal)];
            let moves = more
                .map(Vec::as_slice)
                .or(state.fork(terminal))
                .unwrap_or(&usual);
            for (index, &next) in moves.iter().enumerate() {
                let mut stack = if index + 1 < moves.len() {
                    stack.clone()
                } else {
                    std::mem::take(&mut stack)
                };
                match next {
                    Move::Error => {}
                    Move::Accept => ready_stacks.push(ReadyStack {
                        stack,
                        state: id,
                        kept,
                        target: None,
                    }),
                    Move::Shift(target) => ready_stacks.push(ReadyStack {
                        stack,
                        state: id,
                        kept,
                        target: Some(target),
                    }),
                    // A stack that has grown this much is in an endless loop of empty reductions.
                    Move::Reduce(_) if stack.len() > kept + self.automaton.states.len() => {}
                    Move::Reduce(production) => {
                        let production = &self.grammar.productions[production];
                        let depth = stack.len() - production.symbols.len();
                        stack.truncate(depth);
                        stack.extend(self.automaton.states[stack[depth - 1]].goto(production.rule));
                        pending.push((stack, kept.min(depth)));
                    }
                }
            }
        }
        ready_stacks
    }
}
