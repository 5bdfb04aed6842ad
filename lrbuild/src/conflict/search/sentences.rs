//! The shortest sentence of each rule, and the shortest that begins with the conflict's terminal.
//!
//! The symbol that supplies that terminal is said to *lead*. For `E = "n" | "(" E ")"` and the
//! terminal `"("`, the shortest sentence is `"n"`, and the shortest leading one is `"(" "n" ")"`.

use super::SearchContext;
use super::queue::Queue;
use crate::automaton::Item;
use crate::collections::IdVec;
use crate::grammar::{Grammar, RuleId, Shortest, Symbol, TerminalId};

pub(in crate::conflict) struct Sentences<'a> {
    grammar: &'a Grammar,
    shortest: &'a Shortest,
    pub terminal: TerminalId,
    /// For each rule, the cost of its shortest sentence that begins with the terminal, and the item
    /// whose next symbol supplies the terminal.
    leading: IdVec<RuleId, Option<(u64, Item)>>,
}

impl<'a> Sentences<'a> {
    pub fn new(context: &'a SearchContext, terminal: TerminalId) -> Self {
        let SearchContext {
            grammar, shortest, ..
        } = context;
        let mut queue = Queue::new();
        let mut openers = IdVec::filled(Vec::new(), grammar.rules.len());
        for (id, production) in grammar.productions.enumerate() {
            let mut item = Item::start(id);
            for &symbol in &production.symbols {
                match symbol {
                    Symbol::Rule(rule) => openers[rule].push(item),
                    Symbol::Terminal(it) if it == terminal => {
                        queue.push(shortest.cost_of(item.rest(grammar)), item)
                    }
                    Symbol::Terminal(_) => {}
                }
                if !context.analysis.nullable.has(symbol) {
                    break;
                }
                item = item.advanced();
            }
        }
        let mut leading: IdVec<RuleId, Option<_>> = IdVec::filled(None, grammar.rules.len());
        while let Some((cost, item)) = queue.pop() {
            let rule = item.rule(grammar);
            if leading[rule].is_none() {
                leading[rule] = Some((cost, item));
                for &opener in &openers[rule] {
                    let rest = shortest.cost_of(opener.advanced().rest(grammar));
                    queue.push(cost.saturating_add(rest), opener);
                }
            }
        }
        Self {
            grammar,
            shortest,
            terminal,
            leading,
        }
    }

    /// The cost of the shortest sentence of `symbol` that begins with the terminal.
    pub fn leading_cost(&self, symbol: Symbol) -> Option<u64> {
        match symbol {
            Symbol::Terminal(it) => (it == self.terminal).then(|| self.shortest.cost(symbol)),
            Symbol::Rule(rule) => self.leading[rule].map(|(cost, _)| cost),
        }
    }

    /// Like [`Self::leading_cost`] for a sequence. It also returns the index of the symbol that
    /// supplies the terminal.
    pub fn best_leader(&self, symbols: &[Symbol]) -> Option<(u64, usize)> {
        let total = self.shortest.cost_of(symbols);
        let empty = symbols
            .iter()
            .take_while(|&&it| self.shortest.cost(it) == 0)
            .count();
        let candidates = symbols.iter().take(empty + 1).enumerate();
        let costs = candidates.filter_map(|(index, &symbol)| {
            let others = total - self.shortest.cost(symbol);
            Some((self.leading_cost(symbol)?.saturating_add(others), index))
        });
        costs.min()
    }

    /// Returns a shortest sentence of `rule`, which begins with the terminal if `leads` is true.
    /// The caller must have checked that it exists and that its cost is small.
    pub fn sentence(&self, rule: RuleId, mut leads: bool) -> Vec<TerminalId> {
        let mut tokens = Vec::new();
        let mut pending = vec![Symbol::Rule(rule)];
        while let Some(symbol) = pending.pop() {
            let item = match symbol {
                Symbol::Terminal(terminal) => {
                    tokens.push(terminal);
                    leads = false;
                    continue;
                }
                Symbol::Rule(rule) if leads => self.leading[rule].map(|(_, item)| item),
                Symbol::Rule(_) if self.shortest.cost(symbol) == 0 => continue,
                Symbol::Rule(rule) => self.shortest.production(rule).map(Item::start),
            };
            pending.extend(
                item.expect("the sentence exists")
                    .rest(self.grammar)
                    .iter()
                    .rev(),
            );
        }
        tokens
    }
}
