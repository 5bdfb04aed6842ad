//! The LR parser without values. It answers every question about what the parser would do next.
//!
//! An [`Engine`] holds one committed stack of states, and any number of [`Branch`]es. A branch is a
//! tentative stack: a prefix of the committed one, with a linked list of nodes on top. So it costs
//! nothing to copy. [`Engine::feed`] is the LR step: it reduces until a terminal can be shifted,
//! shifts it, and returns a new branch. With `List = { "x", List "," "x" }`:
//!
//! ```text
//!                       shared prefix   nodes
//! committed stack       List ","
//! feed "x"              List ","        "x"
//! feed "," to that      List ","                reduces, shifts, and shares the states again
//! ```
//!
//! To list the expected tokens, feed each terminal and keep no branch. To parse, feed each token
//! and [`Engine::commit`] the result.
//!
//! Under right recursion, one terminal can cause as many reductions as the stack is deep, and most
//! questions are about terminals that never come. So the result of a long run of reductions is
//! cached for as long as the states under it remain. That makes a question take amortised constant
//! time.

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
    /// Maps a reduced rule and a lookahead to the deepest reduction in the run that follows.
    shortcuts: Memo<(u32, Terminal), PendingGoto>,
    /// For a terminal, the depth of the topmost state that can resume with it after `!`.
    resumptions: Memo<Terminal, Option<usize>>,
    /// How many states at the bottom of the stack the last `feed` left untouched.
    pub kept: usize,
    /// Counts the parser's moves. A search adds its own steps, and bounds the total.
    pub work: u64,
    graph: Graph,
    /// The committed branch, while it is forked.
    forked: Option<Branch>,
    /// The value of `kept` just before the last `feed` consumed its terminal.
    kept_before_taking: usize,
    /// If set, `feed` appends each state that consumes its terminal.
    taking_states: Option<Vec<State>>,
    /// If set, a fork that resolves appends the actions that the winning reading chose.
    pub choices: Option<Vec<Action>>,
    /// Whether a `feed` has failed because a fork had too many readings.
    pub has_too_many_readings: bool,
}

/// How far down the stack the reductions for one terminal reached.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// The number of states that its plain reductions left untouched.
    pub before_taking: usize,
    /// The number of states still untouched after a fused reduction too.
    pub kept: usize,
    /// The depth of the resulting stack.
    pub depth: usize,
}

/// The sizes of the engine's arenas (its nodes and its graph), for [`Engine::release`].
#[derive(Clone, Copy)]
pub struct Mark(usize, [usize; 3]);

/// A tentative stack: a prefix of the committed states, with nodes on top. A commit invalidates it.
#[derive(Clone, Copy)]
pub struct Branch {
    /// The length of that prefix.
    shared: usize,
    pub depth: usize,
    /// The top node, unless all states are shared. In a forked branch, the first top vertex.
    node: usize,
    /// The number of top vertices in the graph, or 0 for a plain stack.
    width: usize,
}

struct Node {
    state: State,
    below: usize,
    fingerprint: u64,
}

/// A reduction whose symbols are popped, leaving `depth` committed states. Its goto comes next.
#[derive(Clone, Copy)]
struct PendingGoto {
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
            taking_states: None,
            choices: None,
            has_too_many_readings: false,
        }
    }

    pub fn current(&self) -> Branch {
        self.forked.unwrap_or(Branch::prefix(self.states.len()))
    }

    /// Describes what the last `feed`, which returned `fed`, did to the stack. A forked result
    /// counts as leaving every state untouched.
    #[inline]
    pub fn reach(&self, fed: Branch) -> Reach {
        let unless_forked = |kept| if fed.is_forked() { usize::MAX } else { kept };
        Reach {
            before_taking: unless_forked(self.kept_before_taking),
            kept: unless_forked(self.kept),
            depth: fed.depth,
        }
    }

    /// Returns the states that would consume `terminal`, after the reductions that it causes.
    pub fn taking_states(&mut self, branch: Branch, terminal: Terminal) -> Vec<State> {
        self.taking_states = Some(Vec::new());
        self.accepts(branch, terminal);
        self.taking_states.take().unwrap_or_default()
    }

    #[inline]
    fn record_taking_state(&mut self, state: State) {
        self.kept_before_taking = self.kept;
        if let Some(taking_states) = &mut self.taking_states {
            taking_states.push(state);
        }
    }

    /// Reduces until `terminal` is consumed, and returns the resulting stack, or `None` on an
    /// error.
    #[inline]
    pub fn feed(&mut self, branch: Branch, terminal: Terminal) -> Option<Branch> {
        self.step(branch, terminal, true)
    }

    fn step(
        &mut self,
        mut branch: Branch,
        terminal: Terminal,
        needs_branch: bool,
    ) -> Option<Branch> {
        self.kept = branch.depth;
        if branch.is_forked() {
            return self.feed_graph(branch, terminal, needs_branch);
        }
        let (depth, rule) = (branch.shared, 0);
        let (mut deepest, mut passed) = (PendingGoto { depth, rule }, Vec::new());
        // The target of a goto is often popped at once, so it goes on `branch` only when it stays.
        let (mut top, mut is_top_pending) = (self.top(branch), false);
        let fed = loop {
            self.work += 1;
            let next = self.table.next_move(top, terminal);
            let is_top_popped = matches!(next, Move::Error | Move::Reduce(Shape { pops: 1.., .. }));
            if is_top_pending && !is_top_popped {
                (branch, is_top_pending) = (self.push(branch, top), false);
            }
            if matches!(
                next,
                Move::Accept | Move::Shift(_) | Move::Reduce(Shape { fused: true, .. })
            ) {
                self.record_taking_state(top);
            }
            let shape = match next {
                Move::Error => break None,
                Move::Accept => break Some(branch),
                Move::Shift(state) => break Some(self.push(branch, state)),
                Move::Fork => break self.feed_graph(branch, terminal, needs_branch),
                Move::Reduce(shape) => shape,
            };
            branch = self.pop(branch, shape.pops as usize - usize::from(is_top_pending));
            let (depth, mut rule) = (branch.depth, shape.rule);
            if !shape.fused && depth < deepest.depth {
                let is_checkpoint = depth / SPACING < deepest.depth / SPACING;
                deepest = PendingGoto { depth, rule };
                if is_checkpoint {
                    passed.push(deepest);
                    deepest = self
                        .shortcuts
                        .get(depth, (rule, terminal))
                        .unwrap_or(deepest);
                    (branch, rule) = (Branch::prefix(deepest.depth), deepest.rule);
                }
            }
            self.kept = self.kept.min(branch.depth);
            (top, is_top_pending) = (self.table.goto(self.top(branch), rule), true);
            if shape.fused {
                break Some(self.push(branch, top));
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

    /// Feeds `terminal` and commits the result. Returns `false`, with the stack unchanged, on an
    /// error.
    pub fn advance(&mut self, terminal: Terminal) -> bool {
        let mark = self.mark();
        let fed = self.feed(self.current(), terminal);
        match fed {
            Some(branch) => self.commit(branch),
            None => self.release(mark),
        }
        fed.is_some()
    }

    /// Copies the stack of another parser, which has the bottom `kept` states of this one and then
    /// `rest`.
    pub fn follow(&mut self, kept: usize, rest: impl Iterator<Item = State>) {
        self.states.truncate(kept);
        self.states.extend(rest);
        self.forget_above(kept);
    }

    /// Makes `branch` the committed stack.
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

    /// Frees the branches that were made since `mark`, which invalidates them.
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

    /// A hash of the stack. If two different stacks collide, a search at worst misses a repair.
    pub fn fingerprint(&self, branch: Branch) -> u64 {
        if branch.is_forked() {
            self.graph.fingerprint(branch)
        } else if branch.depth == branch.shared {
            mix(1, branch.depth as u64)
        } else {
            self.nodes[branch.node].fingerprint
        }
    }

    /// Extends the shared prefix where it can, so that equal stacks have one representation.
    #[inline(always)]
    fn push(&mut self, branch: Branch, state: State) -> Branch {
        if branch.depth == branch.shared && self.states.get(branch.depth) == Some(&state) {
            return Branch::prefix(branch.depth + 1);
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
            return Branch::prefix(depth);
        }
        while branch.depth > depth {
            (branch.depth, branch.node) = (branch.depth - 1, self.nodes[branch.node].below);
        }
        branch
    }
}

impl Branch {
    /// The bottom `depth` states of the committed stack.
    fn prefix(depth: usize) -> Self {
        Self {
            shared: depth,
            depth,
            node: 0,
            width: 0,
        }
    }

    /// Whether the branch stands for several stacks, in the graph.
    #[inline]
    pub fn is_forked(self) -> bool {
        self.width > 0
    }

    fn tops(self) -> core::ops::Range<usize> {
        self.node..self.node + self.width
    }
}

/// Combines a hash with one more value.
pub fn mix(fingerprint: u64, more: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = fingerprint
        .wrapping_mul(ODD)
        .wrapping_add(more.wrapping_add(1));
    (product ^ product >> 29).wrapping_mul(ODD).rotate_left(32)
}
