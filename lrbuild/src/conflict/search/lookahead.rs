//! Tries to prove that no input allows both choices of a clash.
//!
//! After each choice it runs a nondeterministic parser that makes every possible move and remembers
//! only the top of its stack. Both parsers accept a superset of the true continuations, so if they
//! have no input in common, the real ones have none either. They advance in step, one token at a
//! time, which also shows how much lookahead would decide.
//!
//! In `S = A x y | B x z; A = a; B = a`, two tokens do:
//!
//! ```text
//! choice          first token    second token
//! reduce A = a    x              y
//! reduce B = a    x              z
//! ```

use indexmap::IndexSet;

use super::SearchContext;
use crate::automaton::StateId;
use crate::collections::StableSort;
use crate::conflict::{Choice, Clash, Verdict};
use crate::grammar::{ProductionId, Symbol, TerminalId, TerminalSet};

const MAX_STEPS: usize = 20_000;

/// States deeper than this are forgotten, which keeps the search finite.
const KNOWN_DEPTH: usize = 6;

/// The top of a stack, bottom first.
type Stack = Vec<StateId>;
type Stacks = Vec<Stack>;

/// Returns [`Verdict::Lookahead`], or `None` if it finds no proof.
pub(in crate::conflict) fn lookahead_needed(
    context: &SearchContext,
    clash: Clash,
) -> Option<Verdict> {
    let mut prover = Prover { context, steps: 0 };
    let first = clash.choices().map(|choice| match choice {
        Choice::Shift(_) => Some(vec![vec![clash.state]]),
        Choice::Reduce(production) => {
            let reduced = prover.reduce(&[clash.state], production);
            prover.close(&reduced)
        }
    });
    let [Some(one), Some(other)] = first else {
        return None;
    };
    let mut seen = IndexSet::from([prover.shift_both(&[one, other], clash.terminal)?]);
    let (mut level, mut tokens, mut repeats) = (0..1, 1, false);
    while !level.is_empty() {
        for index in level.clone() {
            let [one, other] = &seen[index];
            let closed = [prover.close(one)?, prover.close(other)?];
            let (one, other) = (prover.terminals(&closed[0]), prover.terminals(&closed[1]));
            for terminal in one.iter().filter(|&it| other.contains(it)) {
                let (place, _) = seen.insert_full(prover.shift_both(&closed, terminal)?);
                repeats |= place < level.end;
            }
        }
        level = level.end..seen.len();
        tokens += 1;
    }
    Some(Verdict::Lookahead((!repeats).then_some(tokens)))
}

struct Prover<'a> {
    context: &'a SearchContext<'a>,
    steps: usize,
}

impl Prover<'_> {
    /// Shifts `terminal` on both sides. Returns `None` if the proof fails: both sides accept, they
    /// reach the same stack, or the limit on steps is reached.
    fn shift_both(&mut self, sides: &[Stacks; 2], terminal: TerminalId) -> Option<[Stacks; 2]> {
        let states = &self.context.automaton.states;
        let shifted = sides.each_ref().map(|stacks| {
            self.steps += stacks.len();
            let shift = |it: &Stack| {
                Some(pushed(
                    it,
                    states[top(it)].successor(Symbol::Terminal(terminal))?,
                ))
            };
            as_set(stacks.iter().filter_map(shift).collect())
        });
        let is_shared = |stack| shifted[1].binary_search(stack).is_ok();
        let is_open = terminal != TerminalId::END && !shifted[0].iter().any(is_shared);
        (is_open && self.steps < MAX_STEPS).then_some(shifted)
    }

    /// The terminals that some stack can shift or accept without reducing first.
    fn terminals(&mut self, stacks: &Stacks) -> TerminalSet {
        let mut terminals = self.context.grammar.no_terminals();
        for state in as_set(stacks.iter().map(|it| top(it)).collect()) {
            let state = &self.context.automaton.states[state];
            self.steps += state.shifts.len() / 8;
            for shift in state.shifts.iter().chain(&state.overruled_shifts) {
                terminals.insert(shift.0);
            }
            if state.accepts {
                terminals.insert(TerminalId::END);
            }
        }
        terminals
    }

    /// Returns `stacks` with all the stacks that reductions lead to, or `None` at the limit on
    /// steps.
    fn close(&mut self, stacks: &Stacks) -> Option<Stacks> {
        let mut stacks: IndexSet<_> = stacks.iter().cloned().collect();
        let mut next = 0;
        while let Some(stack) = stacks.get_index(next).cloned() {
            next += 1;
            for reduction in &self.context.automaton.states[top(&stack)].reductions {
                for reduced in self.reduce(&stack, reduction.production) {
                    stacks.insert(reduced);
                }
            }
            if self.steps > MAX_STEPS {
                return None;
            }
        }
        Some(stacks.into_iter().collect())
    }

    fn reduce(&mut self, stack: &[StateId], production: ProductionId) -> Stacks {
        let production = &self.context.grammar.productions[production];
        let length = production.symbols.len();
        let mut bases = vec![stack[..stack.len().saturating_sub(length).max(1)].to_vec()];
        for _ in stack.len()..=length {
            let below = bases.iter().flat_map(|it| self.context.predecessors(it[0]));
            bases = below.map(|&state| vec![state]).collect();
            self.steps += bases.len();
            bases = as_set(bases);
        }
        self.steps += 1;
        let states = &self.context.automaton.states;
        bases
            .iter()
            .filter_map(|it| Some(pushed(it, states[top(it)].goto(production.rule)?)))
            .collect()
    }
}

fn as_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.stable_sort();
    items.dedup();
    items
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
