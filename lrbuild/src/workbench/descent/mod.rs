//! Recursive descent with full backtracking, after Aho and Ullman.
//!
//! The parser tries a rule's alternatives in order. At a mismatch it undoes its moves, latest first,
//! until it finds an alternative that it has not tried. Unlike a PEG parser it also goes back into a
//! rule that had succeeded. With `S → c A d` and `A → a | a b`, the input `c a b d` gives:
//!
//! ```text
//! try S → c A d;  match c;  try A → a;  match a;  mismatch: d is not b
//! retreat over a;  retreat from A → a
//! try A → a b;  match a;  match b;  match d;  accept
//! ```
//!
//! So it accepts exactly the language of any grammar without left recursion, and gives the first
//! parse in the order of the alternatives. That can take exponential time, so its steps are limited.
//! It keeps its own stack, and no input overflows the thread's.

#[cfg(test)]
mod tests;

use super::analyze::recursion::{LeftCorners, Recursion};
use crate::grammar::{
    Grammar, ProductionId, Symbol, TerminalId, TerminalSet, nullable_rules, reachable_rules,
};
use crate::interpret::{Rejection, Tree};

/// The parser gives up after `BASE_STEPS + STEPS_PER_TOKEN × tokens` steps.
const BASE_STEPS: usize = 10_000_000;
const STEPS_PER_TOKEN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Try(ProductionId),
    Match(TerminalId),
    /// The stack wants this terminal, or `$` if it is empty, and the input has another.
    Mismatch(TerminalId),
    /// Undoes a `Match`.
    RetreatOver(TerminalId),
    /// Undoes a `Try`.
    RetreatFrom(ProductionId),
    Accept,
    /// Every alternative has failed.
    Reject,
    /// The limit on steps is reached.
    GiveUp,
}

impl Step {
    pub fn is_last(self) -> bool {
        matches!(self, Self::Accept | Self::Reject | Self::GiveUp)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The place is the furthest that any attempt reached.
    Rejected(Rejection),
    GaveUp {
        steps: usize,
        furthest: usize,
    },
}

/// A move that backtracking can undo.
#[derive(Clone, Copy)]
enum Move {
    Matched(TerminalId),
    /// With the index of the alternative within its rule.
    Expanded(ProductionId, u32),
}

#[derive(Clone, Copy)]
enum Direction {
    /// A rule on top of the stack is expanded by its alternative with this index.
    Forward(u32),
    Back,
}

#[derive(Clone)]
pub(crate) struct Parser<'a> {
    pub grammar: &'a Grammar,
    input: &'a [TerminalId],
    position: usize,
    /// The symbols still to be matched, with the next one last.
    stack: Vec<Symbol>,
    history: Vec<Move>,
    direction: Direction,
    steps: usize,
    /// The furthest position of a mismatch, and the terminals that were wanted there.
    furthest: usize,
    expected: TerminalSet,
}

/// A left recursion that parsing from `entry` can run into. The parser would never leave it.
pub(crate) fn left_recursion(grammar: &Grammar, entry: usize) -> Option<Recursion> {
    let mut alone = grammar.clone();
    alone.entries = vec![grammar.entries[entry]];
    let reachable = reachable_rules(&alone);
    let mut all = LeftCorners::new(grammar, &nullable_rules(grammar))
        .recursions()
        .into_iter();
    all.find(|it| reachable.contains(it.rule))
}

impl<'a> Parser<'a> {
    /// `input` is without the `$`.
    pub fn new(grammar: &'a Grammar, entry: usize, input: &'a [TerminalId]) -> Self {
        Self {
            grammar,
            input,
            position: 0,
            stack: vec![Symbol::Rule(grammar.entries[entry].rule)],
            history: Vec::new(),
            direction: Direction::Forward(0),
            steps: 0,
            furthest: 0,
            expected: grammar.no_terminals(),
        }
    }

    pub fn stack(&self) -> &[Symbol] {
        &self.stack
    }

    /// The index of the next token.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn step(&mut self) -> Step {
        if self.steps == BASE_STEPS + STEPS_PER_TOKEN * self.input.len() {
            return Step::GiveUp;
        }
        self.steps += 1;
        match self.direction {
            Direction::Forward(alternative) => self.advance(alternative),
            Direction::Back => self.retreat(),
        }
    }

    /// Runs to the end.
    pub fn finish(mut self) -> Result<Tree, Failure> {
        let last = std::iter::repeat_with(|| self.step()).find(|it| it.is_last());
        let (grammar, steps, furthest) = (self.grammar, self.steps, self.furthest);
        match last {
            Some(Step::Accept) => {
                let derivation = self.history.iter().filter_map(|it| match *it {
                    Move::Expanded(production, _) => Some(production),
                    Move::Matched(_) => None,
                });
                Ok(Tree::from_leftmost(grammar, derivation))
            }
            Some(Step::GiveUp) => Err(Failure::GaveUp { steps, furthest }),
            _ => Err(Failure::Rejected(Rejection {
                position: furthest,
                expected: (self.expected.iter().filter(|&it| Some(it) != grammar.error)).collect(),
            })),
        }
    }

    fn advance(&mut self, alternative: u32) -> Step {
        let next = *self.input.get(self.position).unwrap_or(&TerminalId::END);
        self.direction = Direction::Forward(0);
        match self.stack.last() {
            None if next == TerminalId::END => Step::Accept,
            None => self.mismatch(TerminalId::END),
            Some(&Symbol::Terminal(wanted)) if wanted != next => self.mismatch(wanted),
            Some(Symbol::Terminal(_)) => {
                self.stack.pop();
                self.history.push(Move::Matched(next));
                self.position += 1;
                Step::Match(next)
            }
            Some(&Symbol::Rule(rule)) => {
                let alternatives = &self.grammar.rules[rule].productions;
                // `#[cfg]` can leave a `pub` rule with no alternatives.
                let Some(&production) = alternatives.get(alternative as usize) else {
                    return self.retreat();
                };
                self.stack.pop();
                self.stack
                    .extend(self.grammar.productions[production].symbols.iter().rev());
                self.history.push(Move::Expanded(production, alternative));
                Step::Try(production)
            }
        }
    }

    fn mismatch(&mut self, wanted: TerminalId) -> Step {
        if self.position > self.furthest {
            (self.furthest, self.expected) = (self.position, self.grammar.no_terminals());
        }
        if self.position == self.furthest {
            self.expected.insert(wanted);
        }
        self.direction = Direction::Back;
        Step::Mismatch(wanted)
    }

    fn retreat(&mut self) -> Step {
        self.direction = Direction::Back;
        match self.history.pop() {
            None => Step::Reject,
            Some(Move::Matched(terminal)) => {
                self.stack.push(Symbol::Terminal(terminal));
                self.position -= 1;
                Step::RetreatOver(terminal)
            }
            Some(Move::Expanded(id, alternative)) => {
                let production = &self.grammar.productions[id];
                self.stack
                    .truncate(self.stack.len() - production.symbols.len());
                self.stack.push(Symbol::Rule(production.rule));
                let count = self.grammar.rules[production.rule].productions.len();
                if alternative as usize + 1 < count {
                    self.direction = Direction::Forward(alternative + 1);
                }
                Step::RetreatFrom(id)
            }
        }
    }
}
