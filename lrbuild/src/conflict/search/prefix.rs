//! Finds shortest inputs in a [`ReachGraph`]: from a start state to a cell, and from a stack to the
//! end of input.
//!
//! A [`Goal`] can require that reductions be *viable*: that the terminal can really follow them on
//! this stack, and is not just in a merged lookahead set. The search therefore runs backwards, from
//! the cell down the stack, and traces each lookahead to the state that supplies it.
//!
//! Take the LALR state after `c` in `S = a X d | a Y e | b X e | b Y d; X = c; Y = c`, on `d`:
//!
//! ```text
//! must be viable    prefix
//! X = c             a c
//! Y = c             b c
//! both              none
//! ```

use std::collections::{HashMap, HashSet};

use super::queue::Queue;
use super::reach::{EdgeId, NONE_BARRED, VertexId};
use super::{MAX_EXAMPLE_LEN, OutOfWork, ReachGraph};
use crate::automaton::{Flow, Inflow, Item, KernelIndex, StateId};
use crate::collections::{Id, IdSet};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId};

const MAX_STEPS: usize = 100_000;

/// The conditions on a stack that a search has to reach.
pub(in crate::conflict) struct Goal {
    /// One of these states is on top.
    pub states: Vec<StateId>,
    /// The lookahead.
    pub terminal: TerminalId,
    /// The terminal can really follow each of these reductions, given the whole stack.
    pub viable: Vec<ProductionId>,
    /// The stack ends in these symbols, listed top first, and this rule can begin in the state
    /// below them.
    pub ending: Option<(RuleId, Vec<Symbol>)>,
}

/// A stack, and an input that produces it.
pub(in crate::conflict) struct Prefix {
    /// An index into the grammar's entries.
    pub entry: usize,
    /// The stack, bottom first.
    pub states: Vec<StateId>,
    /// For each state but the first, the tokens that its symbol matches.
    pub phrases: Vec<Vec<TerminalId>>,
}

/// The conditions that the stack must still meet, from `vertex` downwards.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Conditions {
    vertex: VertexId,
    /// For each reduction not yet known to be viable, the kernel items that could make it so.
    open: Vec<IdSet<KernelIndex>>,
    /// How many symbols of [`Goal::ending`] have been matched, or `None` if nothing is left to
    /// check.
    matched: Option<usize>,
}

/// The edge by which the search came down the stack, and the index of the previous link.
type Link = Option<(EdgeId, usize)>;

impl Goal {
    pub fn new(states: Vec<StateId>, terminal: TerminalId) -> Self {
        Self {
            states,
            terminal,
            viable: Vec::new(),
            ending: None,
        }
    }

    /// Runs A* down the stack. Once every condition is met, the rest of the stack is the shortest
    /// path to that vertex. `Ok(None)` means that no such stack exists.
    pub fn search(&self, flow: &Flow, reach: &ReachGraph) -> Result<Option<Prefix>, OutOfWork> {
        let mut queue: Queue<(Conditions, u64, Link)> = Queue::new();
        let offer = |queue: &mut Queue<_>, conditions: Option<Conditions>, cost: u64, link| {
            if let Some(conditions) = conditions
                && let Some((distance, _)) = reach.vertices[conditions.vertex].shortest_path
            {
                queue.push(cost.saturating_add(distance), (conditions, cost, link));
            }
        };
        for &state in &self.states {
            for &vertex in reach
                .vertices_of(state)
                .iter()
                .filter(|&&it| reach.admits(it, self.terminal))
            {
                let inflows = self
                    .viable
                    .iter()
                    .map(|&it| flow.inflow(state, [Item::end(flow.grammar, it)]));
                let matched = self.ending.as_ref().map(|_| 0);
                offer(
                    &mut queue,
                    self.conditions(flow, reach, vertex, inflows, matched),
                    0,
                    None,
                );
            }
        }
        let (mut seen, mut links, mut steps) = (HashSet::new(), Vec::new(), 0);
        while let Some((total, (conditions, cost, link))) = queue.pop() {
            if total > MAX_EXAMPLE_LEN || steps > MAX_STEPS {
                return Err(OutOfWork);
            }
            if conditions.open.is_empty() && conditions.matched.is_none() {
                return Ok(Some(prefix(reach, conditions.vertex, link, &links)));
            }
            if !seen.insert(conditions.clone()) {
                continue;
            }
            links.push(link);
            let vertex = &reach.vertices[conditions.vertex];
            steps += vertex.incoming.len();
            for &id in &vertex.incoming {
                let edge = reach.edges[id];
                let below = reach.vertices[edge.from].state;
                let inflows = conditions
                    .open
                    .iter()
                    .map(|items| flow.trace(below, vertex.state, items));
                let next = self.conditions(
                    flow,
                    reach,
                    edge.from,
                    inflows,
                    conditions.matched.map(|it| it + 1),
                );
                offer(
                    &mut queue,
                    next,
                    cost.saturating_add(edge.cost),
                    Some((id, links.len() - 1)),
                );
            }
        }
        if reach.is_complete {
            Ok(None)
        } else {
            Err(OutOfWork)
        }
    }

    /// Returns the conditions that remain at `vertex`, or `None` if no stack below it can meet
    /// them.
    fn conditions(
        &self,
        flow: &Flow,
        reach: &ReachGraph,
        vertex: VertexId,
        inflows: impl Iterator<Item = Inflow>,
        mut matched: Option<usize>,
    ) -> Option<Conditions> {
        let state = &reach.automaton.states[reach.vertices[vertex].state];
        if let (Some((rule, symbols)), Some(count)) = (&self.ending, matched) {
            let fits = match symbols.get(count) {
                Some(&symbol) => state.symbol == Some(symbol),
                None => {
                    state.goto(*rule).is_some()
                        || state.symbol.is_none() && state.kernel[0].rule(flow.grammar) == *rule
                }
            };
            fits.then_some(())?;
            matched = (count < symbols.len()).then_some(count);
        }
        let open = inflows.filter(|it| !it.always.contains(self.terminal));
        let open: Vec<_> = open.map(|it| it.kernel_items).collect();
        (!open.iter().any(IdSet::is_empty)).then_some(Conditions {
            vertex,
            open,
            matched,
        })
    }
}

fn prefix(reach: &ReachGraph, mut vertex: VertexId, mut link: Link, links: &[Link]) -> Prefix {
    let mut edges = Vec::new();
    while let Some((_, Some(edge))) = reach.vertices[vertex].shortest_path {
        edges.push(edge);
        vertex = reach.edges[edge].from;
    }
    edges.reverse();
    while let Some((edge, earlier)) = link {
        edges.push(edge);
        link = links[earlier];
    }
    let vertices = std::iter::once(vertex).chain(edges.iter().map(|&it| reach.edges[it].to));
    Prefix {
        entry: reach.vertices[vertex].state.index(),
        states: vertices.map(|it| reach.vertices[it].state).collect(),
        phrases: edges
            .iter()
            .map(|&it| reach.tokens(Some(it), None))
            .collect(),
    }
}

/// Returns the fewest tokens after which the parser accepts, given its stack just after a shift.
pub(in crate::conflict) fn complete(
    reach: &mut ReachGraph,
    stack: &[StateId],
) -> Option<Vec<TerminalId>> {
    let states = &reach.automaton.states;
    let mut queue = Queue::new();
    let mut came_by = HashMap::new();
    let height = stack.len() - 1;
    queue.push(
        0,
        ((height, reach.vertex(stack[height], NONE_BARRED)), None),
    );
    while let Some((cost, (mut position, link))) = queue.pop() {
        if came_by.contains_key(&position) || cost > MAX_EXAMPLE_LEN {
            continue;
        }
        came_by.insert(position, link);
        let (height, vertex) = position;
        if states[reach.vertices[vertex].state].accepts && reach.admits(vertex, TerminalId::END) {
            let mut parts = Vec::new();
            while let Some((earlier, exit)) = came_by[&position] {
                parts.push(reach.tokens(None, Some(exit)));
                position = earlier;
            }
            return Some(parts.into_iter().rev().flatten().collect());
        }
        reach.saturate();
        for id in reach.vertices[vertex].exits.clone() {
            let exit = reach.exits[id];
            let base = height - exit.depth;
            let next = reach.vertex(states[stack[base]].goto(exit.rule)?, exit.barred);
            queue.push(
                cost.saturating_add(exit.cost),
                ((base + 1, next), Some((position, id))),
            );
        }
    }
    None
}
