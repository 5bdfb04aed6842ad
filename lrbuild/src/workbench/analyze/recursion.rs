//! Finds left recursion and common prefixes, the two obstacles to top-down parsing.
//!
//! `B` is a *left corner* of `A` if a production of `A` has only nullable symbols before `B`. A
//! rule is left-recursive if it lies on a cycle of that relation, so the strongly connected
//! components give the recursive rules. A breadth-first search then finds a shortest cycle of each
//! kind:
//!
//! ```text
//! direct     A → A x
//! indirect   A → B y;  B → A y
//! hidden     A → N A z            (N is nullable)
//! ```

use std::collections::{BTreeMap, VecDeque};

use indexmap::IndexMap;

use crate::collections::{Components, IdVec};
use crate::grammar::{Grammar, ProductionId, RuleId, RuleSet, Symbol};

/// The search for one rule's cycle stops after this many rules, to keep the analysis linear.
const MAX_SEARCHED: usize = 500;

/// The left-corner graph, with an edge from each rule to each rule that can begin it.
pub(crate) struct LeftCorners {
    corners: IdVec<RuleId, Vec<Corner>>,
    components: Components<RuleId>,
}

#[derive(Clone, Copy)]
struct Corner {
    production: ProductionId,
    rule: RuleId,
    /// Whether nullable symbols precede `rule` in the production.
    is_hidden: bool,
}

/// A set of mutually left-recursive rules: a strongly connected component that has a cycle.
pub(crate) struct Group {
    /// In the order of the grammar.
    pub rules: Vec<RuleId>,
    pub has_hidden_step: bool,
}

pub(crate) struct Recursion {
    pub rule: RuleId,
    pub kind: RecursionKind,
    /// The productions that lead from the rule back to it. Empty if the search hit its limit.
    pub cycle: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RecursionKind {
    Direct,
    Indirect,
    Hidden,
}

impl RecursionKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Indirect => "indirect",
            Self::Hidden => "hidden",
        }
    }
}

impl LeftCorners {
    pub fn new(grammar: &Grammar, nullable: &RuleSet) -> Self {
        let mut corners = IdVec::filled(Vec::new(), grammar.rules.len());
        for (id, production) in grammar.productions.enumerate() {
            for (position, &symbol) in production.symbols.iter().enumerate() {
                let Symbol::Rule(rule) = symbol else { break };
                corners[production.rule].push(Corner {
                    production: id,
                    rule,
                    is_hidden: position > 0,
                });
                if !nullable.contains(rule) {
                    break;
                }
            }
        }
        let targets = |corners: &Vec<Corner>| corners.iter().map(|it| it.rule).collect();
        let components = Components::new(&corners.iter().map(targets).collect());
        Self {
            corners,
            components,
        }
    }

    /// Returns the groups, each after the groups whose rules can begin it.
    pub fn groups(&self) -> impl Iterator<Item = Group> {
        self.components.iter().filter_map(|members| {
            let mut steps = members.iter().flat_map(|&rule| self.steps(rule)).peekable();
            steps.peek()?;
            let mut rules = members.to_vec();
            rules.sort_unstable();
            Some(Group {
                rules,
                has_hidden_step: steps.any(|step| step.is_hidden),
            })
        })
    }

    /// Each kind of left recursion that each rule has, with a shortest cycle of that kind.
    pub fn recursions(&self) -> Vec<Recursion> {
        let mut found = Vec::new();
        for rule in self.corners.ids() {
            let before = found.len();
            let direct = self.steps(rule).find(|it| it.rule == rule && !it.is_hidden);
            let cycles = [
                (
                    RecursionKind::Direct,
                    direct.map(|step| vec![step.production]),
                ),
                (RecursionKind::Indirect, self.cycle(rule, false)),
                (RecursionKind::Hidden, self.cycle(rule, true)),
            ];
            for (kind, cycle) in cycles {
                found.extend(cycle.map(|cycle| Recursion { rule, kind, cycle }));
            }
            if found.len() == before && self.steps(rule).next().is_some() {
                let (kind, cycle) = (RecursionKind::Indirect, Vec::new());
                found.push(Recursion { rule, kind, cycle });
            }
        }
        found
    }

    /// Finds a shortest cycle from `start`. If `hidden`, it has a hidden step. Otherwise it has
    /// none, and passes through another rule.
    fn cycle(&self, start: RuleId, hidden: bool) -> Option<Vec<ProductionId>> {
        let (first, goal) = ((start, false), (start, hidden));
        let mut reached_from = BTreeMap::new();
        let mut queue = VecDeque::from([first]);
        while !reached_from.contains_key(&goal) {
            let from = queue
                .pop_front()
                .filter(|_| reached_from.len() < MAX_SEARCHED)?;
            for step in self.steps(from.0) {
                let to = (step.rule, from.1 || step.is_hidden);
                if to != from && (hidden || !to.1) && !reached_from.contains_key(&to) {
                    reached_from.insert(to, (from, step.production));
                    queue.push_back(to);
                }
            }
        }
        let (mut cycle, mut place) = (Vec::new(), goal);
        while cycle.is_empty() || place != first {
            let (from, production) = reached_from[&place];
            cycle.push(production);
            place = from;
        }
        cycle.reverse();
        Some(cycle)
    }

    /// Returns the edges from `rule` that stay in its component, and so lie on a cycle.
    fn steps(&self, rule: RuleId) -> impl Iterator<Item = Corner> {
        let corners = self.corners[rule].iter().copied();
        corners.filter(move |corner| self.components.same_component(rule, corner.rule))
    }
}

/// The longest prefix shared by the alternatives of a rule that begin with the same symbol.
pub(crate) struct CommonPrefix<'a> {
    pub rule: RuleId,
    pub symbols: &'a [Symbol],
    pub alternatives: usize,
}

pub(crate) fn common_prefixes(grammar: &Grammar) -> Vec<CommonPrefix<'_>> {
    let mut found = IndexMap::new();
    for production in grammar.productions.iter() {
        let (rule, symbols) = (production.rule, production.symbols.as_slice());
        let Some(first) = symbols.first() else {
            continue;
        };
        let prefix = found.entry((rule, first)).or_insert(CommonPrefix {
            rule,
            symbols,
            alternatives: 0,
        });
        prefix.symbols = &symbols[..shared_length(prefix.symbols, symbols)];
        prefix.alternatives += 1;
    }
    let prefixes = found.into_values();
    prefixes.filter(|prefix| prefix.alternatives > 1).collect()
}

pub(crate) fn shared_length(one: &[Symbol], other: &[Symbol]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b).count()
}
