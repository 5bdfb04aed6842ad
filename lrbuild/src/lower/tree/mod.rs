//! Derives the tree of a `#[tree]` grammar from its rules: the kinds of node, their typed views,
//! and the nodes that each production builds. The result is a [`TreeSpec`].
//!
//! ```text
//! Sum  = { <left:Sum> "+" <right:Term>, Term };    a node Sum, or Term's node passed through
//! Term = { Call, Number };                         no node: an enum of Call and Number
//! Call = <name:NAME> "(" <values:Sum*> ")";        a node Call, with the list flat inside it
//! ```
//!
//! An *element* is a child of a node: a token or another node. A *part* is a name such as `left`. A
//! *flat* rule, such as `Sum*`, makes no node, and its elements go into the node that uses it. A
//! *family* is a written rule that is not flat, with all its tiers and macro instances.
//!
//! [`plan`] runs before inlining:
//!
//! 1. [`rules`] decides which rules are flat, and labels each symbol with its part.
//! 2. [`contributions`] computes which elements each rule adds to its parent.
//! 3. [`kinds`] decides which node each alternative makes, and gives it a [`Shape`].
//! 4. [`views`] chooses the structs, the enums and the types of the accessors.
//!
//! Shapes go through inlining with their productions. [`Plan::finish`] then turns them into build
//! steps, and names the [`tokens`].

mod contributions;
mod kinds;
mod misuse;
mod names;
mod rules;
mod shape;
mod tokens;
mod views;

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

/// A [`TreeSpec`] that still lacks what depends on the finished grammar's ids.
pub(super) struct Plan {
    spec: TreeSpec,
    labels: IdVec<rules::PartId, u16>,
    is_flat: PerRule<bool>,
}

/// Gives each production its shape, before inlining. Returns None if the grammar has no tree.
pub(super) fn plan(
    file: &File,
    drafts: &Drafts,
    productions: &mut Productions,
    report: &mut Report,
) -> Option<Plan> {
    let has_actions = file.header.attributes.tree?.has_actions;
    let rules = rules::Rules::new(drafts, report);
    let contributions = contributions::of_rules(drafts, &rules);
    let kinds = kinds::Kinds::new(drafts, &rules, &contributions, has_actions, report);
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
        Some((
            written,
            contributions[id].as_ref()?.0.get(&rules::Label::Open)?,
        ))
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
        rules: &assemble::Assembled,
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
