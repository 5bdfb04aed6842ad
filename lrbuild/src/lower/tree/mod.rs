//! Works out the tree of a `#[tree]` grammar from its rules.
//!
//! ```text
//! Sum  = { <left:Sum> "+" <right:Term>, Term };     a node Sum, or the node of Term passed through
//! Term = { Call, Number };                          no node: an enum of Call and Number
//! Call = <name:NAME> "(" <values:Sum*> ")";         a node Call, with the list flat inside it
//! ```
//!
//! [`rules`] says which rules make nodes, and [`yields`] what each leaves in its parent. [`kinds`]
//! then gives every alternative a [`shape`], which goes through inlining with it. [`views`] chooses
//! the types of the accessors.

mod kinds;
mod misuse;
mod names;
mod rules;
mod shape;
mod tokens;
mod views;
mod yields;

pub(super) use misuse::check;
pub(super) use shape::Shape;

use super::assemble;
use super::drafts::{DraftId, Drafts};
use super::report::Report;
use super::substitute::Productions;
use crate::collections::IdVec;
use crate::grammar::Grammar;
use crate::program::{TokenSource, TreeSpec};
use crate::syntax::ast::File;

/// The tree, but for what only the finished grammar tells.
pub(super) struct Plan {
    spec: TreeSpec,
    labels: IdVec<rules::PartId, u16>,
    is_flat: PerRule<bool>,
}

/// Gives each production, before inlining, its shape.
pub(super) fn plan(
    file: &File,
    drafts: &Drafts,
    productions: &mut Productions,
    report: &mut Report,
) -> Option<Plan> {
    let has_actions = file.header.attributes.tree?.has_actions;
    let rules = rules::Rules::new(drafts, report);
    let yields = yields::of_rules(drafts, &rules);
    let kinds = kinds::Kinds::new(drafts, &rules, &yields, has_actions, report);
    let is_named = rules.named_from_outside(drafts);
    for rule in drafts.rules.ids() {
        let shapes = kinds.shapes(rule, &rules, is_named[rule]);
        for (production, shape) in productions[rule].iter_mut().zip(shapes) {
            production.shape = Some(shape);
        }
    }
    let labels = kinds.labels(rules.parts.len());
    let flat_rules = drafts.rules.enumerate().filter_map(|(id, draft)| {
        let is_flat = draft.live && rules.rules[id].family.is_none();
        let written = draft
            .written
            .filter(|it| is_flat && it.parameters.is_empty())?;
        Some((written, yields[id].as_ref()?.0.get(&rules::Label::Open)?))
    });
    let flat_rules = Vec::from_iter(flat_rules);
    let spec = views::spec(&kinds, &rules, &flat_rules, &labels, has_actions, report);
    let is_flat = rules.rules.iter().map(|it| it.family.is_none()).collect();
    Some(Plan {
        spec,
        labels,
        is_flat,
    })
}

impl Plan {
    pub fn finish(
        self,
        rules: &assemble::Rules,
        grammar: &Grammar,
        tokens: &mut TokenSource,
    ) -> TreeSpec {
        let build = |shape: &Option<Shape>| shape.as_ref().map(|it| it.build(&self.labels));
        let flat = rules
            .drafts
            .ids()
            .filter(|&it| self.is_flat[rules.drafts[it]]);
        let mut spec = TreeSpec {
            builds: rules
                .shapes
                .iter()
                .map(|it| build(it).unwrap_or_default())
                .collect(),
            flat_rules: flat.collect(),
            ..self.spec
        };
        if let TokenSource::BuiltIn(lexer) = tokens {
            spec.tokens = tokens::kinds(grammar, lexer);
        }
        spec
    }
}

type PerRule<T> = IdVec<DraftId, T>;
