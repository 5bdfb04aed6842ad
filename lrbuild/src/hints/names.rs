//! Names for sets of expected terminals, so that a message need not list them.
//!
//! The terminals that can start a rule go by its `#[display]`, or else by its name: `Expr` gives
//! "an expression". A rule that is nearly the same as a better known one borrows that one's name,
//! so the `Term` after a `+` is "an expression" too. The terminals that continue a complete operand,
//! as `+` does in `Expr = Expr "+" Term`, get the empty name, and go unsaid.

use indexmap::IndexMap;

use crate::collections::{IdVec, StableSort, close_over};
use crate::grammar::{Analysis, Grammar, Origin, RuleId, RuleSet, Symbol, TerminalId, TerminalSet};
use crate::rust_names::{camel_case, snake_case};

/// Fewer terminals than this say more than the name of their rule would.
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

/// The larger sets come first.
pub(super) fn sets(
    grammar: &Grammar,
    literals: &IdVec<TerminalId, Option<&str>>,
) -> Vec<(String, Vec<TerminalId>)> {
    let rules = Rules::new(grammar);
    let mut sets = IndexMap::new();
    for (id, rule) in grammar.rules.enumerate() {
        // A lone terminal is expected in other places too, where only its own name is right.
        let has_own_name =
            matches!(rules.first[id][..], [only] if grammar.terminals[only].display.is_some());
        if let Some(name) = rule.display.clone().filter(|_| !has_own_name) {
            sets.entry(rules.first[id].clone()).or_insert(name);
        }
    }
    let mut by_fame = Vec::from_iter(grammar.rules.ids().filter(|&it| rules.deserves_name(it)));
    by_fame.stable_sort_by_key(|&it| std::cmp::Reverse(rules.fame[it]));
    for &rule in &by_fame {
        if !sets.contains_key(&rules.first[rule])
            && let Some(name) = by_fame.iter().find_map(|&it| rules.lent_name(it, rule))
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

struct Rules<'a> {
    grammar: &'a Grammar,
    analysis: Analysis,
    /// Without `!`.
    first: IdVec<RuleId, Vec<TerminalId>>,
    /// How many productions mention the rule. One with `#[display]` is above all others.
    fame: IdVec<RuleId, usize>,
    /// The rules that it derives by unit productions, itself too.
    units: IdVec<RuleId, RuleSet>,
    /// The rules that it can start with, itself too.
    corners: IdVec<RuleId, RuleSet>,
}

impl<'a> Rules<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        let displayed = grammar
            .rules
            .iter()
            .map(|it| usize::from(it.display.is_some()) << 24);
        let mut fame: IdVec<RuleId, _> = displayed.collect();
        for production in grammar.productions.iter() {
            for symbol in &production.symbols {
                match *symbol {
                    Symbol::Rule(rule) if rule != production.rule => fame[rule] += 1,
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
            fame,
            units: leftmost_rules(grammar, 1),
            corners: leftmost_rules(grammar, usize::MAX),
        }
    }

    fn deserves_name(&self, rule: RuleId) -> bool {
        self.first[rule].len() >= MIN_NAMED && !self.analysis.nullable.contains(rule)
    }

    /// The name of `lender`, if that can stand for `rule`: one derives the other, and they share most
    /// of their first terminals. A statement is not "an expression", though it may be one.
    fn lent_name(&self, lender: RuleId, rule: RuleId) -> Option<String> {
        let (lenders, own) = (self.first[lender].len(), self.first[rule].len());
        let is_part = self.units[lender].contains(rule) && 2 * own >= lenders;
        let is_whole = self.units[rule].contains(lender) && 4 * lenders >= 3 * own;
        let lender = (is_part || is_whole).then(|| &self.grammar.rules[lender])?;
        // `Comma<Expr>` says nothing, while `Expr<"all">` is an expression.
        let name = match lender.name.split_once('<') {
            Some((name, arguments)) => arguments.starts_with('"').then_some(name),
            None => Some(&*lender.name),
        };
        let name = name
            .filter(|_| lender.origin == Origin::Written)
            .map(in_words);
        lender.display.clone().or(name)
    }

    /// For each rule that is a left operand, the terminals that can go on from it.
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
            let is_recursive = self.corners[*operand].contains(whole);
            if (is_recursive || self.units[whole].contains(*operand)) && !is_list {
                // What only a statement adds to an operand is not expected after every one.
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

/// For each rule, those that it can start with through productions of at most this length.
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
