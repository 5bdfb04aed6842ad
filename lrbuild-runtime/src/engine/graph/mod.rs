//! The LR step where the table forks: all choices run in step on a graph of stacks.
//!
//! This is Tomita's algorithm, with Farshi's repair for empty productions. Stacks that reach one
//! state at one token share a *vertex*, whose *links* lead to what lies below in each. So nested
//! forks do not multiply. As in McPeak and Necula's Elkhound, the graph grows on top of a plain
//! stack, and turns into one again as soon as a single reading is left.
//!
//! A link also records the action that made it, and the links that this action popped. If two
//! readings meet in one link, the input is ambiguous, and the link keeps the better. The winner's
//! links so spell out its choices, which the driver then replays with values.
//!
//! A step copies the top vertices before it adds to them, and so leaves older branches intact.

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
    /// The newest. Each leads to the one before.
    link: usize,
    /// Counts the tokens since the fork.
    level: usize,
    /// The rest is known once its step is over. First, whether it tops a single stack.
    is_single: bool,
    /// That of its first stack.
    depth: usize,
    /// How many states of that stack the step left in place.
    kept: usize,
    fingerprint: u64,
}

#[derive(Clone)]
struct Link {
    below: Place,
    next: usize,
    action: Action,
    /// Whether the action was one of several.
    is_choice: bool,
    popped: Range<usize>,
    /// The level at which its last symbol starts.
    split: usize,
    /// The sum of the ranks within it.
    rank: u64,
}

impl Link {
    fn leaf(below: Place, action: Action, is_choice: bool) -> Self {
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

#[derive(Clone, Copy)]
enum Place {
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

    /// Adds the choices within a link, in the order in which a parser meets them.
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
    /// Feeds a forked branch, or a plain one whose next move is a fork. With `is_final` false, the
    /// result only tells that some reading goes on.
    #[cold]
    pub(super) fn feed_graph(
        &mut self,
        branch: Branch,
        terminal: Terminal,
        is_final: bool,
    ) -> Option<Branch> {
        let first = self.graph.vertices.len();
        let mut scratch = self.graph.scratch.take().unwrap_or_default();
        let tops = step::feed(self, &mut scratch, branch, terminal);
        self.graph.scratch = Some(scratch);
        let tops = tops?;
        if !is_final {
            return Some(branch);
        }
        self.settle(first);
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

    /// Completes the vertices from `first` on. The first link of each leads to an older vertex.
    fn settle(&mut self, first: usize) {
        for index in first..self.graph.vertices.len() {
            let mut vertex = self.graph.vertices[index];
            let (mut count, mut sum) = (0, 0_u64);
            for link in self.graph.links_of(index) {
                let fingerprint;
                (vertex.is_single, vertex.depth, vertex.kept, fingerprint) =
                    match self.graph.links[link].below {
                        Place::Plain(it) => (true, it.depth + 1, it.depth, self.fingerprint(it)),
                        Place::Vertex(below) => {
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

    /// The one stack under `top` as a plain branch.
    fn collapse(&mut self, top: usize) -> Branch {
        let (mut place, mut path) = (Place::Vertex(top), Vec::new());
        let mut branch = loop {
            match place {
                Place::Plain(branch) => break branch,
                Place::Vertex(index) => match self.graph.vertices[index] {
                    Vertex { link: NO_LINK, .. } => break Branch::of(1),
                    vertex => {
                        path.push(vertex);
                        place = self.graph.links[vertex.link].below;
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
