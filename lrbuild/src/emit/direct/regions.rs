//! Finds the code that states can share.
//!
//! Most of what a state does concerns the rules that *start* in it, and is the same in every state
//! that expects such a rule. After `"(" • Sum ")"` and after `NAME "=" • Sum`, a `NUMBER` is shifted
//! and becomes a `Factor`, then a `Product`, then a `Sum`. Only there do the two differ. That common
//! part is a *region*, and becomes one function: the one that a person would call `parse_sum`.

use indexmap::IndexMap;

use crate::collections::{Components, Id, IdVec, StableSort};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::table::{Moves, RowId};

pub(super) type Graph = IdVec<RowId, Moves>;

/// Edges of a state whose targets hold only items that started in that state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Region {
    pub shifts: Vec<(TerminalId, RowId)>,
    pub gotos: Vec<(RuleId, RowId)>,
    /// The rules that it makes and has no goto for, sorted.
    pub exits: Vec<RuleId>,
}

pub(super) struct Regions {
    /// Each with the states that have it. One that is only a part of others has none.
    pub all: IndexMap<Region, Vec<RowId>>,
    pub of_state: IdVec<RowId, Option<usize>>,
    /// For each region, the one that it calls for what it has in common with others.
    pub parts: Vec<Option<usize>>,
}

/// A region of so many states is likely to be hot. It calls only its first steps, and has the rest,
/// such as the tiers of an expression, in one function.
const MANY_STATES: usize = 4;
/// Fewer edges are not worth a call.
const MIN_PART: usize = 10;

impl Regions {
    pub fn new(grammar: &Grammar, graph: &Graph) -> Self {
        let mut all = IndexMap::<_, Vec<_>>::new();
        let of_state = graph.enumerate().map(|(id, state)| {
            let is_fresh = |target: RowId| graph[target].closed_dot() == Some(1);
            let (shifts, gotos) = (&state.shifts, &state.gotos);
            let region = Region::cut(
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
            parts: Vec::new(),
        };
        let of_states = regions.all.len();
        while regions.parts.len() < regions.all.len() {
            let part = regions
                .best_part(graph, regions.parts.len(), of_states)
                .map(|part| {
                    let entry = regions.all.entry(part);
                    let index = entry.index();
                    entry.or_default();
                    index
                });
            regions.parts.push(part);
        }
        regions
    }

    pub fn get(&self, index: usize) -> &Region {
        self.all.get_index(index).expect("a region's index").0
    }

    /// Something that a region has in common with one of the first `count`.
    fn best_part(&self, graph: &Graph, index: usize, count: usize) -> Option<Region> {
        let whole = self.get(index);
        let others = self
            .all
            .keys()
            .take(count)
            .filter(|it| it.size().min(whole.size()) >= MIN_PART);
        let parts = others.filter_map(|other| {
            let has_shift = |it: &(TerminalId, RowId)| target(&other.shifts, it.0) == Some(it.1);
            let has_goto = |it: &(RuleId, RowId)| target(&other.gotos, it.0) == Some(it.1);
            Region::cut(
                graph,
                &whole.shifts,
                &whole.gotos,
                std::iter::empty(),
                has_shift,
                has_goto,
            )
        });
        let parts =
            Vec::from_iter(parts.filter(|it| (MIN_PART..whole.size()).contains(&it.size())));
        let largest = parts.iter().max_by_key(|it| it.size())?;
        let with_all_tokens = parts
            .iter()
            .filter(|it| 4 * it.shifts.len() >= 3 * largest.shifts.len());
        let first_steps = with_all_tokens
            .filter(|it| it.exits.len() == 1)
            .min_by_key(|it| it.size());
        Some(
            first_steps
                .filter(|_| self.all[index].len() >= MANY_STATES)
                .unwrap_or(largest)
                .clone(),
        )
    }
}

impl Region {
    fn size(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    /// The shifts that fit, and the gotos that fit and that only those lead to. `made` are the rules
    /// that come of neither. So no code ever has to jump into a region.
    fn cut(
        graph: &Graph,
        shifts: &[(TerminalId, RowId)],
        gotos: &[(RuleId, RowId)],
        made: impl Iterator<Item = RuleId>,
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
        let outside = reached(graph, gotos, of_others.chain(unfit).chain(made));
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
        let made = first_rules().chain(gotos.iter().flat_map(|it| graph[it.1].rules_at(1)));
        let mut exits = Vec::from_iter(made.filter(|&it| target(&gotos, it).is_none()));
        exits.stable_sort();
        exits.dedup();
        Some(Self {
            shifts,
            gotos,
            exits,
        })
    }
}

pub(super) fn empty_rules<'a>(
    grammar: &'a Grammar,
    state: &'a Moves,
) -> impl Iterator<Item = RuleId> + 'a {
    let productions = state.reductions.iter().map(|it| &grammar.productions[it.0]);
    productions
        .filter(|it| it.symbols.is_empty())
        .map(|it| it.rule)
}

pub(super) fn target<T: Ord + Copy>(edges: &[(T, RowId)], label: T) -> Option<RowId> {
    Some(edges[edges.binary_search_by_key(&label, |it| it.0).ok()?].1)
}

/// Those of a state's `gotos` that it can take once it has made one of `rules`.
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

/// Targets of gotos that can follow one another in a circle, as under left recursion.
pub(super) struct Stage {
    pub targets: Vec<RowId>,
    pub is_loop: bool,
}

/// The targets of `gotos`, in an order in which a parser only ever goes forward or stays in a stage.
pub(super) fn stages(graph: &Graph, gotos: &[(RuleId, RowId)]) -> Vec<Stage> {
    let targets = indexmap::IndexSet::<_>::from_iter(gotos.iter().map(|it| it.1));
    let successors = |&from: &RowId| {
        let next = graph[from]
            .rules_at(1)
            .filter_map(|it| targets.get_index_of(&target(gotos, it)?));
        Vec::from_iter(next.map(RowId::new))
    };
    let edges: IdVec<RowId, _> = targets.iter().map(successors).collect();
    let components = Components::new(&edges);
    let stages = components.iter().map(|members| Stage {
        targets: members.iter().map(|it| targets[it.index()]).collect(),
        is_loop: members.len() > 1 || edges[members[0]].contains(&members[0]),
    });
    let mut stages = Vec::from_iter(stages);
    stages.reverse();
    stages
}
