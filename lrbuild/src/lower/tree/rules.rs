//! Decides for each rule whether it is flat or belongs to a family, and gives each symbol of its
//! alternatives a [`Label`].
//!
//! ```text
//! Call = NAME <rest:("," <Expr>)*>;
//!
//! Call               a family      NAME: Open, the list: Part(rest)
//! ("," <Expr>)       flat          ",": Unselected, Expr: Open
//! ```
//!
//! So the name `rest` reaches each `Expr`, and no comma. Generated rules and `#[flatten]` rules are
//! always flat. `docs/trees.md` lists the other cases, which [`is_flat`] implements.

use indexmap::IndexSet;

use super::super::drafts::{Alternative, Atom, Draft, DraftId, Drafts};
use super::super::marks::Mark;
use super::super::report::Report;
use super::PerRule;
use crate::collections::{Id, IdVec, define_id};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{self, Pattern, Spelling, SymbolKind, TypePart};

define_id!(PartId);
define_id! {
    /// A family: a written rule that is not flat, with all its tiers and macro instances.
    FamilyId
}

/// Which part the elements of a symbol belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lower) enum Label {
    /// No name yet: the elements take the name that an enclosing rule gives, if any.
    Open,
    /// Outside the `<…>` selection, so the elements never take an enclosing rule's name.
    Unselected,
    Part(PartId),
}

pub(super) struct Rules<'a> {
    pub rules: PerRule<RuleInfo>,
    pub families: IdVec<FamilyId, Family<'a>>,
    pub parts: IndexSet<&'a str>,
}

pub(super) struct Family<'a> {
    pub name: &'a str,
    pub written: &'a ast::Rule,
}

pub(super) struct RuleInfo {
    /// None if the rule is flat: what it matches goes straight into the node that uses it.
    pub family: Option<FamilyId>,
    /// If the rule is an explicit list: the index of its recursive alternative, and the position
    /// of the recursive symbol in that.
    pub list: Option<(usize, usize)>,
    /// The label of each symbol of each alternative.
    pub labels: Vec<Vec<Label>>,
}

impl<'a> Rules<'a> {
    pub fn new(drafts: &Drafts<'a>, report: &mut Report) -> Self {
        let mut rules = Self {
            rules: IdVec::new(),
            families: IdVec::new(),
            parts: IndexSet::new(),
        };
        let mut names = IndexSet::new();
        for (id, draft) in drafts.rules.enumerate() {
            let list = explicit_list(id, drafts);
            let written = draft
                .written
                .filter(|_| draft.live && !is_flat(id, list, drafts));
            let family = written.map(|written| {
                let name = written.tier_of.as_ref().unwrap_or(&written.name.text);
                let (index, is_new) = names.insert_full(name);
                if is_new {
                    rules.families.push(Family { name, written });
                }
                FamilyId::new(index)
            });
            let labels = draft.alternatives.iter().map(|it| match list {
                Some(_) => rules.list_labels(id, it, family.is_some(), drafts),
                None => rules.labels(it),
            });
            let labels = labels.collect();
            rules.rules.push(RuleInfo {
                family,
                list,
                labels,
            });
        }
        rules.open_flat_cycles(drafts, report);
        rules
    }

    fn part(&mut self, name: &'a str) -> Label {
        let name = name.trim_start_matches("r#");
        Label::Part(PartId::new(self.parts.insert_full(name).0))
    }

    fn labels(&mut self, alternative: &Alternative<'a>) -> Vec<Label> {
        let selects = alternative.marks.contains(&Mark::Selected);
        let label = |position| match alternative.marks.get(position) {
            Some(Mark::Bound(Pattern::Name { name, .. })) if name.text != "_" => {
                self.part(&name.text)
            }
            Some(Mark::None) if selects => Label::Unselected,
            // A generated list has no marks, and selects its elements.
            None if !alternative.selected.contains(&position) => Label::Unselected,
            _ => Label::Open,
        };
        (0..alternative.symbols.len()).map(label).collect()
    }

    /// Labels an alternative of an explicit list. Its items are the symbols other than literals,
    /// or the literals if there is nothing else.
    fn list_labels(
        &mut self,
        rule: DraftId,
        alternative: &Alternative,
        makes_node: bool,
        drafts: &Drafts,
    ) -> Vec<Label> {
        let item = if makes_node {
            self.part("items")
        } else {
            Label::Open
        };
        let own = Atom::Rule(rule);
        let bases = drafts.rules[rule].alternatives.iter();
        let mut bases = bases.filter(|it| !it.symbols.is_empty() && !it.symbols.contains(&own));
        let body = &bases.next().unwrap_or(alternative).symbols;
        let is_literal = |&atom: &Atom| literal(atom, drafts).is_some();
        let has_others = body.iter().any(|it| *it != own && !is_literal(it));
        let label = |atom: &Atom| match *atom == own {
            true => Label::Open,
            false if body.contains(atom) && !(has_others && is_literal(atom)) => item,
            false => Label::Unselected,
        };
        alternative.symbols.iter().map(label).collect()
    }

    /// Removes the label from each recursive use of a flat rule. With it, every reduction would
    /// relabel all the elements so far, in quadratic time.
    fn open_flat_cycles(&mut self, drafts: &Drafts, report: &mut Report) {
        for (id, draft) in drafts.rules.enumerate() {
            if self.rules[id].family.is_some() {
                continue;
            }
            for (index, alternative) in draft.alternatives.iter().enumerate() {
                for (position, atom) in alternative.symbols.iter().enumerate() {
                    let label = self.rules[id].labels[index][position];
                    let is_flat = |rule| self.rules[rule].family.is_none();
                    let inner = atom
                        .rule()
                        .filter(|_| label != Label::Open && !makes_named_node(alternative));
                    if !inner.is_some_and(|it| reaches(it, id, drafts, &is_flat)) {
                        continue;
                    }
                    let has_action = alternative.written.is_some_and(|it| it.action.is_some());
                    if matches!(label, Label::Part(_)) && !has_action {
                        let message = "a flat rule cannot name a part that holds the rule itself";
                        let error = Diagnostic::error(message).at(alternative.span);
                        report.push(error.help("name the items, or let the rule make a node"));
                    }
                    self.rules[id].labels[index][position] = Label::Open;
                }
            }
        }
    }

    /// Marks the flat rules whose elements get a name from some other rule.
    pub fn named_from_outside(&self, drafts: &Drafts) -> PerRule<bool> {
        let mut is_named = IdVec::filled(false, drafts.rules.len());
        let mut pending = Vec::new();
        for (id, draft) in drafts.rules.enumerate() {
            for (alternative, labels) in draft.alternatives.iter().zip(&self.rules[id].labels) {
                let named = alternative.symbols.iter().zip(labels);
                let named = named.filter(|it| matches!(it.1, Label::Part(_)));
                pending.extend(named.filter_map(|it| it.0.rule()));
            }
        }
        while let Some(rule) = pending.pop() {
            if self.rules[rule].family.is_none() && !std::mem::replace(&mut is_named[rule], true) {
                pending.extend(
                    drafts.rules[rule]
                        .alternatives
                        .iter()
                        .flat_map(|it| it.rules()),
                );
            }
        }
        is_named
    }
}

fn is_flat(id: DraftId, list: Option<(usize, usize)>, drafts: &Drafts) -> bool {
    let draft = &drafts.rules[id];
    let Some(written) = draft.written else {
        return true;
    };
    if written.attributes.flatten.is_some() {
        return true;
    }
    if has_node_attribute(written) || written.tier_of.is_some() {
        return false;
    }
    if written.parameters.is_empty() {
        let is_token = |it: &Alternative| matches!(it.symbols[..], [Atom::Token(_)]);
        return draft.inline && draft.alternatives.iter().all(is_token) && !names_parts(draft);
    }
    let is_generated = |rule: DraftId| drafts.rules[rule].written.is_none();
    let mut used = draft.alternatives.iter().flat_map(|it| it.rules());
    list.is_some() || !(names_parts(draft) || used.any(|it| reaches(it, id, drafts, &is_generated)))
}

fn has_node_attribute(rule: &ast::Rule) -> bool {
    let mut alternatives = rule.alternatives.iter();
    rule.attributes.node.is_some() || alternatives.any(|it| it.attributes.node.is_some())
}

/// Whether the rule names a part. A name in an alternative with an action does not count, since it
/// is there for the action.
fn names_parts(draft: &Draft) -> bool {
    let mut found = false;
    let written = draft.alternatives.iter().filter_map(|it| it.written);
    for symbol in written
        .filter(|it| it.action.is_none())
        .flat_map(|it| &it.symbols)
    {
        symbol.walk(&mut |it| found |= matches!(it.kind, SymbolKind::Bound(..)));
    }
    found
}

fn makes_named_node(alternative: &Alternative) -> bool {
    alternative
        .written
        .is_some_and(|it| it.attributes.node.is_some())
}

/// Whether `from` is `to`, or leads to it through rules that are `passable`, and through no node.
fn reaches(
    from: DraftId,
    to: DraftId,
    drafts: &Drafts,
    passable: &dyn Fn(DraftId) -> bool,
) -> bool {
    let (mut seen, mut done) = (IndexSet::from([from]), 0);
    while let Some(&rule) = seen.get_index(done).filter(|_| !seen.contains(&to)) {
        let alternatives = drafts.rules[rule].alternatives.iter();
        let open = alternatives.filter(|it| passable(rule) && !makes_named_node(it));
        seen.extend(open.flat_map(|it| it.rules()));
        done += 1;
    }
    seen.contains(&to)
}

/// Recognises the lists `{ => (), List Item }` and `{ Item, List "," Item }`, and their mirror
/// images. Returns the index of the recursive alternative, and the position of `List` in it.
///
/// A token other than `","` or `";"` between the items is taken for an operator, unless the rule's
/// type is a `Vec`.
fn explicit_list(id: DraftId, drafts: &Drafts) -> Option<(usize, usize)> {
    let (draft, own) = (&drafts.rules[id], Atom::Rule(id));
    let written = draft.written?;
    let mut alternatives = written.alternatives.iter();
    if alternatives.any(|it| it.attributes.node.is_some()) || names_parts(draft) {
        return None;
    }
    let index = (draft.alternatives.iter()).position(|it| it.symbols.contains(&own))?;
    let (position, rest, separated) = match &draft.alternatives[index].symbols[..] {
        [first, rest @ ..] if *first == own => (0, rest, rest.split_first()?),
        [rest @ .., last] if *last == own => (rest.len(), rest, rest.split_last()?),
        _ => return None,
    };
    let is_vec = written.ty.iter().flatten().next().is_some_and(
        |it| matches!(it, TypePart::Text(text) | TypePart::Word(text) if text.starts_with("Vec")),
    );
    let is_separator = is_vec || matches!(literal(*separated.0, drafts), Some("," | ";"));
    let is_base = |symbols: &[Atom]| {
        symbols.is_empty() || symbols == rest || (is_separator && symbols == separated.1)
    };
    let mut others = draft
        .alternatives
        .iter()
        .enumerate()
        .filter(|it| it.0 != index);
    (!rest.contains(&own) && others.all(|it| is_base(&it.1.symbols))).then_some((index, position))
}

fn literal<'a>(atom: Atom, drafts: &'a Drafts) -> Option<&'a str> {
    let Atom::Token(token) = atom else {
        return None;
    };
    match &drafts.tokens[token].spelling {
        Spelling::Literal(text) => Some(text),
        _ => None,
    }
}
