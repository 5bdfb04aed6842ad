//! The LR parser without values. Whatever asks what the parser would do, asks this.
//!
//! An [`Engine`] has one stack of states, and any number of [`Branch`]es from it, which cost
//! nothing to copy. [`Engine::feed`] is the LR step: it reduces until a terminal can be shifted,
//! and gives a new branch. To list the expected tokens is to feed each terminal and keep no branch;
//! to parse is to feed the input and [`Engine::commit`] each.
//!
//! Under right recursion one terminal can cause as many reductions as the stack is deep, and most
//! questions are about terminals that never come. So the outcome of a long run of reductions is
//! kept for as long as the states under it stay, which makes a question constant time, amortised.

mod graph;
mod memo;
mod resumption;

use alloc::vec;
use alloc::vec::Vec;

use crate::tables::{Action, Move, Shape, State, Table, Terminal};
use graph::Graph;
use memo::{Memo, SPACING};

pub struct Engine {
    pub table: &'static Table<'static>,
    states: Vec<State>,
    nodes: Vec<Node>,
    /// From the rule of a reduction, with this lookahead, to the deepest one that follows from it.
    shortcuts: Memo<(u32, Terminal), Reduced>,
    /// For a terminal, the depth of the topmost state that can resume with it after `!`.
    resumptions: Memo<Terminal, Option<usize>>,
    /// The fewest states that the last `feed` left in place.
    pub kept: usize,
    /// Counts moves, and whatever else a search must bound.
    pub work: u64,
    graph: Graph,
    /// The parser's own stack, while that is forked.
    forked: Option<Branch>,
    /// What `kept` was before the last `feed` took its terminal.
    kept_before_taking: usize,
    /// If set, `feed` adds each state that takes its terminal.
    takers: Option<Vec<State>>,
    /// If set, a fork that resolves adds its winner's choices.
    pub choices: Option<Vec<Action>>,
    /// Whether a `feed` has failed for having too many readings.
    pub is_overwhelmed: bool,
}

/// How many states of the stack a terminal has left in place, and how deep the stack then is.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// After the reductions that it caused.
    pub before_taking: usize,
    /// After a fused reduction too.
    pub kept: usize,
    pub depth: usize,
}

/// How many nodes, and parts of the graph, there are.
#[derive(Clone, Copy)]
pub struct Mark(usize, [usize; 3]);

/// Some of the parser's states, and nodes on top of them. It is void after a commit.
#[derive(Clone, Copy)]
pub struct Branch {
    shared: usize,
    pub depth: usize,
    /// The top node, unless all states are shared. If it is forked, its first vertex in the graph.
    node: usize,
    /// The number of its vertices, or 0 if it is a plain stack.
    width: usize,
}

struct Node {
    state: State,
    below: usize,
    fingerprint: u64,
}

/// A rule that is about to go on top of some of the parser's states.
#[derive(Clone, Copy)]
struct Reduced {
    depth: usize,
    rule: u32,
}

impl Engine {
    pub fn new(table: &'static Table<'static>, start: State) -> Self {
        Self {
            table,
            states: vec![start],
            nodes: Vec::new(),
            shortcuts: Memo::EMPTY,
            resumptions: Memo::EMPTY,
            kept: 0,
            work: 0,
            graph: Graph::default(),
            forked: None,
            kept_before_taking: 0,
            takers: None,
            choices: None,
            is_overwhelmed: false,
        }
    }

    pub fn current(&self) -> Branch {
        self.forked.unwrap_or(Branch::of(self.states.len()))
    }

    /// What the last `feed`, which gave `fed`, did to the stack. A fork leaves all states in place.
    #[inline]
    pub fn reach(&self, fed: Branch) -> Reach {
        let unless_forked = |kept| if fed.is_forked() { usize::MAX } else { kept };
        Reach {
            before_taking: unless_forked(self.kept_before_taking),
            kept: unless_forked(self.kept),
            depth: fed.depth,
        }
    }

    /// The states that would take `terminal`, after the reductions that it causes.
    pub fn taking_states(&mut self, branch: Branch, terminal: Terminal) -> Vec<State> {
        self.takers = Some(Vec::new());
        self.accepts(branch, terminal);
        self.takers.take().unwrap_or_default()
    }

    #[inline]
    fn note_taker(&mut self, state: State) {
        self.kept_before_taking = self.kept;
        if let Some(takers) = &mut self.takers {
            takers.push(state);
        }
    }

    /// Runs until `terminal` is consumed, if it can be.
    #[inline]
    pub fn feed(&mut self, branch: Branch, terminal: Terminal) -> Option<Branch> {
        self.step(branch, terminal, true)
    }

    fn step(&mut self, mut branch: Branch, terminal: Terminal, is_final: bool) -> Option<Branch> {
        self.kept = branch.depth;
        if branch.is_forked() {
            return self.feed_graph(branch, terminal, is_final);
        }
        let (depth, rule) = (branch.shared, 0);
        let (mut deepest, mut passed) = (Reduced { depth, rule }, Vec::new());
        let fed = loop {
            self.work += 1;
            let top = self.top(branch);
            let next = self.table.next_move(top, terminal);
            if matches!(
                next,
                Move::Accept | Move::Shift(_) | Move::Reduce(Shape { fused: true, .. })
            ) {
                self.note_taker(top);
            }
            let shape = match next {
                Move::Error => break None,
                Move::Accept => break Some(branch),
                Move::Shift(state) => break Some(self.push(branch, state)),
                Move::Fork => break self.feed_graph(branch, terminal, is_final),
                Move::Reduce(shape) => shape,
            };
            branch = self.pop(branch, shape.pops as usize);
            let (depth, mut rule) = (branch.depth, shape.rule);
            if !shape.fused && depth < deepest.depth {
                let is_noted = depth / SPACING < deepest.depth / SPACING;
                deepest = Reduced { depth, rule };
                if is_noted {
                    passed.push(deepest);
                    deepest = self
                        .shortcuts
                        .get(depth, (rule, terminal))
                        .unwrap_or(deepest);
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
                self.shortcuts
                    .insert(from.depth, (from.rule, terminal), deepest);
            }
        }
        fed
    }

    /// Whether the parser would go on to shift `terminal`, or to accept it as the end.
    pub fn accepts(&mut self, branch: Branch, terminal: Terminal) -> bool {
        let mark = self.mark();
        let accepts = self.step(branch, terminal, false).is_some();
        self.release(mark);
        accepts
    }

    /// The terminals that can come next, as the grammar spells them.
    pub fn expected(&mut self) -> Vec<&'static str> {
        self.expected_at(self.current())
    }

    pub fn expected_at(&mut self, branch: Branch) -> Vec<&'static str> {
        let names = self.table.terminals;
        let accepted = self.table.tokens().filter(|&it| self.accepts(branch, it));
        accepted.map(|terminal| names[terminal as usize]).collect()
    }

    /// Takes `terminal` for good, if the parser can.
    pub fn advance(&mut self, terminal: Terminal) -> bool {
        let mark = self.mark();
        let fed = self.feed(self.current(), terminal);
        match fed {
            Some(branch) => self.commit(branch),
            None => self.release(mark),
        }
        fed.is_some()
    }

    /// Follows another parser, whose stack has the first `kept` states of this one and then `rest`.
    pub fn follow(&mut self, kept: usize, rest: impl Iterator<Item = State>) {
        self.states.truncate(kept);
        self.states.extend(rest);
        self.forget_above(kept);
    }

    /// Makes `branch` the parser's stack.
    pub fn commit(&mut self, branch: Branch) {
        if branch.is_forked() {
            self.forked = Some(branch);
            return;
        }
        self.states.resize(branch.depth, 0);
        let mut node = branch.node;
        for state in self.states[branch.shared..].iter_mut().rev() {
            (*state, node) = (self.nodes[node].state, self.nodes[node].below);
        }
        self.forget_above(branch.shared);
    }

    fn forget_above(&mut self, kept: usize) {
        self.release(Mark(0, [0; 3]));
        self.forked = None;
        self.shortcuts.truncate(kept);
        self.resumptions.truncate(kept);
    }

    pub fn mark(&self) -> Mark {
        Mark(self.nodes.len(), self.graph.mark())
    }

    /// Voids the branches that were made since `mark`.
    pub fn release(&mut self, mark: Mark) {
        self.nodes.truncate(mark.0);
        self.graph.release(mark.1);
    }

    pub fn top(&self, branch: Branch) -> State {
        if branch.is_forked() {
            self.graph.top(branch)
        } else if branch.depth == branch.shared {
            self.states[branch.depth - 1]
        } else {
            self.nodes[branch.node].state
        }
    }

    /// Equal for equal stacks. If two others should collide, a search would only miss a repair.
    pub fn fingerprint(&self, branch: Branch) -> u64 {
        if branch.is_forked() {
            self.graph.fingerprint(branch)
        } else if branch.depth == branch.shared {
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
            width: 0,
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
            width: 0,
        }
    }

    /// Whether it stands for several stacks.
    #[inline]
    pub fn is_forked(self) -> bool {
        self.width > 0
    }

    fn tops(self) -> core::ops::Range<usize> {
        self.node..self.node + self.width
    }
}

pub fn mix(fingerprint: u64, more: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = fingerprint
        .wrapping_mul(ODD)
        .wrapping_add(more.wrapping_add(1));
    (product ^ product >> 29).wrapping_mul(ODD).rotate_left(32)
}
