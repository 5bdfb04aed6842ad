//! Computes each rule's contribution to the node that uses it: for each label, how many elements it
//! adds and of which types. That gives each accessor its count and its view.
//!
//! ```text
//! Expr                  Open: exactly one Expr
//! ("," <Expr>)          Open: exactly one Expr         Unselected: exactly one token
//! ("," <Expr>)*         Open: any number of Expr       Unselected: any number of tokens
//! ```
//!
//! A rule that is not flat contributes one node. Flat rules may be recursive, so their
//! contributions are computed as a fixed point, with a worklist.

use indexmap::{IndexMap, IndexSet};

use super::super::drafts::{Atom, DraftId, Drafts};
use super::PerRule;
use super::rules::{FamilyId, Label, Rules};
use crate::collections::IdVec;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Contribution<'a>(pub IndexMap<Label, Elements<'a>>);

/// The elements that have one label.
#[derive(Clone, PartialEq)]
pub(super) struct Elements<'a> {
    pub is_required: bool,
    pub is_many: bool,
    pub types: IndexSet<ElementType<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ElementType<'a> {
    Token,
    /// Any node that the family can produce.
    Family(FamilyId),
    /// A node with this `#[node]`.
    Named(&'a str),
}

/// None for a rule that derives nothing.
pub(super) type Contributions<'a> = PerRule<Option<Contribution<'a>>>;

pub(super) fn of_rules<'a>(drafts: &Drafts<'a>, rules: &Rules<'a>) -> Contributions<'a> {
    let mut contributions = IdVec::filled(None, drafts.rules.len());
    let mut users = PerRule::filled(Vec::new(), drafts.rules.len());
    let mut pending = IndexSet::new();
    for (id, draft) in drafts.rules.enumerate().rev() {
        match rules.rules[id].family {
            Some(family) if !draft.inline => {
                contributions[id] = Some(Contribution::one(ElementType::Family(family)))
            }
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
            let inside = of_symbols(rule, index, drafts, rules, &contributions)?;
            let named = alternative
                .written
                .and_then(|it| it.attributes.node.as_ref());
            let family = rules.rules[rule].family.map(ElementType::Family);
            let Some(ty) = family.or(named.map(|it| ElementType::Named(&it.text))) else {
                return Some(inside);
            };
            // An inlined rule makes no node where that node would be empty.
            let mut node = Contribution::one(ty);
            node.0[0].is_required =
                !drafts.rules[rule].inline || inside.0.values().any(|it| it.is_required);
            Some(node)
        });
        let whole = each.reduce(|one, other| one.or(&other));
        if whole != contributions[rule] {
            contributions[rule] = whole;
            pending.extend(&users[rule]);
        }
    }
    contributions
}

/// Returns the children of the node that an alternative makes, or would make if it were not flat.
/// Returns None if it has a `!`, or a rule with no known contribution.
pub(super) fn of_symbols<'a>(
    rule: DraftId,
    alternative: usize,
    drafts: &Drafts,
    rules: &Rules,
    contributions: &Contributions<'a>,
) -> Option<Contribution<'a>> {
    let (mut whole, token) = (
        Contribution::default(),
        Contribution::one(ElementType::Token),
    );
    let symbols = &drafts.rules[rule].alternatives[alternative].symbols;
    for (atom, &label) in symbols.iter().zip(&rules.rules[rule].labels[alternative]) {
        let part = match *atom {
            Atom::Rule(inner) => contributions[inner].as_ref()?,
            Atom::Token(_) => &token,
            Atom::Error => return None,
        };
        for (&own, elements) in &part.0 {
            whole.add(if own == Label::Open { label } else { own }, elements);
        }
    }
    Some(whole)
}

impl<'a> Contribution<'a> {
    fn one(ty: ElementType<'a>) -> Self {
        let elements = Elements {
            is_required: true,
            is_many: false,
            types: IndexSet::from([ty]),
        };
        Self(IndexMap::from([(Label::Open, elements)]))
    }

    /// Adds elements that follow in sequence.
    fn add(&mut self, label: Label, more: &Elements<'a>) {
        let Some(elements) = self.0.get_mut(&label) else {
            self.0.insert(label, more.clone());
            return;
        };
        elements.is_required |= more.is_required;
        elements.is_many = true;
        elements.types.extend(&more.types);
    }

    /// Merges the contributions of two alternatives.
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
            ours.types.extend(&theirs.types);
        }
        self
    }

    /// Returns the possible types of the node, if this is always exactly one unnamed node.
    pub fn lone_node(&self) -> Option<&IndexSet<ElementType<'a>>> {
        let elements = self.0.get(&Label::Open).filter(|_| self.0.len() == 1)?;
        let is_lone = elements.is_required && !elements.is_many;
        (is_lone && !elements.types.contains(&ElementType::Token)).then_some(&elements.types)
    }
}
