//! Finds the code that states can share.
//!
//! Most of what a state does concerns the rules that *start* in it, and is the same in every state
//! that expects such a rule. After `"(" • Sum ")"` and after `NAME "=" • Sum`, a `NUMBER` is
//! shifted and becomes a `Factor`, then a `Product`, then a `Sum`. Only then do the two states
//! differ.
//!
//! The common edges are a *region*, and become one function: the one that a recursive descent
//! parser would call `parse_sum`. Here it has the shifts of `NUMBER` and `"("` and the gotos on
//! `Factor` and `Product`, and its *exit* is `Sum`.
//!
//! Each state has at most one region. Edges that large regions have in common become a *subregion*,
//! which they call.

use indexmap::IndexMap;

use crate::collections::{Components, Id, IdVec, StableSort};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::table::{GraphState, RowId};

pub(super) type Graph = IdVec<RowId, GraphState>;

/// Edges of a state whose targets have only kernel items that started in that state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Region {
    pub shifts: Vec<(TerminalId, RowId)>,
    pub gotos: Vec<(RuleId, RowId)>,
    /// The rules that the region reduces to but has no goto for, sorted. Its function returns them.
    pub exits: Vec<RuleId>,
}

pub(super) struct Regions {
    /// Each region, with the states that have it. One that is only a subregion has no states.
    pub all: IndexMap<Region, Vec<RowId>>,
    /// The index in `all` of each state's region.
    pub of_state: IdVec<RowId, Option<usize>>,
    /// For each region, the index of the subregion that it calls.
    pub subregions: Vec<Option<usize>>,
}

/// A region that this many states have is likely to be hot. It calls a subregion only for its first
/// steps, and keeps the rest, such as the precedence levels of an expression, in one function.
const MIN_STATES_OF_HOT_REGION: usize = 4;
/// A subregion with fewer edges is not worth a call.
const MIN_SUBREGION_SIZE: usize = 10;

impl Regions {
    pub fn new(grammar: &Grammar, graph: &Graph) -> Self {
        let mut all = IndexMap::<_, Vec<_>>::new();
        let of_state = graph.enumerate().map(|(id, state)| {
            let is_fresh = |target: RowId| graph[target].closed_dot() == Some(1);
            let (shifts, gotos) = (&state.shifts, &state.gotos);
            let region = Region::extract(
                graph,
                shifts,
                gotos,
                empty_rules(grammar, state),
                |it| is_fresh(it.1),
                |it| is_fresh(it.1),
            );
            let entry = all.entry(region?);
            let index = entry.index();
            entry.or_default().push(id);
            Some(index)
        });
        let of_state = of_state.collect();
        let mut regions = Self {
            all,
            of_state,
            subregions: Vec::new(),
        };
        let of_states = regions.all.len();
        while regions.subregions.len() < regions.all.len() {
            let subregion = regions
                .best_subregion(graph, regions.subregions.len(), of_states)
                .map(|subregion| {
                    let entry = regions.all.entry(subregion);
                    let index = entry.index();
                    entry.or_default();
                    index
                });
            regions.subregions.push(subregion);
        }
        regions
    }

    pub fn get(&self, index: usize) -> &Region {
        self.all.get_index(index).expect("a region's index").0
    }

    /// Chooses a subregion of the region at `index`, from the edges that it has in common with one
    /// of the first `count` regions.
    fn best_subregion(&self, graph: &Graph, index: usize, count: usize) -> Option<Region> {
        let whole = self.get(index);
        let others = self
            .all
            .keys()
            .take(count)
            .filter(|it| it.size().min(whole.size()) >= MIN_SUBREGION_SIZE);
        let subregions = others.filter_map(|other| {
            let has_shift = |it: &(TerminalId, RowId)| target(&other.shifts, it.0) == Some(it.1);
            let has_goto = |it: &(RuleId, RowId)| target(&other.gotos, it.0) == Some(it.1);
            Region::extract(
                graph,
                &whole.shifts,
                &whole.gotos,
                std::iter::empty(),
                has_shift,
                has_goto,
            )
        });
        let subregions = Vec::from_iter(
            subregions.filter(|it| (MIN_SUBREGION_SIZE..whole.size()).contains(&it.size())),
        );
        let largest = subregions.iter().max_by_key(|it| it.size())?;
        let with_all_tokens = subregions
            .iter()
            .filter(|it| 4 * it.shifts.len() >= 3 * largest.shifts.len());
        let first_steps = with_all_tokens
            .filter(|it| it.exits.len() == 1)
            .min_by_key(|it| it.size());
        Some(
            first_steps
                .filter(|_| self.all[index].len() >= MIN_STATES_OF_HOT_REGION)
                .unwrap_or(largest)
                .clone(),
        )
    }
}

impl Region {
    fn size(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    /// Returns the region of the shifts that fit, and of the gotos that fit and can be reached only
    /// through those shifts. So no code ever has to jump into the middle of a region.
    ///
    /// `reduced` lists the rules that the state reduces to without any edge, by empty productions.
    fn extract(
        graph: &Graph,
        shifts: &[(TerminalId, RowId)],
        gotos: &[(RuleId, RowId)],
        reduced: impl Iterator<Item = RuleId>,
        shift_fits: impl Fn(&(TerminalId, RowId)) -> bool,
        goto_fits: impl Fn(&(RuleId, RowId)) -> bool,
    ) -> Option<Self> {
        let (shifts, others): (Vec<_>, Vec<_>) = shifts.iter().partition(|it| shift_fits(it));
        if shifts.is_empty() {
            return None;
        }
        let of_others = others
            .iter()
            .flat_map(|it: &(TerminalId, RowId)| graph[it.1].rules_at(1));
        let unfit = gotos.iter().filter(|it| !goto_fits(it)).map(|it| it.0);
        let outside = reached(graph, gotos, of_others.chain(unfit).chain(reduced));
        let inside = Vec::from_iter(
            gotos
                .iter()
                .copied()
                .filter(|it| target(&outside, it.0).is_none()),
        );
        let first_rules = || {
            shifts
                .iter()
                .flat_map(|it: &(TerminalId, RowId)| graph[it.1].rules_at(1))
        };
        let gotos = reached(graph, &inside, first_rules());
        let reduced = first_rules().chain(gotos.iter().flat_map(|it| graph[it.1].rules_at(1)));
        let mut exits = Vec::from_iter(reduced.filter(|&it| target(&gotos, it).is_none()));
        exits.stable_sort();
        exits.dedup();
        Some(Self {
            shifts,
            gotos,
            exits,
        })
    }
}

/// Returns the rules of the empty productions that the state reduces.
pub(super) fn empty_rules<'a>(
    grammar: &'a Grammar,
    state: &'a GraphState,
) -> impl Iterator<Item = RuleId> + 'a {
    let productions = state.reductions.iter().map(|it| &grammar.productions[it.0]);
    productions
        .filter(|it| it.symbols.is_empty())
        .map(|it| it.rule)
}

/// Returns the target of the edge with this label. `edges` must be sorted.
pub(super) fn target<T: Ord + Copy>(edges: &[(T, RowId)], label: T) -> Option<RowId> {
    Some(edges[edges.binary_search_by_key(&label, |it| it.0).ok()?].1)
}

/// Returns those of a state's `gotos` that it can come to take after a reduction to one of `rules`.
pub(super) fn reached(
    graph: &Graph,
    gotos: &[(RuleId, RowId)],
    rules: impl Iterator<Item = RuleId>,
) -> Vec<(RuleId, RowId)> {
    let (mut is_reached, mut pending) = (vec![false; gotos.len()], Vec::from_iter(rules));
    while let Some(rule) = pending.pop() {
        if let Ok(index) = gotos.binary_search_by_key(&rule, |it| it.0)
            && !std::mem::replace(&mut is_reached[index], true)
        {
            pending.extend(graph[gotos[index].1].rules_at(1));
        }
    }
    gotos
        .iter()
        .zip(is_reached)
        .filter(|it| it.1)
        .map(|it| *it.0)
        .collect()
}

/// A strongly connected component of a state's goto targets. One target leads to another if a
/// reduction that pops it takes the other's goto. Left recursion makes a component a loop.
pub(super) struct GotoComponent {
    pub targets: Vec<RowId>,
    pub is_loop: bool,
}

/// Groups the targets of `gotos` into components, in topological order: the parser only ever stays
/// in a component or moves to a later one.
pub(super) fn goto_components(graph: &Graph, gotos: &[(RuleId, RowId)]) -> Vec<GotoComponent> {
    let targets = indexmap::IndexSet::<_>::from_iter(gotos.iter().map(|it| it.1));
    let successors = |&from: &RowId| {
        let next = graph[from]
            .rules_at(1)
            .filter_map(|it| targets.get_index_of(&target(gotos, it)?));
        Vec::from_iter(next.map(RowId::new))
    };
    let edges: IdVec<RowId, _> = targets.iter().map(successors).collect();
    let found = Components::new(&edges);
    let components = found.iter().map(|members| GotoComponent {
        targets: members.iter().map(|it| targets[it.index()]).collect(),
        is_loop: members.len() > 1 || edges[members[0]].contains(&members[0]),
    });
    let mut components = Vec::from_iter(components);
    components.reverse();
    components
}
