//! [`Draft`], the editable copy of a grammar on which the rewrites work. It names new rules, and
//! limits the size of the result.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use crate::collections::{Id, IdVec};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Origin, RuleId, Symbol, nullable_rules, without_useless_rules};

/// The limit on the symbols that a rewrite writes in total. Substitution can be exponential.
pub(super) const MAX_SYMBOLS: usize = 2_000_000;

pub(super) type Body = Vec<Symbol>;

/// The rewrite exceeded [`MAX_SYMBOLS`] at the rule with this span.
pub(super) struct TooLarge(pub Span);

pub(super) struct Draft<'a> {
    original: &'a Grammar,
    pub rules: IdVec<RuleId, Rule>,
    names: HashSet<String>,
    /// For each original rule, the last numeric suffix given to a rule derived from it.
    numbers: HashMap<RuleId, usize>,
    written: usize,
}

pub(super) struct Rule {
    name: String,
    /// The original rule that this one is, or was derived from.
    root: RuleId,
    pub is_nullable: bool,
    pub bodies: Vec<Body>,
}

impl<'a> Draft<'a> {
    pub fn new(original: &'a Grammar) -> Self {
        let nullable = nullable_rules(original);
        let rules = original.rules.enumerate().map(|(id, rule)| {
            let productions = rule.productions.iter().map(|&it| &original.productions[it]);
            Rule {
                name: rule.name.clone(),
                root: id,
                is_nullable: nullable.contains(id),
                bodies: productions.map(|it| it.symbols.clone()).collect(),
            }
        });
        let terminals = original.terminals.iter().map(|it| it.name.clone());
        let names = original.rules.iter().map(|it| it.name.clone());
        Self {
            original,
            rules: rules.collect(),
            names: names.chain(terminals).collect(),
            numbers: HashMap::new(),
            written: 0,
        }
    }

    /// Adds a rule without alternatives, named after the original of `parent`: `S1`, `S2`, ….
    pub fn add_rule(&mut self, parent: RuleId, is_nullable: bool) -> RuleId {
        let root = self.rules[parent].root;
        let number = self.numbers.entry(root).or_default();
        let name = loop {
            *number += 1;
            let name = format!("{}{number}", self.rules[root].name);
            if !self.names.contains(&name) {
                break name;
            }
        };
        self.add_named_rule(name, parent, is_nullable)
    }

    /// Adds a rule without alternatives, to be listed with `parent`. Underscores are appended to a
    /// name that is taken.
    pub fn add_named_rule(
        &mut self,
        mut name: String,
        parent: RuleId,
        is_nullable: bool,
    ) -> RuleId {
        while !self.names.insert(name.clone()) {
            name.push('_');
        }
        self.rules.push(Rule {
            name,
            root: self.rules[parent].root,
            is_nullable,
            bodies: Vec::new(),
        })
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Rule(rule) => &self.rules[rule].name,
            Symbol::Terminal(_) => self.original.name(symbol),
        }
    }

    pub fn are_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols
            .iter()
            .all(|it| matches!(*it, Symbol::Rule(rule) if self.rules[rule].is_nullable))
    }

    /// Counts `symbols` against [`MAX_SYMBOLS`], and fails at `rule` if the total exceeds it.
    pub fn charge(&mut self, rule: RuleId, symbols: usize) -> Result<(), TooLarge> {
        self.written = self.written.saturating_add(symbols);
        match self.written > MAX_SYMBOLS {
            true => Err(TooLarge(self.original.rules[self.rules[rule].root].span)),
            false => Ok(()),
        }
    }

    /// Concatenates two sequences into an alternative of `rule`, and counts it against the limit.
    pub fn join(
        &mut self,
        rule: RuleId,
        head: &[Symbol],
        tail: &[Symbol],
    ) -> Result<Body, TooLarge> {
        self.charge(rule, head.len() + tail.len() + 1)?;
        Ok([head, tail].concat())
    }

    /// Builds the grammar. Each new rule follows the one that it came from, and duplicate
    /// alternatives and useless rules are dropped.
    pub fn finish(self) -> Grammar {
        // A rewrite moves conflicts to other rules, so if any rule forks, all do.
        let fork = self
            .original
            .productions
            .iter()
            .find_map(|it| it.fork.map(|_| 0));
        let mut grammar = Grammar::new();
        grammar.terminals = self.original.terminals.clone();
        grammar.terminals.iter_mut().for_each(|it| it.level = None);
        grammar.error = self.original.error;
        grammar.algorithm = self.original.algorithm;
        let root = |rule: RuleId| &self.original.rules[self.rules[rule].root];
        let mut order: Vec<_> = self.rules.ids().collect();
        order.retain(|&rule| root(rule).origin != Origin::Start);
        order.sort_by_key(|&rule| self.rules[rule].root);
        let mut new_ids = IdVec::filled(RuleId::new(0), self.rules.len());
        for &rule in &order {
            new_ids[rule] =
                grammar.add_rule(&self.rules[rule].name, Origin::Written, root(rule).span);
        }
        for &rule in &order {
            for body in self.rules[rule].bodies.iter().collect::<IndexSet<_>>() {
                let symbols = body.iter().map(|&symbol| match symbol {
                    Symbol::Rule(used) => Symbol::Rule(new_ids[used]),
                    terminal => terminal,
                });
                let id = grammar.add_production(new_ids[rule], symbols.collect(), root(rule).span);
                grammar.productions[id].fork = fork;
            }
        }
        for entry in &self.original.entries {
            grammar.add_entry(new_ids[entry.rule]);
        }
        without_useless_rules(&grammar).grammar
    }
}
