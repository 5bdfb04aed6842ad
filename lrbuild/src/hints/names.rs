//! Names sets of expected terminals, so that a message need not list them.
//!
//! - A rule's FIRST set is named by the rule's `#[display]`, or else by its name: `Expr` gives "an
//!   expression".
//! - A rule that is nearly the same as a more prominent one borrows that rule's name. So the `Term`
//!   after a `+` is "an expression" too.
//! - The terminals that continue a complete operand, as `+` does in `Expr = Expr "+" Term`, get the
//!   empty name, and messages leave them out.

use indexmap::IndexMap;

use crate::collections::{IdVec, StableSort, close_over};
use crate::grammar::{Analysis, Grammar, Origin, RuleId, RuleSet, Symbol, TerminalId, TerminalSet};
use crate::rust_names::{camel_case, snake_case};

/// A smaller FIRST set is listed, as its terminals say more than the rule's name would.
const MIN_NAMED: usize = 4;

const ABBREVIATIONS: &[(&str, &str)] = &[
    ("arg", "argument"),
    ("args", "arguments"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("id", "identifier"),
    ("ident", "identifier"),
    ("int", "integer"),
    ("lit", "literal"),
    ("num", "number"),
    ("op", "operator"),
    ("param", "parameter"),
    ("params", "parameters"),
    ("pat", "pattern"),
    ("stat", "statement"),
    ("stmt", "statement"),
    ("str", "string"),
    ("ty", "type"),
];

/// `LONG_STRING` gives "a long string", and `Args` gives "arguments".
pub(super) fn in_words(name: &str) -> String {
    let snake = snake_case(&camel_case(name.trim_start_matches("r#")));
    let words = snake.split('_').filter(|it| !it.is_empty()).map(|word| {
        let long = ABBREVIATIONS.iter().find(|it| it.0 == word);
        long.map_or(word, |it| it.1)
    });
    let words = Vec::from_iter(words).join(" ");
    let is_plural = words.ends_with('s')
        && !["ss", "us", "as", "is"]
            .iter()
            .any(|it| words.ends_with(it));
    let has_vowel = words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["uni", "us", "una"].iter().any(|it| words.starts_with(it));
    match (is_plural, has_vowel) {
        _ if words.len() < 3 => name.to_owned(),
        (true, _) => words,
        (false, true) => format!("an {words}"),
        (false, false) => format!("a {words}"),
    }
}

/// Returns each named set of terminals, the largest first.
pub(super) fn sets(
    grammar: &Grammar,
    literals: &IdVec<TerminalId, Option<&str>>,
) -> Vec<(String, Vec<TerminalId>)> {
    let rules = RuleAnalysis::new(grammar);
    let mut sets = IndexMap::new();
    for (id, rule) in grammar.rules.enumerate() {
        // A single terminal with its own `#[display]` keeps that name, since it is also expected
        // where the rule's name would be wrong.
        let has_own_name =
            matches!(rules.first[id][..], [only] if grammar.terminals[only].display.is_some());
        if let Some(name) = rule.display.clone().filter(|_| !has_own_name) {
            sets.entry(rules.first[id].clone()).or_insert(name);
        }
    }
    let mut by_prominence =
        Vec::from_iter(grammar.rules.ids().filter(|&it| rules.deserves_name(it)));
    by_prominence.stable_sort_by_key(|&it| std::cmp::Reverse(rules.prominence[it]));
    for &rule in &by_prominence {
        if !sets.contains_key(&rules.first[rule])
            && let Some(name) = by_prominence
                .iter()
                .find_map(|&it| rules.lent_name(it, rule))
        {
            sets.insert(rules.first[rule].clone(), name);
        }
    }
    for operators in rules.operators(literals) {
        sets.entry(operators).or_default();
    }
    let mut sets = Vec::from_iter(sets.into_iter().map(|(terminals, name)| (name, terminals)));
    sets.stable_sort_by_key(|(_, terminals)| std::cmp::Reverse(terminals.len()));
    sets
}

struct RuleAnalysis<'a> {
    grammar: &'a Grammar,
    analysis: Analysis,
    /// The FIRST sets, without `!`.
    first: IdVec<RuleId, Vec<TerminalId>>,
    /// How often the productions of other rules mention the rule. A rule with `#[display]` ranks
    /// above all without.
    prominence: IdVec<RuleId, usize>,
    /// For each rule, itself and the rules that it derives by unit productions.
    unit_descendants: IdVec<RuleId, RuleSet>,
    /// For each rule, itself and the rules that it can start with.
    left_corners: IdVec<RuleId, RuleSet>,
}

impl<'a> RuleAnalysis<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        let displayed = grammar
            .rules
            .iter()
            .map(|it| usize::from(it.display.is_some()) << 24);
        let mut prominence: IdVec<RuleId, _> = displayed.collect();
        for production in grammar.productions.iter() {
            for symbol in &production.symbols {
                match *symbol {
                    Symbol::Rule(rule) if rule != production.rule => prominence[rule] += 1,
                    _ => {}
                }
            }
        }
        let written =
            |set: &TerminalSet| set.iter().filter(|&it| Some(it) != grammar.error).collect();
        Self {
            grammar,
            first: analysis.first.iter().map(written).collect(),
            analysis,
            prominence,
            unit_descendants: leftmost_rules(grammar, 1),
            left_corners: leftmost_rules(grammar, usize::MAX),
        }
    }

    fn deserves_name(&self, rule: RuleId) -> bool {
        self.first[rule].len() >= MIN_NAMED && !self.analysis.nullable.contains(rule)
    }

    /// Returns the name of `lender`, if it can stand for `rule`: one derives the other by unit
    /// productions, and they share most of their FIRST sets. So a statement is not called "an
    /// expression", although it may be one.
    fn lent_name(&self, lender: RuleId, rule: RuleId) -> Option<String> {
        let (lenders, own) = (self.first[lender].len(), self.first[rule].len());
        let is_part = self.unit_descendants[lender].contains(rule) && 2 * own >= lenders;
        let is_whole = self.unit_descendants[rule].contains(lender) && 4 * lenders >= 3 * own;
        let lender = (is_part || is_whole).then(|| &self.grammar.rules[lender])?;
        // The name of a macro such as `Comma<Expr>` tells nothing, but `Expr<"all">` is still an
        // expression.
        let name = match lender.name.split_once('<') {
            Some((name, arguments)) => arguments.starts_with('"').then_some(name),
            None => Some(&*lender.name),
        };
        let name = name
            .filter(|_| lender.origin == Origin::Written)
            .map(in_words);
        lender.display.clone().or(name)
    }

    /// Returns, for each rule that is a left operand, the terminals that can continue it.
    fn operators(&self, literals: &IdVec<TerminalId, Option<&str>>) -> Vec<Vec<TerminalId>> {
        let mut sets = IndexMap::new();
        for production in self.grammar.productions.iter() {
            let (whole, [Symbol::Rule(operand), rest @ ..]) =
                (production.rule, &production.symbols[..])
            else {
                continue;
            };
            let mut next = self.grammar.no_terminals();
            self.analysis.add_first(rest, &mut next);
            let is_list = self.analysis.nullable.contains(whole)
                || next.includes(&self.analysis.first[whole]);
            let is_recursive = self.left_corners[*operand].contains(whole);
            if (is_recursive || self.unit_descendants[whole].contains(*operand)) && !is_list {
                // A rule that is not recursive, such as a statement, gets a set of its own: what it
                // adds to an operand is not expected after every such operand.
                let set = sets
                    .entry((*operand, (!is_recursive).then_some(whole)))
                    .or_insert_with(|| self.grammar.no_terminals());
                set.union_with(&next);
            }
        }
        let is_operator = |&it: &TerminalId| {
            Some(it) != self.grammar.error && !matches!(literals[it], Some("," | ";" | ":" | "="))
        };
        let lists = sets
            .values()
            .map(|set| Vec::from_iter(set.iter().filter(is_operator)));
        lists.filter(|it| !it.is_empty()).collect()
    }
}

/// Returns for each rule itself and the rules that it can start with, through productions of at
/// most `max_length` symbols.
fn leftmost_rules(grammar: &Grammar, max_length: usize) -> IdVec<RuleId, RuleSet> {
    let mut edges = IdVec::filled(Vec::new(), grammar.rules.len());
    for production in grammar
        .productions
        .iter()
        .filter(|it| it.symbols.len() <= max_length)
    {
        if let Some(&Symbol::Rule(first)) = production.symbols.first() {
            edges[production.rule].push(first);
        }
    }
    let mut sets = IdVec::filled(RuleSet::new(grammar.rules.len()), grammar.rules.len());
    grammar.rules.ids().for_each(|it| _ = sets[it].insert(it));
    close_over(&edges, &mut sets);
    sets
}
