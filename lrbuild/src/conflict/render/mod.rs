//! Turns the results of the searches into diagnostics, in the user's own names and notation.

mod conflict;
mod findings;
mod help;
mod tree;

use std::collections::HashMap;

use crate::collections::IdVec;
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Symbol, TerminalId};

/// A longer list of names is cut short, and ends in "and 9 more" or the like.
const MAX_NAMED: usize = 4;

pub(crate) struct Wording<'a> {
    grammar: &'a Grammar,
    rule_names: IdVec<RuleId, &'a str>,
}

impl<'a> Wording<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let written = grammar
            .rules
            .iter()
            .rev()
            .filter(|it| it.origin == Origin::Written);
        let written: HashMap<_, _> = written.map(|it| (it.span, it.name.as_str())).collect();
        // A `#[precedence]` tier or a start rule has the span of the rule that it was made from,
        // and takes that rule's name. The name of a repetition is already what the user wrote.
        let rule_names =
            grammar
                .rules
                .iter()
                .map(|rule| match (rule.origin, written.get(&rule.span)) {
                    (Origin::Generated | Origin::Start, Some(name)) => name,
                    (Origin::Generated, None) if grammar.is_yacc => "{…}",
                    _ => rule.name.as_str(),
                });
        Self {
            grammar,
            rule_names: rule_names.collect(),
        }
    }

    /// The user's name for the rule, or for the rule that it was generated from.
    pub fn rule(&self, rule: RuleId) -> &'a str {
        self.rule_names[rule]
    }

    fn rule_of(&self, production: ProductionId) -> &'a str {
        self.rule(self.grammar.productions[production].rule)
    }

    /// The terminal's name for use in prose, where `$` is "the end of input".
    fn terminal(&self, terminal: TerminalId) -> &'a str {
        match terminal {
            TerminalId::END => "the end of input",
            _ => &self.grammar.terminals[terminal].name,
        }
    }

    /// Formats tokens as `lrbuild parse --tokens` reads them.
    pub fn tokens(&self, tokens: &[TerminalId]) -> String {
        let names = tokens
            .iter()
            .map(|&it| self.grammar.name(Symbol::Terminal(it)));
        names.collect::<Vec<_>>().join(" ")
    }

    /// An input with a `•` between its halves.
    pub fn marked(&self, [before, after]: &[Vec<TerminalId>; 2]) -> String {
        format!("{} • {}", self.tokens(before), self.tokens(after))
            .trim()
            .to_owned()
    }

    /// An input up to the terminal that the parser is looking at.
    fn stopped_at(&self, prefix: Vec<TerminalId>, terminal: TerminalId) -> String {
        let next = Some(terminal).filter(|&it| it != TerminalId::END);
        self.marked(&[prefix, Vec::from_iter(next)])
    }

    /// Returns a remark that names the entry, or an empty string if the grammar has no other entry.
    fn as_entry(&self, entry: usize) -> String {
        let name = |entry: usize| self.rule(self.grammar.entries[entry].rule);
        match (0..self.grammar.entries.len()).all(|other| name(other) == name(entry)) {
            true => String::new(),
            false => format!(" (to the parser of `{}`)", name(entry)),
        }
    }
}

/// `a`, `a and b`, `a, b and c`, or `a, b, c and 9 more`.
pub(crate) fn list<T: AsRef<str>>(items: &[T]) -> String {
    let items: Vec<_> = items.iter().map(T::as_ref).collect();
    match items.as_slice() {
        [] | [_] => items.concat(),
        [most @ .., last] if items.len() <= MAX_NAMED => format!("{} and {last}", most.join(", ")),
        _ => {
            let (named, others) = items.split_at(MAX_NAMED - 1);
            format!("{} and {} more", named.join(", "), others.len())
        }
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("\n  {line}")).collect()
}
