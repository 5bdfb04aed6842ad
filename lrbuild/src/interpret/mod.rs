//! The textbook LR parser, run directly on an [`Automaton`]. It takes terminals, and returns a
//! parse [`Tree`] or a [`Rejection`].
//!
//! It serves `lrbuild parse`, and is the oracle against which the packed tables are tested, so it
//! has no optimisation and no error recovery. For `S → S n | n` and the input `n n`:
//!
//! ```text
//! states   input   move
//! 0        n n $   shift 2
//! 0 2      n $     reduce S → n
//! 0 1      n $     shift 3
//! 0 1 3    $       reduce S → S n
//! 0 1      $       accept
//! ```

mod parser;
#[cfg(test)]
mod tests;
mod tree;

use std::collections::VecDeque;

pub(crate) use parser::Parser;
#[cfg(feature = "cli")]
pub(crate) use parser::Recogniser;
pub(crate) use tree::{Node, NodeId, Tree};

use crate::automaton::{Automaton, Move, StateId};
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// Parses `input`, which does not end in `$`, from the entry with that index.
#[cfg(test)]
pub(crate) fn parse(
    grammar: &Grammar,
    automaton: &Automaton,
    entry: usize,
    input: &[TerminalId],
) -> Result<Tree, Rejection> {
    Parser::new(grammar, automaton, entry).parse(input)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rejection {
    /// The index of the bad token, or the length of the input if it ended too soon.
    pub position: usize,
    pub expected: Vec<TerminalId>,
}

/// An LR parser that is fed one terminal at a time, with `$` last.
#[derive(Clone)]
pub(crate) struct Interpreter<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    states: Vec<StateId>,
    /// The tree node of each state on the stack but the first.
    nodes: Vec<NodeId>,
    tree: Tree,
    shifted: usize,
    /// The stack as it was just after the last shift.
    after_shift: Vec<StateId>,
    /// How many states at the bottom of `states` no reduction has popped since that shift.
    untouched: usize,
    /// The choice at each coming fork: the production to reduce, or `None` to shift or accept.
    choices: VecDeque<Option<ProductionId>>,
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, entry: usize) -> Self {
        let states = vec![automaton.starts[entry]];
        Self {
            grammar,
            automaton,
            after_shift: states.clone(),
            states,
            nodes: Vec::new(),
            tree: Tree::default(),
            shifted: 0,
            untouched: 1,
            choices: VecDeque::new(),
        }
    }

    /// Steps until `terminal` is shifted, accepted or refused, and returns that last move.
    pub fn feed(&mut self, terminal: TerminalId) -> Move {
        loop {
            match self.step(terminal) {
                Move::Reduce(_) => {}
                last => return last,
            }
        }
    }

    /// Makes one move. After a reduction, call it again with the same terminal.
    pub fn step(&mut self, terminal: TerminalId) -> Move {
        if self.choices.is_empty() && self.is_endless(self.states.len() - self.untouched) {
            return Move::Error;
        }
        let state = &self.automaton.states[self.states[self.states.len() - 1]];
        let next = match state.fork(terminal).map(|_| self.choices.pop_front()) {
            None | Some(Some(None)) => state.on(terminal),
            Some(Some(Some(production))) => Move::Reduce(production),
            Some(None) => Move::Error,
        };
        match next {
            Move::Shift(target) => self.shift(terminal, target),
            Move::Reduce(production) => self.reduce(production),
            Move::Accept | Move::Error => {}
        }
        next
    }

    /// Whether `pushed` states, all pushed since the last shift, prove that the reductions will
    /// never stop: some state must then have repeated. [`crate::conflict::report`] rejects such a
    /// grammar, but it may still be run to show its faults.
    fn is_endless(&self, pushed: usize) -> bool {
        pushed > self.automaton.states.len()
    }

    fn shift(&mut self, terminal: TerminalId, target: StateId) {
        let position = self.shifted;
        self.nodes
            .push(self.tree.nodes.push(Node::Token { terminal, position }));
        self.shifted += 1;
        self.states.push(target);
        self.after_shift.truncate(self.untouched);
        self.after_shift.extend(&self.states[self.untouched..]);
        self.untouched = self.states.len();
    }

    fn reduce(&mut self, production: ProductionId) {
        let kept = self.states.len() - self.grammar.productions[production].symbols.len();
        let children = self.nodes.split_off(kept - 1);
        self.nodes.push(self.tree.nodes.push(Node::Rule {
            production,
            children,
        }));
        self.states.truncate(kept);
        self.states
            .push(self.goto(self.states[kept - 1], production));
        self.untouched = self.untouched.min(kept);
    }

    fn goto(&self, state: StateId, production: ProductionId) -> StateId {
        let target = self.automaton.states[state].goto(self.grammar.productions[production].rule);
        target.expect("the state began this production")
    }

    /// Whether `terminal` could be shifted, or `$` accepted, after the last shift. Reductions made
    /// since, on a bad token, do not change the answer.
    pub fn accepts(&self, terminal: TerminalId) -> bool {
        let (mut below, mut above) = (self.after_shift.as_slice(), Vec::new());
        let top = |below: &[StateId], above: &[StateId]| {
            *above
                .last()
                .or(below.last())
                .expect("the start state stays")
        };
        loop {
            match self.automaton.states[top(below, &above)].on(terminal) {
                Move::Shift(_) | Move::Accept => return true,
                Move::Error => return false,
                Move::Reduce(_) if self.is_endless(above.len()) => return false,
                Move::Reduce(production) => {
                    let length = self.grammar.productions[production].symbols.len();
                    below = &below[..below.len() - length.saturating_sub(above.len())];
                    above.truncate(above.len().saturating_sub(length));
                    above.push(self.goto(top(below, &above), production));
                }
            }
        }
    }

    /// Returns the terminals that the parser [`accepts`](Self::accepts), in order. They may include
    /// `$`, but never the error terminal.
    pub fn expected(&self) -> Vec<TerminalId> {
        let terminals = self.grammar.terminals.ids();
        terminals
            .filter(|&it| Some(it) != self.grammar.error && self.accepts(it))
            .collect()
    }

    /// The stack, bottom first. Each state but the first knows its symbol.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// The tree, once the input is accepted.
    pub fn into_tree(self) -> Tree {
        self.tree
    }
}
