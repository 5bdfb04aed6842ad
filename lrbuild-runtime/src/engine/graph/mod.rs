//! The LR step where the table forks: GLR parsing on a graph-structured stack.
//!
//! This is Tomita's algorithm, with Farshi's correction for empty productions. A *reading* is one
//! sequence of choices at the forks. Stacks that reach the same state at the same token share a
//! *vertex*, whose *links* lead to what lies below it in each stack, so nested forks do not
//! multiply. As in McPeak and Necula's Elkhound, the graph grows on top of a plain stack, and
//! becomes a plain stack again as soon as a single reading is left.
//!
//! With `S = { A "," "a", B "," "b" }`, where both `A` and `B` are `"x"`:
//!
//! ```text
//! after "x"    start ← "x"              a plain stack
//! after ","    start ← A ← ","          two readings
//!                    ↖ B ← ","
//! after "b"    start ← B ← "," ← "b"    plain again; the choice was B = "x"
//! ```
//!
//! A link also records the action that made it, and the links that this action popped. If two
//! readings produce the same link, the input is ambiguous, and the link keeps the preferred one. So
//! the links of the winning reading spell out its choices, which the driver replays with values.
//!
//! A step copies the top vertices before it adds to them, which leaves older branches intact.

mod step;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Branch, Engine, mix};
use crate::tables::{Action, State, Terminal};

const NO_LINK: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Graph {
    vertices: Vec<Vertex>,
    links: Vec<Link>,
    /// The links that each reduction popped, from the last symbol to the first.
    popped: Vec<usize>,
    scratch: Option<Box<step::Scratch>>,
}

#[derive(Clone, Copy)]
struct Vertex {
    state: State,
    /// The newest link. `Link::next` chains it to the older ones.
    link: usize,
    /// The number of tokens consumed since the fork.
    level: usize,
    /// Whether exactly one stack ends in this vertex. `finish_vertices` sets this field and the
    /// following ones, once the step is over.
    is_single: bool,
    /// The depth of its first stack, the one along the oldest links.
    depth: usize,
    /// How many states of that stack the step left untouched.
    kept: usize,
    fingerprint: u64,
}

#[derive(Clone)]
struct Link {
    below: Target,
    next: usize,
    action: Action,
    /// Whether the action was one of several in its cell of the table.
    is_choice: bool,
    /// The links that the action popped, as a range of `Graph::popped`.
    popped: Range<usize>,
    /// One more than the level at which the production's last symbol starts, or 0 if no vertex lies
    /// below that symbol. The reading with the larger `split` groups to the left.
    split: usize,
    /// The sum of the `#[fork]` ranks of all reductions in this link's derivation.
    rank: u64,
}

impl Link {
    fn leaf(below: Target, action: Action, is_choice: bool) -> Self {
        Self {
            below,
            next: NO_LINK,
            action,
            is_choice,
            popped: 0..0,
            split: 0,
            rank: 0,
        }
    }
}

/// What a link points to: the plain stack under the graph, or another vertex.
#[derive(Clone, Copy)]
enum Target {
    Plain(Branch),
    Vertex(usize),
}

impl Graph {
    pub fn mark(&self) -> [usize; 3] {
        [self.vertices.len(), self.links.len(), self.popped.len()]
    }

    pub fn release(&mut self, [vertices, links, popped]: [usize; 3]) {
        self.vertices.truncate(vertices);
        self.links.truncate(links);
        self.popped.truncate(popped);
    }

    pub fn top(&self, branch: Branch) -> State {
        self.vertices[branch.node].state
    }

    pub fn fingerprint(&self, branch: Branch) -> u64 {
        let tops = self.vertices[branch.tops()].iter();
        tops.fold(0, |sum, it| sum.wrapping_add(it.fingerprint))
    }

    fn links_of(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let existing = |link| (link != NO_LINK).then_some(link);
        let first = existing(self.vertices[vertex].link);
        core::iter::successors(first, move |&it| existing(self.links[it].next))
    }

    /// Appends the choices in a link's derivation, in the order in which an LR parser makes them.
    fn choices(&self, link: usize, choices: &mut Vec<Action>, pending: &mut Vec<(usize, bool)>) {
        pending.push((link, false));
        while let Some((link, is_done)) = pending.pop() {
            let Link {
                action,
                is_choice,
                ref popped,
                ..
            } = self.links[link];
            if is_done {
                choices.push(action);
                continue;
            }
            pending.extend(is_choice.then_some((link, true)));
            pending.extend(self.popped[popped.clone()].iter().map(|&it| (it, false)));
        }
    }
}

impl Engine {
    /// Feeds a forked branch, or a plain one whose next move is a fork. Without `needs_branch`, the
    /// result only tells whether some reading survives.
    #[cold]
    pub(super) fn feed_graph(
        &mut self,
        branch: Branch,
        terminal: Terminal,
        needs_branch: bool,
    ) -> Option<Branch> {
        let first = self.graph.vertices.len();
        let mut scratch = self.graph.scratch.take().unwrap_or_default();
        let tops = step::feed(self, &mut scratch, branch, terminal);
        self.graph.scratch = Some(scratch);
        let tops = tops?;
        if !needs_branch {
            return Some(branch);
        }
        self.finish_vertices(first);
        let vertices = &self.graph.vertices[tops.clone()];
        self.kept = vertices
            .iter()
            .map(|it| it.kept)
            .fold(self.kept, usize::min);
        if let [
            Vertex {
                is_single: true, ..
            },
        ] = vertices
        {
            return Some(self.collapse(tops.start));
        }
        Some(Branch {
            shared: 0,
            depth: vertices.iter().map(|it| it.depth).min()?,
            node: tops.start,
            width: tops.len(),
        })
    }

    /// Computes the derived fields of the vertices from `first` on. One pass is enough, because the
    /// first link of each vertex leads to an older vertex.
    fn finish_vertices(&mut self, first: usize) {
        for index in first..self.graph.vertices.len() {
            let mut vertex = self.graph.vertices[index];
            let (mut count, mut sum) = (0, 0_u64);
            for link in self.graph.links_of(index) {
                let fingerprint;
                (vertex.is_single, vertex.depth, vertex.kept, fingerprint) =
                    match self.graph.links[link].below {
                        Target::Plain(it) => (true, it.depth + 1, it.depth, self.fingerprint(it)),
                        Target::Vertex(below) => {
                            let it = self.graph.vertices[below];
                            let kept = if below < first { it.depth } else { it.kept };
                            (it.is_single, it.depth + 1, kept, it.fingerprint)
                        }
                    };
                (count, sum) = (count + 1, sum.wrapping_add(fingerprint));
            }
            if count > 0 {
                vertex.is_single &= count == 1;
                vertex.fingerprint = mix(sum, vertex.state.into());
                self.graph.vertices[index] = vertex;
            }
        }
    }

    /// Converts the single stack under `top` to a plain branch, and records its choices.
    fn collapse(&mut self, top: usize) -> Branch {
        let (mut target, mut path) = (Target::Vertex(top), Vec::new());
        let mut branch = loop {
            match target {
                Target::Plain(branch) => break branch,
                Target::Vertex(index) => match self.graph.vertices[index] {
                    Vertex { link: NO_LINK, .. } => break Branch::prefix(1),
                    vertex => {
                        path.push(vertex);
                        target = self.graph.links[vertex.link].below;
                    }
                },
            }
        };
        self.work += path.len() as u64;
        let mut pending = Vec::with_capacity(if self.choices.is_some() { 32 } else { 0 });
        for vertex in path.into_iter().rev() {
            if let Some(choices) = &mut self.choices {
                self.graph.choices(vertex.link, choices, &mut pending);
            }
            branch = self.push(branch, vertex.state);
        }
        branch
    }
}
