//! Reports the two faults that leave a grammar without a sensible parser under any algorithm.
//!
//! ```text
//! A = a B;  B = b A        A and B are unproductive (unproductive): they derive no finite input
//! C = D;    D = C | c      C derives itself, so `c` has infinitely many parse trees
//! ```
//!
//! Each fault is reported once, at its cause: a rule that is unproductive only because it uses `A` is not
//! blamed. A fault in a rule that no entry reaches does no harm, and is only a warning.

use std::collections::{HashMap, VecDeque};

use super::{
    Grammar, Origin, ProductionId, RuleId, RuleSet, Shortest, Symbol, nullable_rules,
    reachable_rules,
};
use crate::collections::{Components, IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};

/// Limits the rules that one diagnostic names, as a fault can involve thousands.
const MAX_NAMED: usize = 6;

pub(crate) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let reachable = reachable_rules(grammar);
    let shortest = Shortest::new(grammar);
    let mut faults = unproductive_rules(grammar, &shortest, &reachable);
    // A `pub` rule without productions was emptied by lowering, which has already warned that it
    // derives nothing.
    faults.retain(|it| grammar.is_yacc || !grammar.rules[it.0].productions.is_empty());
    faults.extend(cycles(grammar, &shortest));
    faults.stable_sort_by_key(|(_, diagnostic)| diagnostic.span());
    for (rule, mut diagnostic) in faults {
        if !reachable.contains(rule) {
            diagnostic.severity = Severity::Warning;
        }
        diagnostics.push(diagnostic);
    }
}

/// Reports only the rules that derive nothing, for a caller that goes on to remove them.
pub(crate) fn unproductive(grammar: &Grammar) -> impl Iterator<Item = Diagnostic> + use<> {
    let faults = unproductive_rules(grammar, &Shortest::new(grammar), &reachable_rules(grammar));
    faults.into_iter().map(|it| it.1)
}

/// Reports each group of mutually dependent rules that would still derive nothing if all the rules
/// outside the group were fixed.
fn unproductive_rules(
    grammar: &Grammar,
    shortest: &Shortest,
    reachable: &RuleSet,
) -> Vec<(RuleId, Diagnostic)> {
    let unproductive = |rule| shortest.production(rule).is_none();
    if !grammar.rules.ids().any(unproductive) {
        return Vec::new();
    }
    let mut needs = IdVec::filled(Vec::new(), grammar.rules.len());
    for production in grammar
        .productions
        .iter()
        .filter(|it| unproductive(it.rule))
    {
        needs[production.rule].extend(rules_in(&production.symbols).filter(|&it| unproductive(it)));
    }
    let components = Components::new(&needs);
    let mut isolated = grammar.clone();
    for production in isolated.productions.iter_mut() {
        let owner = production.rule;
        let inside =
            |it: &Symbol| matches!(*it, Symbol::Rule(it) if components.same_component(it, owner));
        production.symbols.retain(inside);
    }
    let shortest_isolated = Shortest::new(&isolated);
    let mut faults = Vec::new();
    for members in components.iter() {
        let mut rules = members.to_vec();
        rules.retain(|&rule| shortest_isolated.production(rule).is_none());
        rules.stable_sort_by_key(|&rule| (grammar.rules[rule].origin != Origin::Written, rule));
        let Some(&rule) = rules.first() else { continue };
        if reachable.contains(rule) || !grammar.rules[rule].productions.is_empty() {
            faults.push((rule, unproductive_diagnostic(grammar, &rules)));
        }
    }
    faults
}

fn unproductive_diagnostic(grammar: &Grammar, rules: &[RuleId]) -> Diagnostic {
    let rule = &grammar.rules[rules[0]];
    let name = &rule.name;
    let message = format!("rule `{name}` derives nothing: no finite input matches it");
    let diagnostic = Diagnostic::error(message);
    if rule.productions.is_empty() {
        return diagnostic.label(rule.span, "it has no alternatives");
    }
    let others = rules[1..].iter().map(|&other| &grammar.rules[other]);
    let others: Vec<_> = others.filter(|it| it.origin == Origin::Written).collect();
    if others.is_empty() {
        return diagnostic
            .label(
                rule.span,
                format!("every alternative needs another `{name}`"),
            )
            .help(format!("add an alternative that does not use `{name}`"));
    }
    let mut diagnostic = diagnostic.label(rule.span, "every alternative leads back here");
    for other in others.iter().take(MAX_NAMED) {
        diagnostic = diagnostic.label(other.span, format!("or to `{}`", other.name));
    }
    diagnostic.help("give one of these rules an alternative that uses none of them")
}

/// Finds one `A ⇒+ A` in each group of rules that derive one another.
fn cycles(grammar: &Grammar, shortest: &Shortest) -> Vec<(RuleId, Diagnostic)> {
    let nullable = nullable_rules(grammar);
    let mut steps = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, production) in grammar.productions.enumerate() {
        if shortest.production(production.rule).is_none() {
            continue;
        }
        let mut non_nullable = production.symbols.iter().filter(|&&it| !nullable.has(it));
        let steps: &mut Vec<_> = &mut steps[production.rule];
        match (non_nullable.next(), non_nullable.next()) {
            (None, _) => steps.extend(rules_in(&production.symbols).map(|rule| (id, rule))),
            (Some(&Symbol::Rule(rule)), None) => steps.push((id, rule)),
            _ => {}
        }
    }
    let targets = |steps: &Vec<(_, RuleId)>| steps.iter().map(|step| step.1).collect();
    let components = Components::new(&steps.iter().map(targets).collect());
    let mut faults = Vec::new();
    for members in components.iter() {
        let order = |&rule: &RuleId| (grammar.rules[rule].origin != Origin::Written, rule);
        let first = members.iter().copied().min_by_key(order);
        let first = first.expect("a component has a member");
        if let Some(path) = shortest_cycle(grammar, first, &steps, &components) {
            faults.push((first, cycle_diagnostic(grammar, &path)));
        }
    }
    faults
}

fn shortest_cycle(
    grammar: &Grammar,
    start: RuleId,
    steps: &IdVec<RuleId, Vec<(ProductionId, RuleId)>>,
    components: &Components<RuleId>,
) -> Option<Vec<ProductionId>> {
    let mut reached_by = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while !reached_by.contains_key(&start) {
        for &(production, target) in &steps[queue.pop_front()?] {
            if components.same_component(start, target) && !reached_by.contains_key(&target) {
                reached_by.insert(target, production);
                queue.push_back(target);
            }
        }
    }
    let (mut path, mut rule) = (Vec::new(), start);
    while path.is_empty() || rule != start {
        path.push(reached_by[&rule]);
        rule = grammar.productions[reached_by[&rule]].rule;
    }
    path.reverse();
    Some(path)
}

fn cycle_diagnostic(grammar: &Grammar, path: &[ProductionId]) -> Diagnostic {
    let rule_of = |production| &grammar.rules[grammar.productions[production].rule];
    let first = rule_of(path[0]);
    let shown = &path[..path.len().min(MAX_NAMED)];
    let mut names: Vec<_> = shown.iter().map(|&it| rule_of(it).name.as_str()).collect();
    if shown.len() < path.len() {
        names.push("…");
    }
    names.push(&first.name);
    let (name, names) = (&first.name, names.join(" → "));
    let mut diagnostic = Diagnostic::error(format!("rule `{name}` derives itself: cycle {names}"));
    for (index, &id) in shown.iter().enumerate() {
        let production = &grammar.productions[id];
        let next = &rule_of(path[(index + 1) % path.len()]).name;
        let text = match (rule_of(id).origin, production.symbols.len()) {
            (_, 1) => format!("this can be just `{next}`"),
            (Origin::Generated, _) => "what this repeats can be empty".to_owned(),
            _ => format!("this can be just `{next}`, as the rest can be empty"),
        };
        diagnostic = diagnostic.label(production.span, text);
    }
    diagnostic
        .note(format!(
            "whatever `{name}` matches has endlessly many parse trees"
        ))
        .help("remove one step of the cycle, or make it match at least one more token")
}

fn rules_in(symbols: &[Symbol]) -> impl Iterator<Item = RuleId> {
    symbols.iter().filter_map(|symbol| match *symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Terminal(_) => None,
    })
}
