//! A summary of all that the parser can do, with the cheapest input for each thing.
//!
//! Once precedence has taken moves away, a path of the automaton need not be one that any input
//! takes. A reduction that lost some terminals bars them from coming next. So this is a graph of
//! *spots*, each a state with its barred terminals, built by Knuth's generalisation of Dijkstra's
//! algorithm. Lookahead sets can be ignored: a terminal that is shifted in the end is in all of
//! them, unless it was overruled.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::Survey;
use super::queue::Queue;
use crate::automaton::{Automaton, StateId};
use crate::collections::{Id, IdVec, define_id};
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId, TerminalSet};

/// PostgreSQL takes about a million.
const MAX_STEPS: usize = 8_000_000;

define_id!(SpotId);
define_id!(EdgeId);
define_id!(ExitId);
define_id! {
    /// An interned set of barred terminals.
    BarredId
}

pub(super) const NOTHING: BarredId = BarredId(0);

/// Which moves of a contested cell the parser may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::conflict) enum Moves {
    Winning,
    All,
}

pub(in crate::conflict) struct Reach<'a> {
    pub(super) automaton: &'a Automaton,
    grammar: &'a Grammar,
    pub moves: Moves,
    /// If not, all that is here is true, but some spots are missing.
    pub is_complete: bool,
    pub(super) spots: IdVec<SpotId, Spot>,
    pub(super) edges: IdVec<EdgeId, Edge>,
    pub(super) exits: IdVec<ExitId, Exit>,
    by_state: IdVec<StateId, Vec<SpotId>>,
    /// Each state's spot with nothing barred, and the others.
    open_spots: IdVec<StateId, Option<SpotId>>,
    barred_spots: HashMap<(StateId, BarredId), SpotId>,
    sets: IndexSet<TerminalSet>,
    shift_costs: IdVec<TerminalId, u64>,
    /// The spots from this one on have not had their own moves added.
    unexplored: usize,
    queue: Queue<Exit>,
    steps: usize,
}

pub(super) struct Spot {
    pub state: StateId,
    barred: BarredId,
    pub incoming: Vec<EdgeId>,
    outgoing: Vec<EdgeId>,
    /// Only those that pop this spot.
    pub exits: Vec<ExitId>,
    /// One for each goto, and then for each kernel item.
    records: Vec<Record>,
    /// The cost from a start, and the last edge on that way.
    pub approach: Option<(u64, Option<EdgeId>)>,
}

/// The parser pushes `to` on `from`, by a shift or else at the end of an exit of depth 0.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: SpotId,
    pub to: SpotId,
    pub cost: u64,
    exit: Option<ExitId>,
}

/// With `spot` on top, some input leads to a reduction that pops `depth` states from there down.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    spot: SpotId,
    pub rule: RuleId,
    pub depth: usize,
    pub barred: BarredId,
    pub cost: u64,
    /// The first push, and the exit from there, unless the reduction comes at once.
    via: Option<(EdgeId, ExitId)>,
}

/// What is known of the exits of one spot with one rule and depth.
#[derive(Clone, Copy)]
struct Record {
    /// The terminals that all the settled ones bar. A dearer exit has to admit one of them.
    barred_by_all: Option<BarredId>,
    /// The cost of the cheapest that bars nothing, settled or not.
    open_cost: Option<u64>,
}

impl<'a> Reach<'a> {
    pub fn new(survey: &Survey<'a>, moves: Moves) -> Self {
        let Survey {
            grammar,
            automaton,
            shortest,
            ..
        } = survey;
        let terminals = grammar.terminals.ids();
        let mut reach = Self {
            automaton,
            grammar,
            moves,
            is_complete: true,
            spots: IdVec::new(),
            edges: IdVec::new(),
            exits: IdVec::new(),
            by_state: IdVec::filled(Vec::new(), automaton.states.len()),
            open_spots: IdVec::filled(None, automaton.states.len()),
            barred_spots: HashMap::new(),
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
            .map(|&it| reach.spot(it, NOTHING))
            .collect();
        reach.saturate();
        reach.find_approaches(&starts);
        reach
    }

    pub fn spots_of(&self, state: StateId) -> &[SpotId] {
        &self.by_state[state]
    }

    pub(super) fn admits(&self, spot: SpotId, terminal: TerminalId) -> bool {
        !self.sets[self.spots[spot].barred.index()].contains(terminal)
    }

    /// The least cost of having `state` on top with `terminal` next.
    pub fn distance_to(&self, state: StateId, terminal: TerminalId) -> Option<u64> {
        let spots = self
            .spots_of(state)
            .iter()
            .filter(|&&it| self.admits(it, terminal));
        spots
            .filter_map(|&it| Some(self.spots[it].approach?.0))
            .min()
    }

    /// The tokens that are read along `edge`, if any, and then through `exit`, if any.
    pub(super) fn tokens(&self, edge: Option<EdgeId>, exit: Option<ExitId>) -> Vec<TerminalId> {
        let mut tokens = Vec::new();
        let mut pending = vec![(edge, exit)];
        while let Some((edge, exit)) = pending.pop() {
            // What matches nothing can still have a vast tree.
            let via = exit
                .map(|it| self.exits[it])
                .filter(|it| it.cost > 0)
                .and_then(|it| it.via);
            pending.extend(via.map(|(edge, exit)| (Some(edge), Some(exit))));
            let Some(Edge { to, exit, .. }) = edge.map(|it| self.edges[it]) else {
                continue;
            };
            match self.automaton.states[self.spots[to].state].symbol {
                Some(Symbol::Terminal(terminal)) => tokens.push(terminal),
                _ => pending.push((None, exit)),
            }
        }
        tokens
    }

    /// A new spot has no exits until the next [`Self::saturate`].
    pub(super) fn spot(&mut self, state: StateId, barred: BarredId) -> SpotId {
        let known = match barred {
            NOTHING => self.open_spots[state],
            _ => self.barred_spots.get(&(state, barred)).copied(),
        };
        if let Some(spot) = known {
            return spot;
        }
        let records =
            self.automaton.states[state].gotos.len() + self.automaton.states[state].kernel.len();
        let spot = self.spots.push(Spot {
            state,
            barred,
            incoming: Vec::new(),
            outgoing: Vec::new(),
            exits: Vec::new(),
            records: vec![
                Record {
                    barred_by_all: None,
                    open_cost: None
                };
                records
            ],
            approach: None,
        });
        match barred {
            NOTHING => self.open_spots[state] = Some(spot),
            _ => _ = self.barred_spots.insert((state, barred), spot),
        }
        self.by_state[state].push(spot);
        spot
    }

    pub(super) fn saturate(&mut self) {
        while self.steps < MAX_STEPS {
            if self.unexplored < self.spots.len() {
                self.unexplored += 1;
                self.explore(SpotId::new(self.unexplored - 1));
            } else if let Some((_, exit)) = self.queue.pop() {
                self.settle(exit);
            } else {
                return;
            }
        }
        self.is_complete = false;
    }

    fn explore(&mut self, spot: SpotId) {
        let state = &self.automaton.states[self.spots[spot].state];
        let barred = self.sets[self.spots[spot].barred.index()].clone();
        let overruled = if self.moves == Moves::Winning {
            &[]
        } else {
            state.overruled_shifts.as_slice()
        };
        for shifts in [&state.shifts, overruled] {
            for &(terminal, target) in shifts {
                if !barred.contains(terminal) {
                    let (to, cost) = (self.spot(target, NOTHING), self.shift_costs[terminal]);
                    self.add_edge(Edge {
                        from: spot,
                        to,
                        cost,
                        exit: None,
                    });
                }
            }
        }
        for reduction in &state.reductions {
            let mut barred = barred.clone();
            if self.moves == Moves::Winning {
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
                spot,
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
        self.spots[edge.from].outgoing.push(id);
        self.spots[edge.to].incoming.push(id);
        for index in 0..self.spots[edge.to].exits.len() {
            self.join(id, self.spots[edge.to].exits[index]);
        }
    }

    fn join(&mut self, edge: EdgeId, exit: ExitId) {
        let (Edge { from, cost, .. }, inner) = (self.edges[edge], self.exits[exit]);
        self.offer(Exit {
            spot: from,
            depth: inner.depth - 1,
            cost: cost.saturating_add(inner.cost),
            via: Some((edge, exit)),
            ..inner
        });
    }

    fn offer(&mut self, exit: Exit) {
        self.steps += 1;
        let record = self.record(&exit);
        if matches!(record.open_cost, Some(cost) if cost <= exit.cost) {
            return;
        }
        if exit.barred == NOTHING {
            record.open_cost = Some(exit.cost);
        }
        if record.barred_by_all != Some(exit.barred) {
            self.queue.push(exit.cost, exit);
        }
    }

    fn record(&mut self, exit: &Exit) -> &mut Record {
        let spot = &mut self.spots[exit.spot];
        let state = &self.automaton.states[spot.state];
        let index = if exit.depth == 0 {
            state.goto_index(exit.rule)
        } else {
            let mut kernel = state.kernel.iter();
            let index = kernel
                .position(|it| it.dot as usize == exit.depth && it.rule(self.grammar) == exit.rule);
            state.gotos.len() + index.expect("the production passes through the state")
        };
        &mut spot.records[index]
    }

    fn settle(&mut self, exit: Exit) {
        let mut barred_by_all = exit.barred;
        if let Some(before) = self.record(&exit).barred_by_all {
            let mut common = self.sets[before.index()].clone();
            common.intersect_with(&self.sets[exit.barred.index()]);
            if common == self.sets[before.index()] {
                return;
            }
            barred_by_all = BarredId::new(self.sets.insert_full(common).0);
        }
        self.record(&exit).barred_by_all = Some(barred_by_all);
        let id = self.exits.push(exit);
        if exit.depth == 0 {
            let target = self.automaton.states[self.spots[exit.spot].state].goto(exit.rule);
            let to = self.spot(target.expect("it began the production"), exit.barred);
            self.add_edge(Edge {
                from: exit.spot,
                to,
                cost: exit.cost,
                exit: Some(id),
            });
        } else {
            self.spots[exit.spot].exits.push(id);
            for index in 0..self.spots[exit.spot].incoming.len() {
                self.join(self.spots[exit.spot].incoming[index], id);
            }
        }
    }

    fn find_approaches(&mut self, starts: &[SpotId]) {
        let mut queue = Queue::new();
        for &start in starts {
            self.spots[start].approach = Some((0, None));
            queue.push(0, start);
        }
        while let Some((distance, spot)) = queue.pop() {
            for id in std::mem::take(&mut self.spots[spot].outgoing) {
                let Edge { to, cost, .. } = self.edges[id];
                let distance = distance.saturating_add(cost);
                if !matches!(self.spots[to].approach, Some((known, _)) if known <= distance) {
                    self.spots[to].approach = Some((distance, Some(id)));
                    queue.push(distance, to);
                }
            }
        }
    }
}
