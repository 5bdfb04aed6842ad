//! A parser without values, and any number of branches from it that cost nothing to copy.
//!
//! Under right recursion one terminal can cause as many reductions as the stack is deep, and
//! repair tries terminals that never come. So the outcome of a long run of reductions is kept
//! for as long as the states under it stay, which keeps all of repair linear.

use alloc::vec;
use alloc::vec::Vec;

use crate::v1::small_map::SmallMap;
use crate::v1::{END, Move, State, Table, Terminal};

/// A run of reductions is noted once in this many states.
const SPACING: usize = 32;

pub struct Stacks {
    pub(super) table: &'static Table<'static>,
    states: Vec<State>,
    /// What the last commit kept of `states`, and what it replaced.
    undo: (usize, Vec<State>),
    nodes: Vec<Node>,
    /// From a reduction, with this lookahead, to the deepest one that follows from it. There is
    /// a map for each [`SPACING`] states.
    shortcuts: Vec<SmallMap<(Reduced, Terminal), Reduced>>,
    /// The fewest states that the last `feed` left in place.
    pub(super) kept: usize,
    /// Counts moves, and whatever else repair must bound.
    pub(super) work: u64,
}

/// Some of the parser's states, and nodes on top of them. It is void after a commit.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    shared: usize,
    pub depth: usize,
    /// The top node, unless all states are shared.
    node: usize,
}

struct Node {
    state: State,
    below: usize,
    fingerprint: u64,
}

/// A rule that is about to go on top of some of the parser's states.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reduced {
    depth: usize,
    rule: u32,
}

impl Stacks {
    pub(super) fn new(table: &'static Table<'static>, start: State) -> Self {
        Self {
            table,
            states: vec![start],
            undo: (1, Vec::new()),
            nodes: Vec::new(),
            shortcuts: Vec::new(),
            kept: 0,
            work: 0,
        }
    }

    pub(super) fn current(&self) -> Branch {
        Branch::of(self.states.len())
    }

    /// The stack as it stood before the last commit.
    pub(super) fn previous(&mut self) -> Branch {
        let (kept, replaced) = self.undo.clone();
        let states = replaced.into_iter();
        states.fold(Branch::of(kept), |branch, state| self.push(branch, state))
    }

    /// Runs until `terminal` is consumed, if it can be.
    pub(super) fn feed(&mut self, mut branch: Branch, terminal: Terminal) -> Option<Branch> {
        self.kept = branch.depth;
        let (depth, rule) = (branch.shared, 0);
        let (mut deepest, mut passed) = (Reduced { depth, rule }, Vec::new());
        let fed = loop {
            self.work += 1;
            let shape = match self.table.next_move(self.top(branch), terminal) {
                Move::Error => break None,
                Move::Accept => break Some(branch),
                Move::Shift(state) => break Some(self.push(branch, state)),
                Move::Reduce(shape) => shape,
            };
            branch = self.pop(branch, shape.pops as usize);
            let (depth, mut rule) = (branch.depth, shape.rule);
            if !shape.fused && depth < deepest.depth {
                let is_noted = depth / SPACING < deepest.depth / SPACING;
                deepest = Reduced { depth, rule };
                if is_noted {
                    passed.push(deepest);
                    let shortcuts = self.shortcuts.get(depth / SPACING);
                    deepest = *shortcuts
                        .and_then(|it| it.get((deepest, terminal)))
                        .unwrap_or(&deepest);
                    (branch, rule) = (Branch::of(deepest.depth), deepest.rule);
                }
            }
            self.kept = self.kept.min(branch.depth);
            branch = self.push(branch, self.table.goto(self.top(branch), rule));
            if shape.fused {
                break Some(branch);
            }
        };
        for from in passed {
            if from.depth - deepest.depth >= SPACING {
                while self.shortcuts.len() <= from.depth / SPACING {
                    self.shortcuts.push(SmallMap::EMPTY);
                }
                *self.shortcuts[from.depth / SPACING].get_or_insert((from, terminal), deepest) =
                    deepest;
            }
        }
        fed
    }

    pub(super) fn accepts(&mut self, branch: Branch, terminal: Terminal) -> bool {
        let mark = self.mark();
        let accepts = self.feed(branch, terminal).is_some();
        self.release(mark);
        accepts
    }

    /// The terminals that an input can hold.
    pub(super) fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        let recovery = self.table.recovery;
        (END + 1..self.table.invalid()).filter(move |&terminal| Some(terminal) != recovery)
    }

    /// The terminals that can come next, as the grammar spells them.
    pub(super) fn expected(&mut self) -> Vec<&'static str> {
        let (branch, names) = (self.current(), self.table.terminals);
        let accepted = self.terminals().filter(|&it| self.accepts(branch, it));
        accepted.map(|terminal| names[terminal as usize]).collect()
    }

    /// Makes `branch` the parser's stack.
    pub(super) fn commit(&mut self, branch: Branch) {
        self.undo.0 = branch.shared;
        self.undo.1.clear();
        self.undo.1.extend_from_slice(&self.states[branch.shared..]);
        self.states.resize(branch.depth, 0);
        let mut node = branch.node;
        for state in self.states[branch.shared..].iter_mut().rev() {
            (*state, node) = (self.nodes[node].state, self.nodes[node].below);
        }
        self.nodes.clear();
        self.shortcuts.truncate(branch.shared / SPACING + 1);
        if let Some(last) = self.shortcuts.get_mut(branch.shared / SPACING) {
            last.pop_while(|(from, _)| from.depth > branch.shared);
        }
    }

    pub(super) fn mark(&self) -> usize {
        self.nodes.len()
    }

    /// Voids the branches that were made since `mark`.
    pub(super) fn release(&mut self, mark: usize) {
        self.nodes.truncate(mark);
    }

    pub(super) fn top(&self, branch: Branch) -> State {
        if branch.depth == branch.shared {
            self.states[branch.depth - 1]
        } else {
            self.nodes[branch.node].state
        }
    }

    /// Equal for equal stacks. If two others should collide, a search would only miss a repair.
    pub(super) fn fingerprint(&self, branch: Branch) -> u64 {
        if branch.depth == branch.shared {
            mix(1, branch.depth as u64)
        } else {
            self.nodes[branch.node].fingerprint
        }
    }

    /// Shares the state if it can, so that a stack has only one form.
    fn push(&mut self, branch: Branch, state: State) -> Branch {
        if branch.depth == branch.shared && self.states.get(branch.depth) == Some(&state) {
            return Branch::of(branch.depth + 1);
        }
        self.nodes.push(Node {
            state,
            below: branch.node,
            fingerprint: mix(self.fingerprint(branch), state.into()),
        });
        Branch {
            shared: branch.shared,
            depth: branch.depth + 1,
            node: self.nodes.len() - 1,
        }
    }

    fn pop(&self, mut branch: Branch, count: usize) -> Branch {
        let depth = branch.depth - count;
        if depth <= branch.shared {
            return Branch::of(depth);
        }
        while branch.depth > depth {
            (branch.depth, branch.node) = (branch.depth - 1, self.nodes[branch.node].below);
        }
        branch
    }
}

impl Branch {
    fn of(depth: usize) -> Self {
        Self {
            shared: depth,
            depth,
            node: 0,
        }
    }
}

pub(super) fn mix(fingerprint: u64, more: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = fingerprint.wrapping_mul(ODD).wrapping_add(more + 1);
    (product ^ product >> 29).wrapping_mul(ODD).rotate_left(32)
}
