//! The report's section on rules: each rule's diagram, FIRST and FOLLOW sets, the rules that use it
//! and the states that reduce it.

use super::page::{Page, escape, fact};
use super::railroad::diagram;
use crate::collections::IdVec;
use crate::grammar::{Analysis, Origin, RuleId, Symbol};
use crate::workbench::notation::{self, members};

pub(super) fn rules(page: &mut Page<'_>) -> String {
    let grammar = page.grammar;
    let analysis = Analysis::new(grammar);
    let follow = analysis.follow(grammar);
    let mut users = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    for production in grammar.productions.iter() {
        for &symbol in &production.symbols {
            if let Symbol::Rule(rule) = symbol
                && rule != production.rule
                && grammar.rules[production.rule].origin != Origin::Start
            {
                users[rule].push((Some(Symbol::Rule(production.rule)), None));
            }
        }
    }
    let mut reducers = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    for (id, state) in page.automaton.states.enumerate() {
        for reduction in &state.reductions {
            reducers[grammar.productions[reduction.production].rule].push(id);
        }
    }
    let sections = notation::rules(grammar).map(|rule| {
        users[rule].sort_unstable();
        users[rule].dedup();
        reducers[rule].dedup();
        let is_entry = grammar.entries.iter().any(|entry| entry.rule == rule);
        let tags = [(is_entry, "start"), (analysis.nullable.contains(rule), "nullable")];
        let tags = tags.iter().filter(|tag| tag.0).map(|tag| format!(" <small>{}</small>", tag.1));
        let facts = [
            fact("FIRST", &page.terminals(members(&analysis.first[rule]))),
            fact("FOLLOW", &page.terminals(members(&follow[rule]))),
            fact("used by", &page.list(std::mem::take(&mut users[rule]), "rules")),
            fact("reduced in", &page.states(reducers[rule].iter().copied())),
        ];
        format!(
            "<section id=\"rule-{}\"><h3><span>{}</span>{}</h3><figure>{}</figure><dl>{}</dl></section>\n",
            rule.0,
            escape(&grammar.rules[rule].name),
            tags.collect::<String>(),
            diagram(grammar, rule),
            facts.concat()
        )
    });
    sections.collect()
}
