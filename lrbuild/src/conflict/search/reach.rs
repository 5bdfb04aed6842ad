//! A graph of the stacks that the parser can reach, with the cheapest input for each edge.
//!
//! Once conflict resolution has removed moves, some paths of the automaton are taken by no input.
//! In particular, if a reduction lost a terminal, that terminal is *barred*: it cannot come next
//! after the reduction. So a [`Vertex`] is a state together with its barred terminals. With
//! `right "^"` and `E = E "^" E | "n"`, the state after the first `E` has two vertices:
//!
//! ```text
//! reached by reducing    barred     can shift "^"
//! E = "n"                nothing    yes
//! E = E "^" E            "^"        no, as that reduction lost "^" to the shift
//! ```
//!
//! An [`Edge`] pushes one vertex on another. An [`Exit`] summarises a run of the parser from a
//! vertex up to a reduction that pops or uncovers it. Exits are passed back along edges, and one
//! that uncovers its vertex creates the edge for a goto. They are processed cheapest first, by
//! Knuth's generalisation of Dijkstra's algorithm.
//!
//! The lookahead sets themselves can be ignored: a terminal that is eventually shifted is in the
//! set of every reduction before it, unless it was overruled there.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::SearchContext;
use super::queue::Queue;
use crate::automaton::{Automaton, StateId};
use crate::collections::{Id, IdVec, define_id};
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId, TerminalSet};

/// For comparison, PostgreSQL's grammar takes about a million steps.
const MAX_STEPS: usize = 8_000_000;

define_id!(VertexId);
define_id!(EdgeId);
define_id!(ExitId);
define_id! {
    /// An interned set of barred terminals.
    BarredId
}

pub(super) const NONE_BARRED: BarredId = BarredId(0);

/// Which moves of a contested cell the parser may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::conflict) enum AllowedMoves {
    Winning,
    All,
}

pub(in crate::conflict) struct ReachGraph<'a> {
    pub(super) automaton: &'a Automaton,
    grammar: &'a Grammar,
    pub moves: AllowedMoves,
    /// False if [`MAX_STEPS`] was reached. The graph is then still sound, but lacks some vertices.
    pub is_complete: bool,
    pub(super) vertices: IdVec<VertexId, Vertex>,
    pub(super) edges: IdVec<EdgeId, Edge>,
    pub(super) exits: IdVec<ExitId, Exit>,
    by_state: IdVec<StateId, Vec<VertexId>>,
    /// Each state's vertex with nothing barred. The next field holds the other vertices.
    unbarred_vertices: IdVec<StateId, Option<VertexId>>,
    barred_vertices: HashMap<(StateId, BarredId), VertexId>,
    sets: IndexSet<TerminalSet>,
    shift_costs: IdVec<TerminalId, u64>,
    /// The index of the first vertex whose own shifts and reductions have not been added yet.
    unexplored: usize,
    queue: Queue<Exit>,
    steps: usize,
}

pub(super) struct Vertex {
    pub state: StateId,
    barred: BarredId,
    pub incoming: Vec<EdgeId>,
    outgoing: Vec<EdgeId>,
    /// The exits that pop this vertex. An exit of depth 0 becomes an edge instead.
    pub exits: Vec<ExitId>,
    /// One for each goto, and then for each kernel item.
    summaries: Vec<ExitSummary>,
    /// The cost of the shortest path from a start state, and the last edge of that path.
    pub shortest_path: Option<(u64, Option<EdgeId>)>,
}

/// The parser pushes `to` on `from`, either by a shift or by the goto after an exit of depth 0.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: VertexId,
    pub to: VertexId,
    pub cost: u64,
    exit: Option<ExitId>,
}

/// With `vertex` on top, some input leads to a reduction to `rule` that pops `depth` states,
/// counting from `vertex` downwards. At depth 0 it pops only what was pushed above `vertex`.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    vertex: VertexId,
    pub rule: RuleId,
    pub depth: usize,
    pub barred: BarredId,
    pub cost: u64,
    /// The first edge of the run and the exit from its target, or `None` if the reduction is
    /// immediate.
    via: Option<(EdgeId, ExitId)>,
}

/// A summary of one vertex's exits with the same rule and depth, used to discard redundant ones.
#[derive(Clone, Copy)]
struct ExitSummary {
    /// The terminals that every exit found so far bars. A costlier exit is kept only if it admits
    /// one of them.
    barred_by_all: Option<BarredId>,
    /// The cost of the cheapest exit that bars nothing, even if it is still in the queue.
    unbarred_cost: Option<u64>,
}

impl<'a> ReachGraph<'a> {
    pub fn new(context: &SearchContext<'a>, moves: AllowedMoves) -> Self {
        let SearchContext {
            grammar,
            automaton,
            shortest,
            ..
        } = context;
        let terminals = grammar.terminals.ids();
        let mut reach = Self {
            automaton,
            grammar,
            moves,
            is_complete: true,
            vertices: IdVec::new(),
            edges: IdVec::new(),
            exits: IdVec::new(),
            by_state: IdVec::filled(Vec::new(), automaton.states.len()),
            unbarred_vertices: IdVec::filled(None, automaton.states.len()),
            barred_vertices: HashMap::new(),
            sets: IndexSet::from([grammar.no_terminals()]),
            shift_costs: terminals
                .map(|it| shortest.cost(Symbol::Terminal(it)))
                .collect(),
            unexplored: 0,
            queue: Queue::new(),
            steps: 0,
        };
        let starts: Vec<_> = automaton
            .starts
            .iter()
            .map(|&it| reach.vertex(it, NONE_BARRED))
            .collect();
        reach.saturate();
        reach.find_shortest_paths(&starts);
        reach
    }

    pub fn vertices_of(&self, state: StateId) -> &[VertexId] {
        &self.by_state[state]
    }

    pub(super) fn admits(&self, vertex: VertexId, terminal: TerminalId) -> bool {
        !self.sets[self.vertices[vertex].barred.index()].contains(terminal)
    }

    /// The least cost of having `state` on top with `terminal` next.
    pub fn distance_to(&self, state: StateId, terminal: TerminalId) -> Option<u64> {
        let vertices = self
            .vertices_of(state)
            .iter()
            .filter(|&&it| self.admits(it, terminal));
        vertices
            .filter_map(|&it| Some(self.vertices[it].shortest_path?.0))
            .min()
    }

    /// The tokens that are read along `edge`, if any, and then through `exit`, if any.
    pub(super) fn tokens(&self, edge: Option<EdgeId>, exit: Option<ExitId>) -> Vec<TerminalId> {
        let mut tokens = Vec::new();
        let mut pending = vec![(edge, exit)];
        while let Some((edge, exit)) = pending.pop() {
            // Skip an exit that reads no tokens, as its tree can still be huge.
            let via = exit
                .map(|it| self.exits[it])
                .filter(|it| it.cost > 0)
                .and_then(|it| it.via);
            pending.extend(via.map(|(edge, exit)| (Some(edge), Some(exit))));
            let Some(Edge { to, exit, .. }) = edge.map(|it| self.edges[it]) else {
                continue;
            };
            match self.automaton.states[self.vertices[to].state].symbol {
                Some(Symbol::Terminal(terminal)) => tokens.push(terminal),
                _ => pending.push((None, exit)),
            }
        }
        tokens
    }

    /// Finds or creates a vertex. A new vertex has no exits until the next [`Self::saturate`].
    pub(super) fn vertex(&mut self, state: StateId, barred: BarredId) -> VertexId {
        let known = match barred {
            NONE_BARRED => self.unbarred_vertices[state],
            _ => self.barred_vertices.get(&(state, barred)).copied(),
        };
        if let Some(vertex) = known {
            return vertex;
        }
        let summaries =
            self.automaton.states[state].gotos.len() + self.automaton.states[state].kernel.len();
        let vertex = self.vertices.push(Vertex {
            state,
            barred,
            incoming: Vec::new(),
            outgoing: Vec::new(),
            exits: Vec::new(),
            summaries: vec![
                ExitSummary {
                    barred_by_all: None,
                    unbarred_cost: None
                };
                summaries
            ],
            shortest_path: None,
        });
        match barred {
            NONE_BARRED => self.unbarred_vertices[state] = Some(vertex),
            _ => _ = self.barred_vertices.insert((state, barred), vertex),
        }
        self.by_state[state].push(vertex);
        vertex
    }

    pub(super) fn saturate(&mut self) {
        while self.steps < MAX_STEPS {
            if self.unexplored < self.vertices.len() {
                self.unexplored += 1;
                self.explore(VertexId::new(self.unexplored - 1));
            } else if let Some((_, exit)) = self.queue.pop() {
                self.settle(exit);
            } else {
                return;
            }
        }
        self.is_complete = false;
    }

    fn explore(&mut self, vertex: VertexId) {
        let state = &self.automaton.states[self.vertices[vertex].state];
        let barred = self.sets[self.vertices[vertex].barred.index()].clone();
        let overruled = if self.moves == AllowedMoves::Winning {
            &[]
        } else {
            state.overruled_shifts.as_slice()
        };
        for shifts in [&state.shifts, overruled] {
            for &(terminal, target) in shifts {
                if !barred.contains(terminal) {
                    let (to, cost) = (self.vertex(target, NONE_BARRED), self.shift_costs[terminal]);
                    self.add_edge(Edge {
                        from: vertex,
                        to,
                        cost,
                        exit: None,
                    });
                }
            }
        }
        for reduction in &state.reductions {
            let mut barred = barred.clone();
            if self.moves == AllowedMoves::Winning {
                reduction
                    .overruled
                    .iter()
                    .for_each(|&it| _ = barred.insert(it));
                if reduction.lookahead.iter().all(|it| barred.contains(it)) {
                    continue;
                }
            }
            let production = &self.grammar.productions[reduction.production];
            let (rule, depth) = (production.rule, production.symbols.len());
            let barred = BarredId::new(self.sets.insert_full(barred).0);
            self.offer(Exit {
                vertex,
                rule,
                depth,
                barred,
                cost: 0,
                via: None,
            });
        }
    }

    fn add_edge(&mut self, edge: Edge) {
        let id = self.edges.push(edge);
        self.steps += 1;
        self.vertices[edge.from].outgoing.push(id);
        self.vertices[edge.to].incoming.push(id);
        for index in 0..self.vertices[edge.to].exits.len() {
            self.join(id, self.vertices[edge.to].exits[index]);
        }
    }

    fn join(&mut self, edge: EdgeId, exit: ExitId) {
        let (Edge { from, cost, .. }, inner) = (self.edges[edge], self.exits[exit]);
        self.offer(Exit {
            vertex: from,
            depth: inner.depth - 1,
            cost: cost.saturating_add(inner.cost),
            via: Some((edge, exit)),
            ..inner
        });
    }

    fn offer(&mut self, exit: Exit) {
        self.steps += 1;
        let summary = self.summary(&exit);
        if matches!(summary.unbarred_cost, Some(cost) if cost <= exit.cost) {
            return;
        }
        if exit.barred == NONE_BARRED {
            summary.unbarred_cost = Some(exit.cost);
        }
        if summary.barred_by_all != Some(exit.barred) {
            self.queue.push(exit.cost, exit);
        }
    }

    fn summary(&mut self, exit: &Exit) -> &mut ExitSummary {
        let vertex = &mut self.vertices[exit.vertex];
        let state = &self.automaton.states[vertex.state];
        let index = if exit.depth == 0 {
            state.goto_index(exit.rule)
        } else {
            let mut kernel = state.kernel.iter();
            let index = kernel
                .position(|it| it.dot as usize == exit.depth && it.rule(self.grammar) == exit.rule);
            state.gotos.len() + index.expect("the production passes through the state")
        };
        &mut vertex.summaries[index]
    }

    fn settle(&mut self, exit: Exit) {
        let mut barred_by_all = exit.barred;
        if let Some(before) = self.summary(&exit).barred_by_all {
            let mut common = self.sets[before.index()].clone();
            common.intersect_with(&self.sets[exit.barred.index()]);
            if common == self.sets[before.index()] {
                return;
            }
            barred_by_all = BarredId::new(self.sets.insert_full(common).0);
        }
        self.summary(&exit).barred_by_all = Some(barred_by_all);
        let id = self.exits.push(exit);
        if exit.depth == 0 {
            let target = self.automaton.states[self.vertices[exit.vertex].state].goto(exit.rule);
            let to = self.vertex(target.expect("it began the production"), exit.barred);
            self.add_edge(Edge {
                from: exit.vertex,
                to,
                cost: exit.cost,
                exit: Some(id),
            });
        } else {
            self.vertices[exit.vertex].exits.push(id);
            for index in 0..self.vertices[exit.vertex].incoming.len() {
                self.join(self.vertices[exit.vertex].incoming[index], id);
            }
        }
    }

    fn find_shortest_paths(&mut self, starts: &[VertexId]) {
        let mut queue = Queue::new();
        for &start in starts {
            self.vertices[start].shortest_path = Some((0, None));
            queue.push(0, start);
        }
        while let Some((distance, vertex)) = queue.pop() {
            for id in std::mem::take(&mut self.vertices[vertex].outgoing) {
                let Edge { to, cost, .. } = self.edges[id];
                let distance = distance.saturating_add(cost);
                if !matches!(self.vertices[to].shortest_path, Some((known, _)) if known <= distance)
                {
                    self.vertices[to].shortest_path = Some((distance, Some(id)));
                    queue.push(distance, to);
                }
            }
        }
    }
}
