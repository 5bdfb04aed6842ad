//! Decides for each alternative whether it makes a node or passes one through, and merges the
//! children of all the alternatives that make one kind of node.
//!
//! ```text
//! Stmt = {
//!     #[node(Return)] "return" <value:Expr>,      the kind Return, …
//!     #[node(Return)] "return",                   … whose `value` is therefore optional
//!     "print" Expr,                               the kind Stmt, named after the rule
//!     Block,                                      no node: Block's is passed through
//! };
//! ```

use indexmap::{IndexMap, IndexSet};

use super::super::drafts::{Alternative, Atom, DraftId, Drafts};
use super::super::marks::Mark;
use super::super::report::Report;
use super::contributions::{self, Contribution, Contributions, ElementType};
use super::rules::{FamilyId, Label, PartId, Rules};
use super::shape::Shape;
use super::{PerRule, names};
use crate::collections::{Id, IdVec};
use crate::diagnostic::{Diagnostic, Span};
use crate::program::KindId;
use crate::syntax::ast::Name;

pub(super) struct Kinds<'a> {
    /// The kinds, by their names in the grammar. The error node is not among them, so an index is
    /// one less than its [`KindId`].
    pub kinds: IndexMap<&'a str, KindInfo<'a>>,
    pub families: IdVec<FamilyId, FamilyKinds<'a>>,
    /// The kind of node that each alternative makes, if any.
    nodes: PerRule<Vec<Option<KindId>>>,
}

pub(super) struct KindInfo<'a> {
    pub span: Span,
    pub docs: &'a [String],
    /// The text of the alternatives that make this kind, for its generated docs.
    pub syntax: IndexSet<String>,
    pub children: Option<Contribution<'a>>,
}

/// The nodes that the rules of one family can produce.
#[derive(Clone, Default)]
pub(super) struct FamilyKinds<'a> {
    /// The kinds that its alternatives make.
    pub own: Vec<KindId>,
    /// The nodes that its alternatives pass through.
    pub passed: IndexSet<ElementType<'a>>,
    /// The families that come first in an alternative that makes a node, as a left operand does.
    pub leading: Vec<FamilyId>,
    /// Whether such an alternative starts or ends with the rule itself.
    pub is_recursive: bool,
}

impl<'a> Kinds<'a> {
    pub fn new(
        drafts: &Drafts<'a>,
        rules: &Rules<'a>,
        contributions: &Contributions<'a>,
        has_actions: bool,
        report: &mut Report,
    ) -> Self {
        let mut kinds = Self {
            kinds: IndexMap::new(),
            families: IdVec::filled(FamilyKinds::default(), rules.families.len()),
            nodes: IdVec::filled(Vec::new(), drafts.rules.len()),
        };
        for (id, draft) in drafts.rules.enumerate().filter(|it| it.1.live) {
            for (index, alternative) in draft.alternatives.iter().enumerate() {
                if !has_actions {
                    check_names(
                        alternative,
                        &rules.rules[id].labels[index],
                        contributions,
                        report,
                    );
                }
                let children = contributions::of_symbols(id, index, drafts, rules, contributions);
                let node = kinds.add(id, alternative, children, drafts, rules, contributions);
                kinds.nodes[id].push(node);
            }
        }
        kinds
    }

    fn add(
        &mut self,
        id: DraftId,
        alternative: &Alternative<'a>,
        mut children: Option<Contribution<'a>>,
        drafts: &Drafts<'a>,
        rules: &Rules<'a>,
        contributions: &Contributions<'a>,
    ) -> Option<KindId> {
        let (rule, written) = (&rules.rules[id], alternative.written?);
        let named = written.attributes.node.as_ref();
        if alternative.symbols.contains(&Atom::Error) {
            return None;
        }
        let (name, span, docs) = match (named, rule.family) {
            (None, None) => return None,
            (Some(Name { text, span }), _) => (&**text, *span, &written.docs[..]),
            (None, Some(family)) => {
                let passed =
                    passed_types(alternative, contributions).filter(|_| rule.list.is_none());
                if let Some(types) = passed {
                    self.families[family].passed.extend(types);
                    return None;
                }
                let (name, rule) = (rules.families[family].name, rules.families[family].written);
                let named = rule.attributes.node.as_ref();
                let span = named.unwrap_or(&rule.name).span;
                (named.map_or(name, |it| &it.text), span, &rule.docs[..])
            }
        };
        let entry = self.kinds.entry(name);
        let kind_id = KindId::new(entry.index() + 1);
        let kind = entry.or_insert(KindInfo {
            span,
            docs,
            syntax: IndexSet::new(),
            children: None,
        });
        if kind.docs.is_empty() {
            kind.docs = docs;
        }
        kind.syntax.insert(alternative.spell(drafts));
        if let Some(children) = children.as_mut().filter(|_| rule.list.is_some()) {
            children.0.values_mut().for_each(|it| it.is_many = true);
        }
        kind.children = match (kind.children.take(), children) {
            (Some(one), Some(other)) => Some(one.or(&other)),
            (one, other) => one.or(other),
        };
        if let Some(own) = rule.family {
            let family_of = |atom: Option<&Atom>| rules.rules[atom?.rule()?].family;
            let ends = [alternative.symbols.first(), alternative.symbols.last()].map(family_of);
            let family = &mut self.families[own];
            family.own.push(kind_id);
            family
                .leading
                .extend(ends[0].filter(|_| alternative.symbols.len() > 1));
            family.is_recursive |= ends.contains(&Some(own));
        }
        Some(kind_id)
    }

    pub fn id(&self, name: &str) -> Option<KindId> {
        Some(KindId::new(self.kinds.get_index_of(name)? + 1))
    }

    /// Returns the shape of each alternative of the rule `id`. `is_named` says whether another rule
    /// gives a name to this rule's elements.
    pub fn shapes(&self, id: DraftId, rules: &Rules, is_named: bool) -> Vec<Shape> {
        let rule = &rules.rules[id];
        let shapes = self.nodes[id].iter().enumerate().map(|(index, &node)| {
            let continues = rule.list.filter(|it| it.0 == index && node.is_some());
            let labels = rule.labels[index].iter().map(|&label| match label {
                Label::Unselected if !is_named => Label::Open,
                // An alternative that passes its node through has names only for its action.
                Label::Part(_) if node.is_none() && rule.family.is_some() => Label::Open,
                label => label,
            });
            Shape::new(node, labels, continues.map(|it| it.1))
        });
        shapes.collect()
    }

    /// Numbers the parts by greedy graph colouring, so that those of one kind differ. Small numbers
    /// keep a tree compact.
    pub fn labels(&self, parts: usize) -> IdVec<PartId, u16> {
        let mut neighbours = IdVec::<PartId, _>::filled(Vec::new(), parts);
        for kind in self.kinds.values() {
            let own = Vec::from_iter(kind.parts().map(|it| it.0));
            own.iter().for_each(|&part| neighbours[part].extend(&own));
        }
        let mut labels = IdVec::filled(0, parts);
        for part in neighbours.ids() {
            let taken: IndexSet<u16> = neighbours[part].iter().map(|&it| labels[it]).collect();
            let free = (Shape::FIRST_LABEL..u16::MAX).find(|it| !taken.contains(it));
            labels[part] = free.unwrap_or(u16::MAX);
        }
        labels
    }
}

impl<'a> KindInfo<'a> {
    pub fn parts(&self) -> impl Iterator<Item = (PartId, &contributions::Elements<'a>)> {
        let children = self.children.iter().flat_map(|it| &it.0);
        children.filter_map(|(label, elements)| match label {
            Label::Part(part) => Some((*part, elements)),
            _ => None,
        })
    }
}

/// If the alternative passes a node through, returns the types that the node can have. That is so
/// if it consists of exactly one node, which has no name or is named only for an action.
fn passed_types<'a, 'y>(
    alternative: &Alternative,
    contributions: &'y Contributions<'a>,
) -> Option<&'y IndexSet<ElementType<'a>>> {
    let has_action = alternative.written.is_some_and(|it| it.action.is_some());
    let of = |atom: &Atom| contributions[atom.rule()?].as_ref();
    // `@L` and `@R` add no elements, so they do not count.
    let symbols = alternative.symbols.iter().zip(&alternative.marks);
    let mut present = symbols.filter(|it| of(it.0).is_none_or(|it| !it.0.is_empty()));
    match (present.next()?, present.next()) {
        ((_, Mark::Bound(_)), _) if !has_action => None,
        ((only, _), None) => of(only)?.lone_node(),
        _ => None,
    }
}

fn check_names(
    alternative: &Alternative,
    labels: &[Label],
    contributions: &Contributions,
    report: &mut Report,
) {
    let symbols = alternative.symbols.iter().zip(&alternative.marks);
    for ((atom, mark), label) in symbols.zip(labels) {
        let Mark::Bound(pattern) = mark else { continue };
        let Some(&Name { text, span }) = pattern.names().first() else {
            continue;
        };
        let inner = atom.rule().and_then(|it| contributions[it].as_ref());
        if pattern.spell("") != *text {
            report.error("a part of a node has one name, and no tuple of them", *span);
        } else if !names::is_identifier(text) {
            report.error(format!("`{text}` cannot name a method"), *span);
        } else if *label != Label::Open && inner.is_some_and(|it| !it.0.contains_key(&Label::Open))
        {
            let error = Diagnostic::error(format!("`{text}` names no node and no token"));
            let note = "its symbol is a location, or all within it have names of their own";
            report.push(error.at(*span).note(note));
        }
    }
}
