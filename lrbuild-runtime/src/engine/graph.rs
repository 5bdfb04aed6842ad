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

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::{Branch, Engine, mix};
use crate::small_map::SmallMap;
use crate::tables::{ACCEPT, Action, Move, Shape, State, Terminal};

/// A parse fails if more readings than this are open at one token.
pub const MAX_BRANCHES: usize = 256;
/// Or if readings meet this often at one token, as they can in long ambiguous productions.
const MAX_MEETINGS: usize = MAX_BRANCHES * MAX_BRANCHES;

const NO_LINK: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Graph {
    vertices: Vec<Vertex>,
    links: Vec<Link>,
    /// The links that each reduction popped, from the last symbol to the first.
    popped: Vec<usize>,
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
    fn choices(&self, link: usize, choices: &mut Vec<Action>) {
        let mut pending = Vec::from([(link, false)]);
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

/// The vertices of one level.
#[derive(Default)]
struct Level {
    number: usize,
    /// The index of its first vertex. The others follow.
    first: usize,
    by_state: SmallMap<State, usize>,
    /// By the vertex and what lies below.
    links: BTreeMap<(usize, usize, usize), usize>,
    /// Those that stay within the level, each with its vertex.
    empty_links: Vec<(usize, usize)>,
}

/// One token's work on the graph.
struct Step<'a> {
    engine: &'a mut Engine,
    terminal: Terminal,
    level: Level,
    /// Vertices to reduce from, each with the vertex and link that the paths must take, if any.
    pending: Vec<(usize, Option<(usize, usize)>)>,
    meetings: usize,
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
        let mut step = Step {
            engine: self,
            terminal,
            level: Level {
                first,
                ..Level::default()
            },
            pending: Vec::new(),
            meetings: 0,
        };
        step.start(branch);
        while let Some((vertex, through)) = step.pending.pop() {
            step.reduce(vertex, through, false)?;
        }
        let reduced = step.level.first..step.engine.graph.vertices.len();
        let accepts = |&it: &usize| step.actions(it).any(|action| action == ACCEPT);
        let tops = match reduced.clone().find(accepts) {
            Some(vertex) => vertex..vertex + 1,
            None => step.shift(reduced)?,
        };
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
        for vertex in path.into_iter().rev() {
            if let Some(choices) = &mut self.choices {
                self.graph.choices(vertex.link, choices);
            }
            branch = self.push(branch, vertex.state);
        }
        branch
    }
}

impl Step<'_> {
    fn start(&mut self, branch: Branch) {
        if !branch.is_forked() {
            let (vertex, _) = self.vertex(self.engine.top(branch));
            // The start state has nothing below it.
            if branch.depth > 1 {
                let below = Place::Plain(self.engine.pop(branch, 1));
                self.add_link(vertex, Link::leaf(below, 0, false));
            }
            return self.pending.push((vertex, None));
        }
        self.level.number = self.engine.graph.vertices[branch.node].level;
        for old in branch.tops() {
            let (vertex, _) = self.vertex(self.engine.graph.vertices[old].state);
            let links = Vec::from_iter(self.engine.graph.links_of(old));
            for &link in links.iter().rev() {
                self.add_link(vertex, self.engine.graph.links[link].clone());
            }
            self.pending.push((vertex, None));
        }
    }

    fn actions(&self, vertex: usize) -> impl Iterator<Item = Action> + Clone + use<> {
        let state = self.engine.graph.vertices[vertex].state;
        self.engine.table.actions(state, self.terminal)
    }

    /// Makes the plain reductions of a vertex, or else the fused ones. None past the limit.
    fn reduce(
        &mut self,
        vertex: usize,
        through: Option<(usize, usize)>,
        fused: bool,
    ) -> Option<()> {
        let actions = self.actions(vertex);
        let is_choice = actions.clone().count() > 1;
        for action in actions {
            if let Move::Reduce(shape) = self.engine.table.decode(action)
                && shape.fused == fused
            {
                self.each_path(vertex, through, (action, is_choice), shape)?;
            }
        }
        Some(())
    }

    fn each_path(
        &mut self,
        vertex: usize,
        through: Option<(usize, usize)>,
        (action, is_choice): (Action, bool),
        shape: Shape,
    ) -> Option<()> {
        let pops = shape.pops as usize;
        // Each place, how many links led to it and the last of them, and what must still be passed.
        let mut open = Vec::from([(Place::Vertex(vertex), 0_usize, NO_LINK, through)]);
        let mut path = Vec::new();
        while let Some((place, length, link, through)) = open.pop() {
            self.engine.work += 1;
            path.truncate(length.saturating_sub(1));
            path.extend((length > 0).then_some(link));
            let graph = &self.engine.graph;
            let follow =
                |link: usize, through| (graph.links[link].below, length + 1, link, through);
            match (place, through) {
                (Place::Vertex(at), None) if length < pops => {
                    open.extend(graph.links_of(at).map(|it| follow(it, None)));
                }
                (Place::Vertex(at), Some((owner, required))) if length < pops => {
                    open.extend((at == owner).then(|| follow(required, None)));
                    let empty = self.level.empty_links.iter();
                    let empty = empty.filter(|it| it.0 == at && it.1 != required);
                    open.extend(empty.map(|it| follow(it.1, through)));
                }
                (_, Some(_)) => {}
                (_, None) => {
                    let below = match place {
                        Place::Plain(branch) => {
                            Place::Plain(self.engine.pop(branch, pops - length))
                        }
                        Place::Vertex(_) => place,
                    };
                    let graph = &mut self.engine.graph;
                    let split = match path.first().map(|&it| graph.links[it].below) {
                        Some(Place::Vertex(it)) => graph.vertices[it].level + 1,
                        _ => 0,
                    };
                    let popped = graph.popped.len()..graph.popped.len() + path.len();
                    graph.popped.extend_from_slice(&path);
                    let own_rank = u64::from(self.engine.table.rank_and_order(action).0);
                    let rank = path
                        .iter()
                        .fold(own_rank, |sum, &it| sum + graph.links[it].rank);
                    let state = match below {
                        Place::Plain(branch) => self.engine.top(branch),
                        Place::Vertex(it) => graph.vertices[it].state,
                    };
                    let link = Link {
                        popped,
                        split,
                        rank,
                        ..Link::leaf(below, action, is_choice)
                    };
                    self.link(
                        self.engine.table.goto(state, shape.rule),
                        link,
                        !shape.fused,
                    )?;
                }
            }
        }
        Some(())
    }

    /// Moves the vertices over the terminal, and gives those of the next level, if there are any.
    fn shift(&mut self, reduced: Range<usize>) -> Option<Range<usize>> {
        self.level = Level {
            number: self.level.number + 1,
            first: reduced.end,
            ..Level::default()
        };
        let mut branches = 0;
        for vertex in reduced {
            let actions = self.actions(vertex);
            let is_choice = actions.clone().count() > 1;
            for action in actions {
                match self.engine.table.decode(action) {
                    Move::Shift(state) => {
                        let below = Place::Vertex(vertex);
                        self.link(state, Link::leaf(below, action, is_choice), false)?;
                    }
                    Move::Reduce(Shape { fused: true, .. }) => {}
                    _ => continue,
                }
                branches += self.engine.graph.links_of(vertex).count();
            }
            self.reduce(vertex, None, true)?;
        }
        self.engine.is_overwhelmed |= branches > MAX_BRANCHES;
        let tops = self.level.first..self.engine.graph.vertices.len();
        (!tops.is_empty() && branches <= MAX_BRANCHES).then_some(tops)
    }

    /// The level's vertex for a state, and whether it is new.
    fn vertex(&mut self, state: State) -> (usize, bool) {
        let vertices = &mut self.engine.graph.vertices;
        let index = *self.level.by_state.get_or_insert(state, vertices.len());
        let is_new = index == vertices.len();
        vertices.extend(is_new.then_some(Vertex {
            state,
            link: NO_LINK,
            level: self.level.number,
            is_single: true,
            depth: 1,
            kept: 1,
            fingerprint: 0,
        }));
        (index, is_new)
    }

    /// With `reduces`, the reductions that the link makes possible are queued.
    fn link(&mut self, state: State, link: Link, reduces: bool) -> Option<()> {
        let (vertex, is_new) = self.vertex(state);
        if let Some(&rival) = self.level.links.get(&key(vertex, link.below)) {
            // Of two readings by one production, the one that groups to the left wins.
            let table = self.engine.table;
            let merit = |it: &Link| {
                (
                    it.rank,
                    Reverse(table.rank_and_order(it.action).1),
                    it.split,
                )
            };
            let rival = &mut self.engine.graph.links[rival];
            if merit(&link) > merit(rival) {
                *rival = Link {
                    next: rival.next,
                    ..link
                };
            }
            self.meetings += 1;
            self.engine.is_overwhelmed |= self.meetings > MAX_MEETINGS;
            return (self.meetings <= MAX_MEETINGS).then_some(());
        }
        let through = Some((vertex, self.add_link(vertex, link)));
        if reduces && is_new {
            self.pending.push((vertex, None));
        } else if reduces {
            // Other vertices reach the new link only over empty ones.
            self.pending.push((vertex, through));
            let others = self.level.empty_links.iter().filter(|it| it.0 != vertex);
            self.pending.extend(others.map(|it| (it.0, through)));
        }
        Some(())
    }

    fn add_link(&mut self, vertex: usize, link: Link) -> usize {
        let graph = &mut self.engine.graph;
        let index = graph.links.len();
        self.level.links.insert(key(vertex, link.below), index);
        if matches!(link.below, Place::Vertex(below) if below >= self.level.first) {
            self.level.empty_links.push((vertex, index));
        }
        let next = core::mem::replace(&mut graph.vertices[vertex].link, index);
        graph.links.push(Link { next, ..link });
        index
    }
}

/// All plain places lie on one stack, so their depth tells them apart.
fn key(vertex: usize, below: Place) -> (usize, usize, usize) {
    match below {
        Place::Plain(branch) => (vertex, 0, branch.depth),
        Place::Vertex(index) => (vertex, 1, index),
    }
}
