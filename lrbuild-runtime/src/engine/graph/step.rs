//! One token's work on the graph: all reductions that it allows, and then all shifts.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::{Link, NO_LINK, Place, Vertex};
use crate::engine::{Branch, Engine};
use crate::small_map::SmallMap;
use crate::tables::{ACCEPT, Action, END, FIRST_REDUCTION, Move, Shape, State, Terminal};

/// A parse fails if more readings than this are open at one token.
const MAX_BRANCHES: usize = 256;
/// Or if readings meet this often at one token, as they can in long ambiguous productions.
const MAX_MEETINGS: usize = MAX_BRANCHES * MAX_BRANCHES;

/// The vertices of one level.
#[derive(Default)]
struct Level {
    number: usize,
    /// The index of its first vertex. The others follow.
    first: usize,
    by_state: SmallMap<State, usize>,
    /// By the vertex and what lies below. The newest link of a vertex, mostly its only one, is not here.
    links: BTreeMap<(usize, usize, usize), usize>,
    /// Those that stay within the level, each with its vertex.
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

/// A vertex and one of its links, which a path has to take.
type Through = Option<(usize, usize)>;

/// What a step works in. The engine keeps it, so that a step allocates nothing.
#[derive(Default)]
pub(in crate::engine) struct Scratch {
    level: Level,
    /// Vertices to reduce from.
    pending: Vec<(usize, Through)>,
    /// Each place, how many links led to it and the last of them, and what must still be passed.
    open: Vec<(Place, usize, usize, Through)>,
    path: Vec<usize>,
}

struct Step<'a> {
    engine: &'a mut Engine,
    terminal: Terminal,
    level: &'a mut Level,
    pending: &'a mut Vec<(usize, Through)>,
    open: &'a mut Vec<(Place, usize, usize, Through)>,
    path: &'a mut Vec<usize>,
    meetings: usize,
}

/// Gives the vertices that take `terminal`, if there are any.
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
        meetings: 0,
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
                .note_taker(step.engine.graph.vertices[vertex].state);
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
                let below = Place::Plain(self.engine.pop(branch, 1));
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

    /// Makes the plain reductions of a vertex, or else the fused ones. None past the limit.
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
        self.open.clear();
        self.open.push((Place::Vertex(vertex), 0, NO_LINK, through));
        while let Some((place, length, link, through)) = self.open.pop() {
            self.engine.work += 1;
            self.path.truncate(length.saturating_sub(1));
            self.path.extend((length > 0).then_some(link));
            let graph = &self.engine.graph;
            let follow =
                |link: usize, through| (graph.links[link].below, length + 1, link, through);
            match (place, through) {
                (Place::Vertex(at), None) if length < pops => {
                    self.open
                        .extend(graph.links_of(at).map(|it| follow(it, None)));
                }
                (Place::Vertex(at), Some((owner, required))) if length < pops => {
                    self.open
                        .extend((at == owner).then(|| follow(required, None)));
                    let empty = self.level.empty_links.iter();
                    let empty = empty.filter(|it| it.0 == at && it.1 != required);
                    self.open.extend(empty.map(|it| follow(it.1, through)));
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
                    let split = match self.path.first().map(|&it| graph.links[it].below) {
                        Some(Place::Vertex(it)) => graph.vertices[it].level + 1,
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
        self.level.restart(self.level.number + 1, reduced.end);
        let mut branches = 0;
        for vertex in reduced {
            let actions = self.actions(vertex);
            let is_choice = actions.len() > 1;
            for action in actions {
                match self.engine.table.decode(action) {
                    Move::Shift(state) => {
                        let below = Place::Vertex(vertex);
                        self.link(state, Link::leaf(below, action, is_choice), false)?;
                    }
                    Move::Reduce(Shape { fused: true, .. }) => {}
                    _ => continue,
                }
                self.engine
                    .note_taker(self.engine.graph.vertices[vertex].state);
                branches += self.engine.graph.links_of(vertex).count();
            }
            if self.engine.table.first_plain > FIRST_REDUCTION {
                self.reduce(vertex, None, true)?;
            }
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
        let (graph, wanted) = (&self.engine.graph, key(vertex, link.below));
        let newest = graph
            .links_of(vertex)
            .next()
            .filter(|&it| key(vertex, graph.links[it].below) == wanted);
        if let Some(rival) = newest.or_else(|| self.level.links.get(&wanted).copied()) {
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
        if let Some(older) = graph.links_of(vertex).next() {
            self.level
                .links
                .insert(key(vertex, graph.links[older].below), older);
        }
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
