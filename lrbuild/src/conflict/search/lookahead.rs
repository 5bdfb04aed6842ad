//! Tries to prove that no input allows both choices of a clash.
//!
//! After each choice it runs a parser that makes every possible move, and knows only the top of
//! its stack. Each accepts more than the truth, so if no input suits both, none truly does.

use std::collections::BTreeSet;

use super::Survey;
use crate::automaton::StateId;
use crate::conflict::{Choice, Clash, Verdict};
use crate::grammar::{ProductionId, Symbol, TerminalId};

const MOST_STEPS: usize = 20_000;

/// States deeper than this are forgotten, which keeps the search finite.
const KNOWN_DEPTH: usize = 6;

/// The top of a stack, bottom first.
type Stack = Vec<StateId>;
type Stacks = BTreeSet<Stack>;

/// Gives [`Verdict::Lookahead`], or nothing where it has no proof.
pub(in crate::conflict) fn lookahead_needed(survey: &Survey, clash: Clash) -> Option<Verdict> {
    let mut prover = Prover { survey, steps: 0 };
    let first = clash.choices().map(|choice| match choice {
        Choice::Shift(_) => Some(Stacks::from([vec![clash.state]])),
        Choice::Reduce(production) => {
            let reduced = prover.reduce(&[clash.state], production);
            prover.close(reduced)
        }
    });
    let [Some(one), Some(other)] = first else {
        return None;
    };
    let mut level = BTreeSet::from([prover.shift_both(&[one, other], clash.terminal)?]);
    let (mut earlier, mut tokens, mut repeats) = (BTreeSet::new(), 1, false);
    while !level.is_empty() {
        let mut next = BTreeSet::new();
        for [one, other] in level.iter().cloned() {
            let closed = [prover.close(one)?, prover.close(other)?];
            let [one, other] = closed.each_ref().map(|it| prover.terminals(it));
            for &terminal in one.intersection(&other) {
                next.insert(prover.shift_both(&closed, terminal)?);
            }
        }
        earlier.append(&mut level);
        repeats |= !next.is_disjoint(&earlier);
        level = &next - &earlier;
        tokens += 1;
    }
    Some(Verdict::Lookahead((!repeats).then_some(tokens)))
}

struct Prover<'a> {
    survey: &'a Survey<'a>,
    steps: usize,
}

impl Prover<'_> {
    /// Gives nothing if the sides can no longer be told apart.
    fn shift_both(&mut self, sides: &[Stacks; 2], terminal: TerminalId) -> Option<[Stacks; 2]> {
        let states = &self.survey.automaton.states;
        let shifted = sides.each_ref().map(|stacks| {
            self.steps += stacks.len();
            let shift = |it: &Stack| {
                Some(pushed(
                    it,
                    states[top(it)].successor(Symbol::Terminal(terminal))?,
                ))
            };
            stacks.iter().filter_map(shift).collect::<Stacks>()
        });
        let is_open = terminal != TerminalId::END && shifted[0].is_disjoint(&shifted[1]);
        (is_open && self.steps < MOST_STEPS).then_some(shifted)
    }

    /// Those that some stack can shift or accept at once.
    fn terminals(&mut self, stacks: &Stacks) -> BTreeSet<TerminalId> {
        let mut terminals = BTreeSet::new();
        for state in stacks.iter().map(|it| top(it)).collect::<BTreeSet<_>>() {
            let state = &self.survey.automaton.states[state];
            self.steps += state.shifts.len() / 8;
            terminals.extend(
                state
                    .shifts
                    .iter()
                    .chain(&state.overruled_shifts)
                    .map(|it| it.0),
            );
            terminals.extend(state.accepts.then_some(TerminalId::END));
        }
        terminals
    }

    /// Adds all that reductions lead to.
    fn close(&mut self, mut stacks: Stacks) -> Option<Stacks> {
        let mut pending: Vec<_> = stacks.iter().cloned().collect();
        while let Some(stack) = pending.pop() {
            for reduction in &self.survey.automaton.states[top(&stack)].reductions {
                let reduced = self.reduce(&stack, reduction.production).into_iter();
                pending.extend(reduced.filter(|it| stacks.insert(it.clone())));
            }
            if self.steps > MOST_STEPS {
                return None;
            }
        }
        Some(stacks)
    }

    fn reduce(&mut self, stack: &[StateId], production: ProductionId) -> Stacks {
        let production = &self.survey.grammar.productions[production];
        let length = production.symbols.len();
        let mut bases = vec![stack[..stack.len().saturating_sub(length).max(1)].to_vec()];
        for _ in stack.len()..=length {
            let below = bases.iter().flat_map(|it| self.survey.predecessors(it[0]));
            let below: BTreeSet<_> = below.inspect(|_| self.steps += 1).collect();
            bases = below.into_iter().map(|&state| vec![state]).collect();
        }
        self.steps += 1;
        let states = &self.survey.automaton.states;
        bases
            .iter()
            .filter_map(|it| Some(pushed(it, states[top(it)].goto(production.rule)?)))
            .collect()
    }
}

fn top(stack: &[StateId]) -> StateId {
    stack[stack.len() - 1]
}

fn pushed(stack: &[StateId], state: StateId) -> Stack {
    [
        &stack[(stack.len() + 1).saturating_sub(KNOWN_DEPTH)..],
        &[state],
    ]
    .concat()
}
