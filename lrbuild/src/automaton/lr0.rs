//! Builds the LR(0) states of a grammar. Their reductions have empty lookahead sets.
//!
//! States are numbered breadth first, and a state's successors in the order in which its items
//! mention their symbols, as textbooks number them. A state stores only its kernel, and there is no
//! state after `$`. For `S = A A; A = x A | y` the start state and its successors are:
//!
//! ```text
//! state 0         goes on    to state    whose kernel is
//! S' = • S $      S          1           S' = S • $
//! S  = • A A      A          2           S  = A • A
//! A  = • x A      x          3           A  = x • A
//! A  = • y        y          4           A  = y •
//! ```

use super::limits::{MAX_ITEMS, MAX_STATES, too_large};
use super::{Item, Reduction, State, StateId, States};
use crate::collections::{Id, IdVec, StableSort};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};

pub(super) fn build(grammar: &Grammar) -> Result<States, Diagnostic> {
    let mut builder = Builder {
        grammar,
        states: States::new(),
        by_hash: vec![Vec::new(); 256],
        after_terminal: IdVec::filled(Vec::new(), grammar.terminals.len()),
        after_rule: IdVec::filled(Vec::new(), grammar.rules.len()),
        symbols: Vec::new(),
        items: 0,
    };
    for entry in &grammar.entries {
        let kernel = vec![Item::start(entry.production)];
        builder.states.push(State::new(None, kernel));
    }
    let mut done = 0;
    while done < builder.states.len() {
        builder.close(StateId::new(done));
        builder.connect(StateId::new(done));
        done += 1;
        if builder.states.len() > MAX_STATES {
            return Err(too_large(grammar, MAX_STATES, "states"));
        }
        if builder.items > MAX_ITEMS {
            return Err(too_large(grammar, MAX_ITEMS, "items"));
        }
    }
    Ok(builder.states)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    states: States,
    /// A hash table of kernels. `HashMap` is many times slower in unoptimised builds.
    by_hash: Vec<Vec<(u32, StateId)>>,
    /// The kernels of the current state's successors, by the symbol that leads to each.
    after_terminal: IdVec<TerminalId, Vec<Item>>,
    after_rule: IdVec<RuleId, Vec<Item>>,
    /// The symbols whose kernels above are not empty.
    symbols: Vec<Symbol>,
    items: usize,
}

impl Builder<'_> {
    /// Computes the state's closure, and makes each item a reduction or part of a successor's
    /// kernel.
    fn close(&mut self, state: StateId) {
        for index in 0..self.states[state].kernel.len() {
            self.add(state, self.states[state].kernel[index]);
        }
        let mut done = 0;
        while done < self.symbols.len() {
            if let Symbol::Rule(rule) = self.symbols.as_slice()[done] {
                for &production in &self.grammar.rules[rule].productions {
                    self.add(state, Item::start(production));
                }
            }
            done += 1;
        }
        self.states[state]
            .reductions
            .stable_sort_by_key(|it| it.production);
    }

    fn add(&mut self, state: StateId, item: Item) {
        self.items += 1;
        match item.next(self.grammar) {
            None => self.states[state].reductions.push(Reduction {
                production: item.production,
                lookahead: self.grammar.no_terminals(),
                overruled: Vec::new(),
            }),
            Some(Symbol::Terminal(TerminalId::END)) => self.states[state].accepts = true,
            Some(symbol) => {
                let kernel = self.kernel_after(symbol);
                kernel.push(item.advanced());
                if kernel.len() == 1 {
                    self.symbols.push(symbol);
                }
            }
        }
    }

    #[inline(always)]
    fn kernel_after(&mut self, symbol: Symbol) -> &mut Vec<Item> {
        match symbol {
            Symbol::Terminal(terminal) => &mut self.after_terminal[terminal],
            Symbol::Rule(rule) => &mut self.after_rule[rule],
        }
    }

    fn connect(&mut self, state: StateId) {
        let (mut shifts, mut gotos) = (Vec::new(), Vec::new());
        let mut kernel = Vec::new();
        for symbol in std::mem::take(&mut self.symbols) {
            std::mem::swap(&mut kernel, self.kernel_after(symbol));
            if kernel.len() > 1 {
                kernel.stable_sort();
            }
            let target = self.intern(symbol, &kernel);
            kernel.clear();
            match symbol {
                Symbol::Terminal(terminal) => shifts.push((terminal, target)),
                Symbol::Rule(rule) => gotos.push((rule, target)),
            }
        }
        self.states[state].shifts = sorted(shifts, self.grammar.terminals.len());
        self.states[state].gotos = sorted(gotos, self.grammar.rules.len());
    }

    fn intern(&mut self, symbol: Symbol, kernel: &[Item]) -> StateId {
        let mut hash = 0u64;
        for item in kernel {
            let word = (item.production.0 as u64) << 20 ^ item.dot as u64;
            hash = (hash ^ hash >> 29 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        let hash = (hash >> 32) as u32;
        let slot = hash as usize & (self.by_hash.len() - 1);
        let candidates = &mut self.by_hash.as_mut_slice()[slot];
        for &(known, candidate) in candidates.as_slice() {
            if known == hash && self.states[candidate].kernel == kernel {
                return candidate;
            }
        }
        let state = self.states.push(State::new(Some(symbol), kernel.to_vec()));
        candidates.push((hash, state));
        if self.states.len() > self.by_hash.len() {
            self.grow_table();
        }
        state
    }

    fn grow_table(&mut self) {
        let slots = self.by_hash.len() * 4;
        for chain in std::mem::replace(&mut self.by_hash, vec![Vec::new(); slots]) {
            for (hash, state) in chain {
                self.by_hash[hash as usize & (slots - 1)].push((hash, state));
            }
        }
    }
}

/// Sorts edges by their labels, which are distinct and less than `labels`. If the edges are dense,
/// it indexes them by label in place of comparing them.
fn sorted<I: Id>(mut edges: Vec<(I, StateId)>, labels: usize) -> Vec<(I, StateId)> {
    if edges.len() * 32 < labels {
        edges.stable_sort_by_key(|edge| edge.0);
        return edges;
    }
    let mut row = vec![0u32; labels];
    let (row, slots) = (row.as_mut_slice(), edges.as_mut_slice());
    for (label, target) in &*slots {
        row[label.index()] = target.0 + 1;
    }
    let (mut label, mut filled) = (0, 0);
    while filled < slots.len() {
        if row[label] != 0 {
            slots[filled] = (I::new(label), StateId(row[label] - 1));
            filled += 1;
        }
        label += 1;
    }
    edges
}
