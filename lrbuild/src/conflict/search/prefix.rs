//! Shortest inputs from a [`Reach`]: up to a cell, and from a stack to the end.

use std::collections::{HashMap, HashSet};

use super::queue::Queue;
use super::reach::{EdgeId, NOTHING, SpotId};
use super::{MAX_EXAMPLE_LEN, OutOfWork, Reach};
use crate::automaton::{Flow, Inflow, Item, KernelIndex, StateId};
use crate::collections::{Id, IdSet};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId};

const MAX_STEPS: usize = 100_000;

/// A stack to be reached.
pub(in crate::conflict) struct Goal {
    /// One of these is on top.
    pub states: Vec<StateId>,
    /// This comes next.
    pub terminal: TerminalId,
    /// After each of these reductions the terminal can truly follow, given the whole stack.
    pub viable: Vec<ProductionId>,
    /// The stack ends in these symbols, top first, and this rule can begin where they do.
    pub ending: Option<(RuleId, Vec<Symbol>)>,
}

pub(in crate::conflict) struct Prefix {
    /// An index into the grammar's entries.
    pub entry: usize,
    /// The stack, bottom first.
    pub states: Vec<StateId>,
    /// The tokens of each state but the first.
    pub phrases: Vec<Vec<TerminalId>>,
}

/// What is still asked of the stack from `spot` down.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Demand {
    spot: SpotId,
    /// For each reduction not yet known to be viable, the kernel items that could make it so.
    open: Vec<IdSet<KernelIndex>>,
    /// How many symbols of the ending lie above, until all of it has been checked.
    matched: Option<usize>,
}

/// The edge by which a search came down, and the index of the link before that.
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

    /// A* down the stack. Once nothing more is asked, the rest is the spot's shortest approach.
    pub fn search(&self, flow: &Flow, reach: &Reach) -> Result<Option<Prefix>, OutOfWork> {
        let mut queue: Queue<(Demand, u64, Link)> = Queue::new();
        let offer = |queue: &mut Queue<_>, demand: Option<Demand>, cost: u64, link| {
            if let Some(demand) = demand
                && let Some((distance, _)) = reach.spots[demand.spot].approach
            {
                queue.push(cost.saturating_add(distance), (demand, cost, link));
            }
        };
        for &state in &self.states {
            for &spot in reach
                .spots_of(state)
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
                    self.demand(flow, reach, spot, inflows, matched),
                    0,
                    None,
                );
            }
        }
        let (mut seen, mut links, mut steps) = (HashSet::new(), Vec::new(), 0);
        while let Some((total, (demand, cost, link))) = queue.pop() {
            if total > MAX_EXAMPLE_LEN || steps > MAX_STEPS {
                return Err(OutOfWork);
            }
            if demand.open.is_empty() && demand.matched.is_none() {
                return Ok(Some(prefix(reach, demand.spot, link, &links)));
            }
            if !seen.insert(demand.clone()) {
                continue;
            }
            links.push(link);
            let spot = &reach.spots[demand.spot];
            steps += spot.incoming.len();
            for &id in &spot.incoming {
                let edge = reach.edges[id];
                let below = reach.spots[edge.from].state;
                let inflows = demand
                    .open
                    .iter()
                    .map(|items| flow.trace(below, spot.state, items));
                let next = self.demand(
                    flow,
                    reach,
                    edge.from,
                    inflows,
                    demand.matched.map(|it| it + 1),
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

    /// Gives nothing if no stack under `spot` could meet the goal.
    fn demand(
        &self,
        flow: &Flow,
        reach: &Reach,
        spot: SpotId,
        inflows: impl Iterator<Item = Inflow>,
        mut matched: Option<usize>,
    ) -> Option<Demand> {
        let state = &reach.automaton.states[reach.spots[spot].state];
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
        (!open.iter().any(IdSet::is_empty)).then_some(Demand {
            spot,
            open,
            matched,
        })
    }
}

fn prefix(reach: &Reach, mut spot: SpotId, mut link: Link, links: &[Link]) -> Prefix {
    let mut edges = Vec::new();
    while let Some((_, Some(edge))) = reach.spots[spot].approach {
        edges.push(edge);
        spot = reach.edges[edge].from;
    }
    edges.reverse();
    while let Some((edge, earlier)) = link {
        edges.push(edge);
        link = links[earlier];
    }
    let spots = std::iter::once(spot).chain(edges.iter().map(|&it| reach.edges[it].to));
    Prefix {
        entry: reach.spots[spot].state.index(),
        states: spots.map(|it| reach.spots[it].state).collect(),
        phrases: edges
            .iter()
            .map(|&it| reach.tokens(Some(it), None))
            .collect(),
    }
}

/// The fewest tokens after which the parser accepts, if it has just shifted and has this stack.
pub(in crate::conflict) fn complete(
    reach: &mut Reach,
    stack: &[StateId],
) -> Option<Vec<TerminalId>> {
    let states = &reach.automaton.states;
    let mut queue = Queue::new();
    let mut came_by = HashMap::new();
    let height = stack.len() - 1;
    queue.push(0, ((height, reach.spot(stack[height], NOTHING)), None));
    while let Some((cost, (mut place, link))) = queue.pop() {
        if came_by.contains_key(&place) || cost > MAX_EXAMPLE_LEN {
            continue;
        }
        came_by.insert(place, link);
        let (height, spot) = place;
        if states[reach.spots[spot].state].accepts && reach.admits(spot, TerminalId::END) {
            let mut parts = Vec::new();
            while let Some((earlier, exit)) = came_by[&place] {
                parts.push(reach.tokens(None, Some(exit)));
                place = earlier;
            }
            return Some(parts.into_iter().rev().flatten().collect());
        }
        reach.saturate();
        for id in reach.spots[spot].exits.clone() {
            let exit = reach.exits[id];
            let base = height - exit.depth;
            let next = reach.spot(states[stack[base]].goto(exit.rule)?, exit.barred);
            queue.push(
                cost.saturating_add(exit.cost),
                ((base + 1, next), Some((place, id))),
            );
        }
    }
    None
}
