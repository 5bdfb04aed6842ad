//! Looks for a *witness*: a sentence that the grammar allowed, and that the parser rejects once a
//! fix is applied.
//!
//! It generates sentences that pass through the conflicts that the fix settles: a random path from
//! a start state to the conflict, one of its moves, and a random completion. A sentence is lost if
//! the old parser accepts it when it may make any move at those conflicts, and the new parser does
//! not. In `S = A x y | a x z; A = a`, the fix "always shift `x`" loses `a x y`.
//!
//! It is undecidable whether any sentence is lost, so finding none proves nothing.

use indexmap::IndexMap;

use super::trial::EditedGrammar;
use crate::automaton::{Automaton, Conflict, Move, Stacks, StateId, predecessors};
use crate::collections::IdVec;
use crate::grammar::{Grammar, Origin, Shortest, Symbol, TerminalId};
use crate::random::Random;

const MAX_TRIES: usize = 400;
/// Limits the tokens in a sentence, and the steps in each part of its generation.
const MAX_LENGTH: usize = 60;

pub(super) struct WitnessSearch<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// All the moves of each settled conflict.
    cells: IndexMap<Cell, Vec<Move>>,
    shortest: Shortest,
    predecessors: IdVec<StateId, Vec<StateId>>,
    random: Random,
}

/// A cell of the ACTION table.
type Cell = (StateId, TerminalId);
/// The index of an entry, and an input for it.
type Sentence = (usize, Vec<TerminalId>);

fn moves(automaton: &Automaton, conflict: &Conflict) -> Vec<Move> {
    let state = &automaton.states[conflict.state];
    let shift = conflict.shift.then(|| state.on(conflict.terminal));
    let reductions = conflict.reductions.iter().map(|&it| Move::Reduce(it));
    shift.into_iter().chain(reductions).collect()
}

impl<'a> WitnessSearch<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, settled: Vec<Cell>) -> Self {
        let mut cells =
            IndexMap::<_, Vec<_>>::from_iter(settled.into_iter().map(|it| (it, Vec::new())));
        for conflict in &automaton.conflicts {
            if let Some(cell) = cells.get_mut(&(conflict.state, conflict.terminal)) {
                *cell = moves(automaton, conflict);
            }
        }
        Self {
            grammar,
            automaton,
            cells,
            shortest: Shortest::new(grammar),
            predecessors: predecessors(&automaton.states),
            random: Random(17),
        }
    }

    /// Returns the shortest lost sentence that it finds, among `examples` and generated ones.
    ///
    /// `terminals` maps the old grammar's terminals to the new grammar's. If `fallback` is given,
    /// the new parser reads its first terminal as the second wherever the first does not fit.
    pub fn lost(
        mut self,
        examples: impl Iterator<Item = Sentence>,
        new: &EditedGrammar,
        terminals: &IdVec<TerminalId, Option<TerminalId>>,
        fallback: Option<(TerminalId, TerminalId)>,
    ) -> Option<Vec<TerminalId>> {
        let settled = Vec::from_iter(self.cells.clone());
        let mut sentences = self.sentences(&settled);
        // Inlining can change which reduction is the earlier one in a conflict that remains.
        let others = self.automaton.conflicts.iter();
        let others = others.map(|it| ((it.state, it.terminal), moves(self.automaton, it)));
        let others = Vec::from_iter(others.filter(|it| !self.cells.contains_key(&it.0)));
        sentences.extend(self.sentences(&others));
        let is_lost = |(entry, sentence): &Sentence| {
            let mut input = sentence.iter().copied().chain([TerminalId::END]);
            let mut parser = Stacks::new(&new.grammar, &new.automaton, *entry);
            let mut feed = |terminal| terminals[terminal].is_some_and(|it| parser.feed(it));
            let is_kept = input
                .clone()
                .all(|it| feed(it) || fallback.is_some_and(|(from, to)| from == it && feed(to)));
            let mut parser =
                Stacks::new(self.grammar, self.automaton, *entry).forking_at(&self.cells);
            !is_kept && input.all(|it| parser.feed(it))
        };
        let lost = examples.chain(sentences).filter(is_lost);
        lost.map(|it| it.1).min_by_key(Vec::len)
    }

    fn sentences(&mut self, cells: &[(Cell, Vec<Move>)]) -> Vec<Sentence> {
        let tries = cells.iter().cycle().take(MAX_TRIES);
        Vec::from_iter(tries.filter_map(|(cell, moves)| self.sentence(*cell, moves)))
    }

    fn sentence(&mut self, (state, terminal): Cell, moves: &[Move]) -> Option<Sentence> {
        let (mut next, mut stack) = (self.random.pick(moves), self.random_stack(state)?);
        let entry = self
            .automaton
            .starts
            .iter()
            .position(|&it| it == stack[0])?;
        let mut sentence = Vec::new();
        for &state in &stack[1..] {
            self.derive(self.automaton.states[state].symbol?, &mut sentence)?;
        }
        for _ in 0..MAX_LENGTH {
            match next {
                Move::Accept => return Some((entry, sentence)),
                Move::Error => return None,
                Move::Reduce(production) => {
                    let production = &self.grammar.productions[production];
                    self.replace(
                        &mut stack,
                        production.symbols.len(),
                        Symbol::Rule(production.rule),
                    )?;
                    next = self.automaton.states[*stack.last()?].on(terminal);
                }
                Move::Shift(target) => {
                    sentence.push(terminal);
                    stack.push(target);
                    return self
                        .finish(stack, &mut sentence)
                        .map(|()| (entry, sentence));
                }
            }
        }
        None
    }

    /// Returns a random stack with `state` on top. It usually takes a state's first predecessor,
    /// which is close to a start state because states are numbered breadth first.
    fn random_stack(&mut self, state: StateId) -> Option<Vec<StateId>> {
        let mut path = vec![state];
        while let all @ [first, ..] = &self.predecessors[*path.last()?][..] {
            path.push(if self.random.below(4) == 0 {
                self.random.pick(all)
            } else {
                *first
            });
            if path.len() > MAX_LENGTH {
                return None;
            }
        }
        path.reverse();
        Some(path)
    }

    fn replace(&self, stack: &mut Vec<StateId>, count: usize, symbol: Symbol) -> Option<()> {
        stack.truncate(stack.len().checked_sub(count)?);
        stack.push(self.automaton.states[*stack.last()?].successor(symbol)?);
        Some(())
    }

    /// Extends `sentence` to a whole input by completing one kernel item after another, usually the
    /// item that began earliest.
    fn finish(&mut self, mut stack: Vec<StateId>, sentence: &mut Vec<TerminalId>) -> Option<()> {
        let grammar = self.grammar;
        for _ in 0..MAX_LENGTH {
            let kernel = &self.automaton.states[*stack.last()?].kernel;
            let oldest = kernel.iter().max_by_key(|it| {
                (
                    it.dot,
                    std::cmp::Reverse(self.shortest.cost_of(it.rest(grammar))),
                )
            });
            let item = if self.random.below(4) == 0 {
                self.random.pick(kernel)
            } else {
                *oldest?
            };
            if grammar.rules[item.rule(grammar)].origin == Origin::Start {
                return Some(());
            }
            item.rest(grammar)
                .iter()
                .try_for_each(|&it| self.derive(it, sentence))?;
            self.replace(
                &mut stack,
                item.dot as usize,
                Symbol::Rule(item.rule(grammar)),
            )?;
        }
        None
    }

    /// Appends a sentence of `symbol`. It follows the shortest derivation, with an occasional
    /// random production.
    fn derive(&mut self, symbol: Symbol, sentence: &mut Vec<TerminalId>) -> Option<()> {
        let mut pending = vec![symbol];
        for _ in 0..4 * MAX_LENGTH {
            match pending.pop() {
                None => return (sentence.len() <= MAX_LENGTH).then_some(()),
                Some(Symbol::Terminal(terminal)) if Some(terminal) == self.grammar.error => {
                    return None;
                }
                Some(Symbol::Terminal(terminal)) => sentence.push(terminal),
                Some(Symbol::Rule(rule)) => {
                    let production = match self.random.below(8) {
                        0 => self.random.pick(&self.grammar.rules[rule].productions),
                        _ => self.shortest.production(rule)?,
                    };
                    pending.extend(self.grammar.productions[production].symbols.iter().rev());
                }
            }
        }
        None
    }
}
