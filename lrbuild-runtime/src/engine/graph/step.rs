//! One GLR step: makes all the reductions that a lookahead allows, and then all the shifts.
//!
//! The vertices between two tokens form a *level*. The step starts a level with a copy of the
//! branch's top vertices. A reduction follows every path as long as its production, and links the
//! goto state's vertex to the end of that path. A new link on an existing vertex opens new paths,
//! so reductions are redone for just the paths through that link. The shifts make the next level.
//!
//! With `E = { E "+" E, "x" }` as a fork, the end of `x + x + x` reduces to `E` over the start
//! state in two ways. Both give the same link, so they *merge*. Ranks and alternatives are equal,
//! so the link keeps `(x + x) + x`, which groups to the left.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::{Link, NO_LINK, Target, Vertex};
use crate::engine::{Branch, Engine};
use crate::small_map::SmallMap;
use crate::tables::{ACCEPT, Action, END, FIRST_REDUCTION, Move, Shape, State, Terminal};

/// A parse fails if more readings than this are open at one token.
const MAX_READINGS: usize = 256;
/// A parse also fails if readings merge more often than this at one token, as they can in long
/// ambiguous productions.
const MAX_MERGES: usize = MAX_READINGS * MAX_READINGS;

/// The vertices of one level.
#[derive(Default)]
struct Level {
    number: usize,
    /// The index of its first vertex. The others follow.
    first: usize,
    by_state: SmallMap<State, usize>,
    /// Finds a link by its [`key`]. The newest link of each vertex, usually its only one, is left
    /// out.
    links: BTreeMap<(usize, usize, usize), usize>,
    /// The links that stay within the level, and so cover no input, as `(vertex, link)`.
    empty_links: Vec<(usize, usize)>,
}

impl Level {
    fn restart(&mut self, number: usize, first: usize) {
        (self.number, self.first) = (number, first);
        self.by_state.pop_while(|_| true);
        self.links.clear();
        self.empty_links.clear();
    }
}

/// A vertex and one of its links. If set, only the paths through that link are reduced.
type RequiredLink = Option<(usize, usize)>;

/// The buffers of a step. The engine keeps them, so that a step need not allocate them again.
#[derive(Default)]
pub(in crate::engine) struct Scratch {
    level: Level,
    /// Vertices to reduce from.
    pending: Vec<(usize, RequiredLink)>,
    /// The stack of the search for paths: a target, the length of the path to it, that path's last
    /// link, and the link that the path has yet to take.
    open: Vec<(Target, usize, usize, RequiredLink)>,
    path: Vec<usize>,
}

struct Step<'a> {
    engine: &'a mut Engine,
    terminal: Terminal,
    level: &'a mut Level,
    pending: &'a mut Vec<(usize, RequiredLink)>,
    open: &'a mut Vec<(Target, usize, usize, RequiredLink)>,
    path: &'a mut Vec<usize>,
    merges: usize,
}

/// Runs one step, and returns the top vertices after `terminal`, or `None` if no reading survives.
pub(super) fn feed(
    engine: &mut Engine,
    scratch: &mut Scratch,
    branch: Branch,
    terminal: Terminal,
) -> Option<Range<usize>> {
    let Scratch {
        level,
        pending,
        open,
        path,
    } = scratch;
    level.restart(0, engine.graph.vertices.len());
    pending.clear();
    let mut step = Step {
        engine,
        terminal,
        level,
        pending,
        open,
        path,
        merges: 0,
    };
    step.start(branch);
    while let Some((vertex, through)) = step.pending.pop() {
        step.reduce(vertex, through, false)?;
    }
    let reduced = step.level.first..step.engine.graph.vertices.len();
    let accepts = |&it: &usize| terminal == END && step.actions(it).any(|action| action == ACCEPT);
    Some(match reduced.clone().find(accepts) {
        Some(vertex) => {
            step.engine
                .record_taking_state(step.engine.graph.vertices[vertex].state);
            vertex..vertex + 1
        }
        None => step.shift(reduced)?,
    })
}

impl Step<'_> {
    fn start(&mut self, branch: Branch) {
        if !branch.is_forked() {
            let (vertex, _) = self.vertex(self.engine.top(branch));
            // The start state has nothing below it.
            if branch.depth > 1 {
                let below = Target::Plain(self.engine.pop(branch, 1));
                self.add_link(vertex, Link::leaf(below, 0, false));
            }
            return self.pending.push((vertex, None));
        }
        self.level.number = self.engine.graph.vertices[branch.node].level;
        for old in branch.tops() {
            let (vertex, _) = self.vertex(self.engine.graph.vertices[old].state);
            self.path.clear();
            self.path.extend(self.engine.graph.links_of(old));
            while let Some(link) = self.path.pop() {
                self.add_link(vertex, self.engine.graph.links[link].clone());
            }
            self.pending.push((vertex, None));
        }
    }

    fn actions(&self, vertex: usize) -> impl ExactSizeIterator<Item = Action> + use<> {
        let state = self.engine.graph.vertices[vertex].state;
        self.engine.table.actions(state, self.terminal)
    }

    /// Makes the plain reductions of a vertex, or with `fused` the fused ones. Returns `None` if
    /// that exceeds [`MAX_MERGES`].
    fn reduce(
        &mut self,
        vertex: usize,
        through: Option<(usize, usize)>,
        fused: bool,
    ) -> Option<()> {
        let actions = self.actions(vertex);
        let is_choice = actions.len() > 1;
        for action in actions {
            if let Move::Reduce(shape) = self.engine.table.decode(action)
                && shape.fused == fused
            {
                self.reduce_paths(vertex, through, (action, is_choice), shape)?;
            }
        }
        Some(())
    }

    /// Makes one reduction along each path of `shape.pops` links down from `vertex`.
    fn reduce_paths(
        &mut self,
        vertex: usize,
        through: Option<(usize, usize)>,
        (action, is_choice): (Action, bool),
        shape: Shape,
    ) -> Option<()> {
        let pops = shape.pops as usize;
        self.open.clear();
        self.open
            .push((Target::Vertex(vertex), 0, NO_LINK, through));
        while let Some((target, length, link, through)) = self.open.pop() {
            self.engine.work += 1;
            self.path.truncate(length.saturating_sub(1));
            self.path.extend((length > 0).then_some(link));
            let graph = &self.engine.graph;
            let follow =
                |link: usize, through| (graph.links[link].below, length + 1, link, through);
            match (target, through) {
                (Target::Vertex(at), None) if length < pops => {
                    self.open
                        .extend(graph.links_of(at).map(|it| follow(it, None)));
                }
                (Target::Vertex(at), Some((owner, required))) if length < pops => {
                    self.open
                        .extend((at == owner).then(|| follow(required, None)));
                    let empty = self.level.empty_links.iter();
                    let empty = empty.filter(|it| it.0 == at && it.1 != required);
                    self.open.extend(empty.map(|it| follow(it.1, through)));
                }
                (_, Some(_)) => {}
                (_, None) => {
                    let below = match target {
                        Target::Plain(branch) => {
                            Target::Plain(self.engine.pop(branch, pops - length))
                        }
                        Target::Vertex(_) => target,
                    };
                    let graph = &mut self.engine.graph;
                    let split = match self.path.first().map(|&it| graph.links[it].below) {
                        Some(Target::Vertex(it)) => graph.vertices[it].level + 1,
                        _ => 0,
                    };
                    let popped = graph.popped.len()..graph.popped.len() + self.path.len();
                    graph.popped.extend_from_slice(self.path);
                    let own_rank = u64::from(self.engine.table.rank_and_order(action).0);
                    let rank = self
                        .path
                        .iter()
                        .fold(own_rank, |sum, &it| sum + graph.links[it].rank);
                    let state = match below {
                        Target::Plain(branch) => self.engine.top(branch),
                        Target::Vertex(it) => graph.vertices[it].state,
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

    /// Shifts the terminal from each vertex, and returns the vertices of the next level, if any.
    fn shift(&mut self, reduced: Range<usize>) -> Option<Range<usize>> {
        self.level.restart(self.level.number + 1, reduced.end);
        let mut readings = 0;
        for vertex in reduced {
            let actions = self.actions(vertex);
            let is_choice = actions.len() > 1;
            for action in actions {
                match self.engine.table.decode(action) {
                    Move::Shift(state) => {
                        let below = Target::Vertex(vertex);
                        self.link(state, Link::leaf(below, action, is_choice), false)?;
                    }
                    Move::Reduce(Shape { fused: true, .. }) => {}
                    _ => continue,
                }
                self.engine
                    .record_taking_state(self.engine.graph.vertices[vertex].state);
                readings += self.engine.graph.links_of(vertex).count();
            }
            if self.engine.table.first_plain > FIRST_REDUCTION {
                self.reduce(vertex, None, true)?;
            }
        }
        self.engine.has_too_many_readings |= readings > MAX_READINGS;
        let tops = self.level.first..self.engine.graph.vertices.len();
        (!tops.is_empty() && readings <= MAX_READINGS).then_some(tops)
    }

    /// Returns the level's vertex for a state, and whether it had to be created.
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

    /// Adds a link to the vertex of `state`, or merges it with an existing link to the same target.
    /// With `reduces`, it queues the reductions that a new link makes possible.
    fn link(&mut self, state: State, link: Link, reduces: bool) -> Option<()> {
        let (vertex, is_new) = self.vertex(state);
        let (graph, wanted) = (&self.engine.graph, key(vertex, link.below));
        let newest = graph
            .links_of(vertex)
            .next()
            .filter(|&it| key(vertex, graph.links[it].below) == wanted);
        if let Some(existing) = newest.or_else(|| self.level.links.get(&wanted).copied()) {
            // Of two readings by one production, the one that groups to the left wins.
            let table = self.engine.table;
            let priority = |it: &Link| {
                (
                    it.rank,
                    Reverse(table.rank_and_order(it.action).1),
                    it.split,
                )
            };
            let existing = &mut self.engine.graph.links[existing];
            if priority(&link) > priority(existing) {
                *existing = Link {
                    next: existing.next,
                    ..link
                };
            }
            self.merges += 1;
            self.engine.has_too_many_readings |= self.merges > MAX_MERGES;
            return (self.merges <= MAX_MERGES).then_some(());
        }
        let through = Some((vertex, self.add_link(vertex, link)));
        if reduces && is_new {
            self.pending.push((vertex, None));
        } else if reduces {
            // Other vertices can reach the new link only over empty links.
            self.pending.push((vertex, through));
            let others = self.level.empty_links.iter().filter(|it| it.0 != vertex);
            self.pending.extend(others.map(|it| (it.0, through)));
        }
        Some(())
    }

    fn add_link(&mut self, vertex: usize, link: Link) -> usize {
        let graph = &mut self.engine.graph;
        let index = graph.links.len();
        if let Some(older) = graph.links_of(vertex).next() {
            self.level
                .links
                .insert(key(vertex, graph.links[older].below), older);
        }
        if matches!(link.below, Target::Vertex(below) if below >= self.level.first) {
            self.level.empty_links.push((vertex, index));
        }
        let next = core::mem::replace(&mut graph.vertices[vertex].link, index);
        graph.links.push(Link { next, ..link });
        index
    }
}

/// Identifies a link by its vertex and its target. All plain targets are prefixes of one stack, so
/// their depth tells them apart.
fn key(vertex: usize, below: Target) -> (usize, usize, usize) {
    match below {
        Target::Plain(branch) => (vertex, 0, branch.depth),
        Target::Vertex(index) => (vertex, 1, index),
    }
}
