//! What a rule leaves in the node that uses it: for each label, how many elements and of what sort.
//!
//! `("," <Expr>)*` leaves any number of `Expr` with an open label, and any number of unselected
//! tokens. A rule that is not flat leaves one node. Flat rules may be recursive, so this is a fixed
//! point.

use indexmap::{IndexMap, IndexSet};

use super::super::drafts::{Atom, DraftId, Drafts};
use super::PerRule;
use super::rules::{FamilyId, Label, Rules};
use crate::collections::IdVec;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Yield<'a>(pub IndexMap<Label, Elements<'a>>);

#[derive(Clone, PartialEq)]
pub(super) struct Elements<'a> {
    pub is_required: bool,
    pub is_many: bool,
    pub sorts: IndexSet<Sort<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort<'a> {
    Token,
    /// Any node that the rule can give.
    Family(FamilyId),
    /// A node with this `#[node]`.
    Named(&'a str),
}

/// None for a rule that derives nothing.
pub(super) type Yields<'a> = PerRule<Option<Yield<'a>>>;

pub(super) fn of_rules<'a>(drafts: &Drafts<'a>, rules: &Rules<'a>) -> Yields<'a> {
    let mut yields = IdVec::filled(None, drafts.rules.len());
    let mut users = PerRule::filled(Vec::new(), drafts.rules.len());
    let mut pending = IndexSet::new();
    for (id, draft) in drafts.rules.enumerate().rev() {
        match rules.rules[id].family {
            Some(family) if !draft.inline => yields[id] = Some(Yield::one(Sort::Family(family))),
            _ => {
                let used = draft.alternatives.iter().flat_map(|it| it.rules());
                used.for_each(|it| users[it].push(id));
                pending.insert(id);
            }
        }
    }
    while let Some(rule) = pending.pop() {
        let alternatives = drafts.rules[rule].alternatives.iter().enumerate();
        let each = alternatives.filter_map(|(index, alternative)| {
            let inside = of_symbols(rule, index, drafts, rules, &yields)?;
            let named = alternative
                .written
                .and_then(|it| it.attributes.node.as_ref());
            let family = rules.rules[rule].family.map(Sort::Family);
            let Some(sort) = family.or(named.map(|it| Sort::Named(&it.text))) else {
                return Some(inside);
            };
            // An inlined rule has no place for a node without elements.
            let mut node = Yield::one(sort);
            node.0[0].is_required =
                !drafts.rules[rule].inline || inside.0.values().any(|it| it.is_required);
            Some(node)
        });
        let whole = each.reduce(|one, other| one.or(&other));
        if whole != yields[rule] {
            yields[rule] = whole;
            pending.extend(&users[rule]);
        }
    }
    yields
}

/// The children of the node that an alternative makes, or would make.
pub(super) fn of_symbols<'a>(
    rule: DraftId,
    alternative: usize,
    drafts: &Drafts,
    rules: &Rules,
    yields: &Yields<'a>,
) -> Option<Yield<'a>> {
    let (mut whole, token) = (Yield::default(), Yield::one(Sort::Token));
    let symbols = &drafts.rules[rule].alternatives[alternative].symbols;
    for (atom, &label) in symbols.iter().zip(&rules.rules[rule].labels[alternative]) {
        let part = match *atom {
            Atom::Rule(inner) => yields[inner].as_ref()?,
            Atom::Token(_) => &token,
            Atom::Error => return None,
        };
        for (&own, elements) in &part.0 {
            whole.add(if own == Label::Open { label } else { own }, elements);
        }
    }
    Some(whole)
}

impl<'a> Yield<'a> {
    fn one(sort: Sort<'a>) -> Self {
        let elements = Elements {
            is_required: true,
            is_many: false,
            sorts: IndexSet::from([sort]),
        };
        Self(IndexMap::from([(Label::Open, elements)]))
    }

    fn add(&mut self, label: Label, more: &Elements<'a>) {
        let Some(elements) = self.0.get_mut(&label) else {
            self.0.insert(label, more.clone());
            return;
        };
        elements.is_required |= more.is_required;
        elements.is_many = true;
        elements.sorts.extend(&more.sorts);
    }

    pub fn or(mut self, other: &Self) -> Self {
        for (label, elements) in &mut self.0 {
            elements.is_required &= other.0.get(label).is_some_and(|it| it.is_required);
        }
        for (&label, theirs) in &other.0 {
            let ours = self.0.entry(label).or_insert_with(|| Elements {
                is_required: false,
                ..theirs.clone()
            });
            ours.is_many |= theirs.is_many;
            ours.sorts.extend(&theirs.sorts);
        }
        self
    }

    /// The sorts of its node, if it is always just one node without a name.
    pub fn lone_node(&self) -> Option<&IndexSet<Sort<'a>>> {
        let elements = self.0.get(&Label::Open).filter(|_| self.0.len() == 1)?;
        let is_lone = elements.is_required && !elements.is_many;
        (is_lone && !elements.sorts.contains(&Sort::Token)).then_some(&elements.sorts)
    }
}
