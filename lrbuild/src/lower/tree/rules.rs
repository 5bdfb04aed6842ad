//! Says of each rule whether it stands for a node, and labels the symbols of its alternatives.

use indexmap::IndexSet;

use super::super::drafts::{Alternative, Atom, Draft, DraftId, Drafts};
use super::super::item::Mark;
use super::super::report::Report;
use super::PerRule;
use crate::collections::{Id, IdVec, define_id};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{self, Pattern, Spelling, SymbolKind, TypePart};

define_id!(PartId);
define_id! {
    /// A rule as it was written, which stands for all its tiers and instances.
    FamilyId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lower) enum Label {
    /// It takes the name that an enclosing rule gives.
    Open,
    Unselected,
    Part(PartId),
}

pub(super) struct Rules<'a> {
    pub rules: PerRule<Rule>,
    pub families: IdVec<FamilyId, Family<'a>>,
    pub parts: IndexSet<&'a str>,
}

pub(super) struct Family<'a> {
    pub name: &'a str,
    pub written: &'a ast::Rule,
}

pub(super) struct Rule {
    /// None if the rule is flat: what it matches goes straight into the node that uses it.
    pub family: Option<FamilyId>,
    /// If the rule spells out a list: the alternative that continues it, and where the list stands.
    pub list: Option<(usize, usize)>,
    /// For each symbol of each alternative.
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
            let list = spelled_list(id, drafts);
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
            rules.rules.push(Rule {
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

    /// The items of a list are all but its literals, unless it has only those.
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

    /// To label a flat rule within itself would go over the same elements again and again.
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

    /// The flat rules to whose elements some other rule gives a name.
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

/// A name beside an action is there for the action.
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

/// Recognises `{ => (), List Item }` and `{ Item, List "," Item }`, and their mirror images.
///
/// Any other token between the items is taken for an operator, unless the rule's type is a `Vec`.
fn spelled_list(id: DraftId, drafts: &Drafts) -> Option<(usize, usize)> {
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
