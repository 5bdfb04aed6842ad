//! Earley's recogniser in its simplest form, as an oracle for the parsers. It ignores precedence,
//! and shares no grammar analysis with the code under test.

use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
#[cfg(feature = "cli")]
use crate::interpret::Rejection;

#[derive(Clone, Copy, PartialEq)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

#[derive(Clone)]
pub(crate) struct Earley<'a> {
    grammar: &'a Grammar,
    sets: Vec<Vec<Item>>,
}

impl<'a> Earley<'a> {
    pub fn new(grammar: &'a Grammar, entry: usize) -> Self {
        let production = grammar.entries[entry].production;
        let mut earley = Self {
            grammar,
            sets: Vec::new(),
        };
        earley.add_set(vec![Item {
            production,
            dot: 0,
            origin: 0,
        }]);
        earley
    }

    /// Accepts `input`, or returns the first token at which it stops being a prefix of a sentence.
    #[cfg(feature = "cli")]
    pub fn recognise(
        grammar: &'a Grammar,
        entry: usize,
        input: &[TerminalId],
    ) -> Result<(), Rejection> {
        let mut earley = Self::new(grammar, entry);
        for (position, &terminal) in input.iter().chain(&[TerminalId::END]).enumerate() {
            let expected = earley.expected();
            if !earley.feed(terminal) {
                return Err(Rejection { position, expected });
            }
        }
        Ok(())
    }

    /// Returns the terminals that can come next, in order, with `$` if the input so far is a
    /// sentence.
    pub fn expected(&self) -> Vec<TerminalId> {
        let terminals = self.grammar.terminals.ids();
        let awaited = |it| {
            !self
                .advance(self.sets.len() - 1, Symbol::Terminal(it))
                .is_empty()
        };
        terminals.filter(|&terminal| awaited(terminal)).collect()
    }

    /// Consumes a terminal, and returns whether the input is still a prefix of a sentence.
    pub fn feed(&mut self, terminal: TerminalId) -> bool {
        let items = self.advance(self.sets.len() - 1, Symbol::Terminal(terminal));
        let viable = !items.is_empty();
        self.add_set(items);
        viable
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        let symbols = &self.grammar.productions[item.production].symbols;
        symbols.get(item.dot).copied()
    }

    fn advance(&self, set: usize, symbol: Symbol) -> Vec<Item> {
        let waiting = self.sets[set]
            .iter()
            .filter(|&&it| self.next(it) == Some(symbol));
        waiting
            .map(|&item| Item {
                dot: item.dot + 1,
                ..item
            })
            .collect()
    }

    /// Predicts and completes until nothing changes, which takes care of empty rules.
    fn add_set(&mut self, items: Vec<Item>) {
        let here = self.sets.len();
        self.sets.push(items);
        let mut size = 0;
        while size < self.sets[here].len() {
            size = self.sets[here].len();
            for item in self.sets[here].clone() {
                let found = match self.next(item) {
                    Some(Symbol::Terminal(_)) => continue,
                    Some(Symbol::Rule(rule)) => {
                        let productions = self.grammar.rules[rule].productions.iter();
                        let predict = |&production| Item {
                            production,
                            dot: 0,
                            origin: here,
                        };
                        productions.map(predict).collect()
                    }
                    None => {
                        let rule = self.grammar.productions[item.production].rule;
                        self.advance(item.origin, Symbol::Rule(rule))
                    }
                };
                for item in found {
                    if !self.sets[here].contains(&item) {
                        self.sets[here].push(item);
                    }
                }
            }
        }
    }
}
