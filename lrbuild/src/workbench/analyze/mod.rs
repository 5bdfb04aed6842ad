//! `lrbuild analyze`: a grammar's nullable rules, FIRST and FOLLOW sets, left recursion, common
//! prefixes and classes, as text or JSON.

mod classes;
mod lookaheads;
pub(crate) mod recursion;
mod tables;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use serde_json::{Map, Value, json};

pub(crate) use tables::{write_action_table, write_item_sets, write_ll1_table, write_relations};

use self::classes::{GrammarClass, Verdict, classes};
use self::recursion::{CommonPrefix, LeftCorners, Recursion, common_prefixes};
use super::notation::{self, write_table};
use crate::collections::IdVec;
use crate::grammar::{Analysis, Grammar, RuleId, TerminalSet};

pub(crate) struct Summary<'a> {
    grammar: &'a Grammar,
    analysis: Analysis,
    follow: IdVec<RuleId, TerminalSet>,
    recursions: Vec<Recursion>,
    prefixes: Vec<CommonPrefix<'a>>,
    classes: Vec<GrammarClass>,
}

impl<'a> Summary<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        Self {
            grammar,
            follow: analysis.follow(grammar),
            recursions: LeftCorners::new(grammar, &analysis.nullable).recursions(),
            prefixes: common_prefixes(grammar),
            classes: classes(grammar),
            analysis,
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let nullable = self.nullable().into_iter();
        section(out, "Nullable", nullable.map(|name| vec![name.to_owned()]))?;
        for (title, sets) in [("FIRST", &self.analysis.first), ("FOLLOW", &self.follow)] {
            let rows = notation::rules(self.grammar).map(|rule| {
                let names = notation::names(self.grammar, &sets[rule]).join(" ");
                vec![self.name(rule).to_owned(), names]
            });
            writeln!(out)?;
            section(out, title, rows)?;
        }
        let recursions = self.recursions.iter().map(|it| {
            let (name, kind) = (self.name(it.rule), it.kind.name());
            vec![name.to_owned(), kind.to_owned(), self.cycle(it).join(";  ")]
        });
        writeln!(out)?;
        section(out, "Left recursion", recursions)?;
        let prefixes = self.prefixes.iter().map(|it| {
            let symbols = notation::symbols(self.grammar, it.symbols);
            let count = format!("{} alternatives begin with {symbols}", it.alternatives);
            vec![self.name(it.rule).to_owned(), count]
        });
        writeln!(out)?;
        section(out, "Common prefixes", prefixes)?;
        let title = match self.grammar.levels.len() {
            0 => "Classes",
            _ => "Classes (of the rules alone, without the declared precedence)",
        };
        writeln!(out)?;
        section(out, title, self.classes.iter().map(class_row))
    }

    pub fn json(&self) -> Value {
        let sets = |sets: &IdVec<RuleId, TerminalSet>| -> Map<_, _> {
            let names = |rule| json!(notation::names(self.grammar, &sets[rule]));
            let rules = notation::rules(self.grammar);
            rules
                .map(|it| (self.name(it).to_owned(), names(it)))
                .collect()
        };
        let by_class = |value: fn(&GrammarClass) -> Option<Value>| -> Map<_, _> {
            let classes = self.classes.iter();
            classes
                .filter_map(|it| Some((it.key.to_owned(), value(it)?)))
                .collect()
        };
        let mut recursive: Vec<_> = self
            .recursions
            .iter()
            .map(|it| self.name(it.rule))
            .collect();
        recursive.dedup();
        let recursions = self.recursions.iter().map(
            |it| json!({ "rule": self.name(it.rule), "kind": it.kind.name(), "cycle": self.cycle(it) }),
        );
        let prefixes = self.prefixes.iter().map(|it| {
            let symbols: Vec<_> = it.symbols.iter().map(|&it| self.grammar.name(it)).collect();
            json!({ "rule": self.name(it.rule), "prefix": symbols, "alternatives": it.alternatives })
        });
        json!({
            "nullable": self.nullable(),
            "first": sets(&self.analysis.first),
            "follow": sets(&self.follow),
            "left_recursive": recursive,
            "left_recursion": recursions.collect::<Value>(),
            "common_prefixes": prefixes.collect::<Value>(),
            "classes": by_class(|class| Some(match class.verdict {
                Verdict::Member => json!(true),
                Verdict::Outside(_) => json!(false),
                Verdict::Undecided(_) => Value::Null,
            })),
            "states": by_class(|class| class.states.map(Value::from)),
            "clashes": by_class(|class| match &class.verdict {
                Verdict::Outside(clash) => Some(json!(clash)),
                _ => None,
            }),
        })
    }

    fn name(&self, rule: RuleId) -> &str {
        &self.grammar.rules[rule].name
    }

    fn nullable(&self) -> Vec<&str> {
        self.analysis
            .nullable
            .iter()
            .map(|it| self.name(it))
            .collect()
    }

    fn cycle(&self, recursion: &Recursion) -> Vec<String> {
        let steps = recursion.cycle.iter();
        steps
            .map(|&it| notation::production(self.grammar, it))
            .collect()
    }
}

fn class_row(class: &GrammarClass) -> Vec<String> {
    let (answer, reason) = match &class.verdict {
        Verdict::Member => ("yes", ""),
        Verdict::Outside(clash) => ("no", clash.as_str()),
        Verdict::Undecided(limit) => ("unknown", limit.as_str()),
    };
    let states = class
        .states
        .map_or_else(String::new, |it| format!("{it} states"));
    [class.title, answer, &states, reason]
        .map(str::to_owned)
        .into()
}

fn section(
    out: &mut dyn Write,
    title: &str,
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    let rows: Vec<_> = rows
        .map(|row| [vec![String::new()], row].concat())
        .collect();
    writeln!(
        out,
        "{title}{}",
        if rows.is_empty() { "\n  none" } else { "" }
    )?;
    write_table(out, rows.iter())
}
