//! Chooses the typed views: a struct for each kind, an enum for each rule that produces several
//! kinds, and the return type of each accessor.
//!
//! ```text
//! Sum     = { <left:Sum> "+" <right:Product>, Product };
//! Product = { <left:Product> "*" <right:Number>, Number };
//!
//! struct Sum          left() -> AnySum, right() -> AnySum
//! struct Product      left() -> AnySum, right() -> Number
//! enum AnySum         Sum, Product, Number
//! ```
//!
//! The tiers of an expression share the enum of the loosest, as `Product` does here, so that one
//! function can take any operand.

use indexmap::IndexSet;

use super::super::report::Report;
use super::contributions::{ElementType, Elements};
use super::kinds::{FamilyKinds, Kinds};
use super::names::{self, Names};
use super::rules::{FamilyId, PartId, Rules};
use crate::collections::{IdSet, IdVec, StableSort};
use crate::program::{Choice, Count, Item, KindId, NodeKind, Part, TreeSpec, View};
use crate::syntax::ast;

type KindSet = IdSet<KindId>;

pub(super) fn spec(
    kinds: &Kinds,
    rules: &Rules,
    flat_rules: &[(&ast::Rule, &Elements)],
    labels: &IdVec<PartId, u16>,
    has_actions: bool,
    report: &mut Report,
) -> TreeSpec {
    let mut names = Names::default();
    let named = kinds.kinds.iter();
    let named = Vec::from_iter(named.map(|(name, kind)| names.kind(name, kind.span, report)));
    let mut spec = TreeSpec {
        has_actions,
        kinds: IdVec::new(),
        choices: IdVec::new(),
        aliases: Vec::new(),
        tokens: Vec::new(),
        builds: IdVec::new(),
        flat_rules: Vec::new(),
    };
    let sets = kind_sets(kinds);
    let views = family_views(kinds, rules, &sets, &mut names, &mut spec, report);
    // A flat rule gets an enum only if some part would otherwise be an untyped `Node`.
    for (_, elements) in kinds.kinds.values().flat_map(|it| it.parts()) {
        if view(elements, kinds, &sets, &views, &spec) != View::Node {
            continue;
        }
        let wanted = kind_set(elements, kinds, &sets);
        let candidates = flat_rules
            .iter()
            .map(|it| (it.0, kind_set(it.1, kinds, &sets)));
        let covering = candidates.filter(|it| it.1.includes(&wanted) && !wanted.is_empty());
        if let Some((rule, set)) = covering.min_by_key(|it| it.1.iter().count()) {
            let item = item(
                &rule.name.text,
                rule,
                "Any node of the rule",
                &mut names,
                report,
            );
            let kinds = set.iter().collect();
            spec.choices.push(Choice { item, kinds });
        }
    }
    let docs = vec!["Tokens that repair skipped, and text that is no token.".to_owned()];
    let (name, parts) = (names.unused(&["Error", "SyntaxError"]), Vec::new());
    let item = Item { name, docs };
    spec.kinds.push(NodeKind { item, parts });
    for (name, kind) in named.into_iter().zip(kinds.kinds.values()) {
        let mut docs = names::docs(kind.docs);
        docs.extend((!docs.is_empty()).then(String::new));
        docs.push("```text".to_owned());
        docs.extend(kind.syntax.iter().map(|it| it.replace("```", "'''")));
        docs.push("```".to_owned());
        let parts = kind.parts().map(|(part, elements)| Part {
            name: rules.parts[part.0 as usize].to_owned(),
            label: labels[part],
            count: count(elements),
            view: view(elements, kinds, &sets, &views, &spec),
        });
        let (item, parts) = (Item { name, docs }, Vec::from_iter(parts));
        names::check_methods(&parts, kind.span, report);
        spec.kinds.push(NodeKind { item, parts });
    }
    spec
}

fn count(elements: &Elements) -> Count {
    match (elements.is_many, elements.is_required) {
        (true, _) => Count::Many,
        (false, true) => Count::One,
        (false, false) => Count::Optional,
    }
}

/// Returns the kinds that each family can produce, including those that it passes through.
fn kind_sets(kinds: &Kinds) -> IdVec<FamilyId, KindSet> {
    let empty = KindSet::new(kinds.kinds.len() + 1);
    let mut sets = IdVec::filled(empty, kinds.families.len());
    let mut users = IdVec::<FamilyId, _>::filled(Vec::new(), kinds.families.len());
    for (id, family) in kinds.families.enumerate() {
        family.own.iter().for_each(|&it| _ = sets[id].insert(it));
        for ty in &family.passed {
            match *ty {
                ElementType::Family(passed) => users[passed].push(id),
                ElementType::Named(name) => _ = kinds.id(name).map(|it| sets[id].insert(it)),
                ElementType::Token => {}
            }
        }
    }
    let mut pending = IndexSet::<FamilyId>::from_iter(sets.ids());
    while let Some(family) = pending.pop() {
        let set = sets[family].clone();
        pending.extend(
            users[family]
                .iter()
                .filter(|&&it| sets[it].union_with(&set)),
        );
    }
    sets
}

/// Maps each family to the loosest tier of its expression, or else to itself. Tiers are recognised
/// by their form: `Sum` is looser than `Product` if it passes `Product` through, and either uses it
/// as a left operand, or passes nothing else and is recursive or itself a tighter tier.
fn loosest_tiers(families: &IdVec<FamilyId, FamilyKinds>) -> IdVec<FamilyId, FamilyId> {
    let passed = |family: FamilyId| {
        let types = families[family].passed.iter();
        Vec::from_iter(types.filter_map(|it| match *it {
            ElementType::Family(other) if other != family => Some(other),
            _ => None,
        }))
    };
    let mut looser = IdVec::filled(None, families.len());
    let mut pending = Vec::from_iter(families.ids().rev());
    while let Some(id) = pending.pop() {
        let (family, passed) = (&families[id], passed(id));
        let is_link = passed.len() == 1 && (family.is_recursive || looser[id].is_some());
        for operand in passed {
            let mut above = std::iter::successors(Some(id), |&it| looser[it]);
            if (is_link || family.leading.contains(&operand))
                && looser[operand].is_none()
                && above.all(|it| it != operand)
            {
                looser[operand] = Some(id);
                pending.push(operand);
            }
        }
    }
    let loosest = |id| std::iter::successors(Some(id), |&it| looser[it]).last();
    families.ids().map(|id| loosest(id).unwrap_or(id)).collect()
}

fn family_views(
    kinds: &Kinds,
    rules: &Rules,
    sets: &IdVec<FamilyId, KindSet>,
    names: &mut Names,
    spec: &mut TreeSpec,
    report: &mut Report,
) -> IdVec<FamilyId, View> {
    let loosest = loosest_tiers(&kinds.families);
    let mut views = IdVec::filled(View::Node, sets.len());
    // A rule that only renames another comes last, so that the enum is named after the other.
    let renames = |it: &FamilyKinds| it.own.is_empty() && it.passed.len() == 1;
    let mut order = Vec::from_iter(sets.ids());
    order.stable_sort_by_key(|&id| (loosest[id] != id, renames(&kinds.families[id])));
    for id in order {
        let rule = &rules.families[id];
        let members = Vec::from_iter(sets[id].iter());
        let renamed = kinds.families[id]
            .passed
            .first()
            .filter(|_| renames(&kinds.families[id]));
        let mut item = |fallback| item(rule.name, rule.written, fallback, names, report);
        views[id] = match (&members[..], renamed) {
            ([], _) => continue,
            (&[only], _) => View::Kind(only),
            _ if loosest[id] != id => views[loosest[id]],
            (_, Some(&ElementType::Family(other))) if views[other] != View::Node => views[other],
            _ => {
                let item = item("Any node of the rule");
                views[id] = View::Choice(spec.choices.push(Choice {
                    item,
                    kinds: members,
                }));
                continue;
            }
        };
        if kinds.id(rule.name).is_none() && rule.written.parameters.is_empty() {
            spec.aliases.push((item("The view of the rule"), views[id]));
        }
    }
    views
}

/// The name and the docs of a rule's enum or alias.
fn item(
    name: &str,
    rule: &ast::Rule,
    fallback: &str,
    names: &mut Names,
    report: &mut Report,
) -> Item {
    let mut docs = names::docs(&rule.docs);
    docs.extend(
        docs.is_empty()
            .then(|| format!("{fallback} `{}`.", name.replace('`', ""))),
    );
    let name = names.rule(name, rule.name.span, report);
    Item { name, docs }
}

fn kind_set(elements: &Elements, kinds: &Kinds, sets: &IdVec<FamilyId, KindSet>) -> KindSet {
    let mut set = KindSet::new(kinds.kinds.len() + 1);
    for ty in &elements.types {
        match *ty {
            ElementType::Family(family) => _ = set.union_with(&sets[family]),
            ElementType::Named(name) => _ = kinds.id(name).map(|it| set.insert(it)),
            ElementType::Token => {}
        }
    }
    set
}

/// Returns the view that all the elements share, or else the smallest enum that covers them.
fn view(
    elements: &Elements,
    kinds: &Kinds,
    sets: &IdVec<FamilyId, KindSet>,
    views: &IdVec<FamilyId, View>,
    spec: &TreeSpec,
) -> View {
    let mut each = Vec::from_iter(elements.types.iter().map(|ty| match *ty {
        ElementType::Token => View::Token,
        ElementType::Family(family) => views[family],
        ElementType::Named(name) => kinds.id(name).map_or(View::Node, View::Kind),
    }));
    each.dedup();
    if let [only] = each[..] {
        return only;
    } else if each.contains(&View::Token) {
        return View::Element;
    }
    let wanted = kind_set(elements, kinds, sets);
    if let [only] = Vec::from_iter(wanted.iter())[..] {
        return View::Kind(only);
    }
    let covers = |choice: &Choice| {
        wanted
            .iter()
            .all(|it| choice.kinds.binary_search(&it).is_ok())
    };
    let covering = spec.choices.enumerate().filter(|it| covers(it.1));
    let smallest = covering.min_by_key(|it| it.1.kinds.len());
    smallest.map_or(View::Node, |it| View::Choice(it.0))
}
