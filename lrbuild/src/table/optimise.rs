//! Takes steps out of the automaton, in two ways.
//!
//! *Fusion.* Where a shift leads to a state that can only reduce, the reduction takes the token
//! itself. *Skipping.* A silent reduction of one symbol only replaces the top state. If it is all
//! that its state can do, edges lead past that state. If it depends on the lookahead, the states
//! that it can lead through are merged into one row, which does what the last of them would.
//!
//! A merged row keeps exact lookaheads. The other two reduce without a look at the next token, so
//! they apply only to the states that [`super::unconditional`] allows, and never to user code.
//! Recovery with `!` depends on the states themselves, so such a grammar is left as it is.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::{Action, Behaviour, Certain, Reduction, ReductionId, Row, RowId, Rows};
use crate::automaton::{Automaton, Move, StateId};
use crate::collections::{Id, IdVec, StableSort};
use crate::grammar::{Grammar, ProductionId, RuleId, TerminalId, TerminalSet};

/// Longer chains of silent reductions are cut here, so that following them stays linear.
const MAX_CHAIN_LEN: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Skipping {
    /// As `Unconditional`, and fuses nothing.
    Unfused,
    /// Adds no rows.
    Unconditional,
    All,
}

/// Gives up once there are more than `most_rows`.
pub(super) fn rows(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
    certain: &Certain,
    skipping: Skipping,
    most_rows: usize,
) -> Option<Rows> {
    let mut builder = Builder::new(grammar, automaton, behaviours, certain, skipping);
    let starts = automaton
        .starts
        .iter()
        .map(|&start| builder.plain_row(start))
        .collect();
    let mut rows = IdVec::new();
    while rows.len() < builder.chains.len() {
        if builder.chains.len() > most_rows {
            return None;
        }
        let chain = builder.chains[RowId::new(rows.len())].clone();
        rows.push(builder.row(&chain));
    }
    Some(Rows {
        rows,
        starts,
        reductions: builder.reductions,
        forks: builder.forks,
        shifted: builder.shifted,
    })
}

/// The states of a row. Each after the first is where the silent reduction of its rule leads.
type Chain = Vec<(Option<RuleId>, StateId)>;

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    behaviours: &'a IdVec<ProductionId, Behaviour>,
    certain: &'a Certain,
    skipping: Skipping,
    chains: IdVec<RowId, Chain>,
    plain_rows: IdVec<StateId, Option<RowId>>,
    merged_rows: HashMap<Chain, RowId>,
    reductions: IdVec<ReductionId, Reduction>,
    /// For each production, its plain and its fused reduction.
    reductions_of: IdVec<ProductionId, [Option<ReductionId>; 2]>,
    forks: IndexSet<Vec<Action>>,
    shifted: TerminalSet,
    equal_reductions: HashMap<(u32, RuleId, usize, bool), ReductionId>,
}

impl<'a> Builder<'a> {
    fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        behaviours: &'a IdVec<ProductionId, Behaviour>,
        certain: &'a Certain,
        skipping: Skipping,
    ) -> Self {
        Self {
            grammar,
            automaton,
            behaviours,
            certain,
            skipping,
            chains: IdVec::new(),
            plain_rows: IdVec::filled(None, automaton.states.len()),
            merged_rows: HashMap::new(),
            reductions: IdVec::new(),
            reductions_of: IdVec::filled([None; 2], grammar.productions.len()),
            forks: IndexSet::new(),
            shifted: grammar.no_terminals(),
            equal_reductions: HashMap::new(),
        }
    }

    fn row(&mut self, chain: &Chain) -> Row {
        let states = &self.automaton.states;
        let first = &states[chain[0].1];
        let mut actions = Vec::new();
        if first.accepts {
            actions.push((TerminalId::END, Action::Accept));
        }
        for &(terminal, target) in &first.shifts {
            actions.push((terminal, self.shift(chain[0].1, terminal, target)));
        }
        for reduction in first
            .reductions
            .iter()
            .filter(|it| !it.lookahead.is_empty())
        {
            let terminals = reduction.lookahead.iter();
            if self.next_in(chain, reduction.production).is_some() {
                actions.extend(terminals.filter_map(|it| Some((it, self.last_action(chain, it)?))));
            } else {
                let action = self.reduce(reduction.production, false);
                for terminal in terminals {
                    actions.push((terminal, action));
                }
            }
        }
        for (terminal, action) in actions.iter_mut().filter(|_| !first.forks.is_empty()) {
            let Some(moves) = first.fork(*terminal) else {
                continue;
            };
            let each = moves.iter().map(|it| match *it {
                Move::Reduce(production) => self.reduce(production, false),
                _ => *action,
            });
            let fork = each.collect();
            *action = Action::Fork(self.forks.insert_full(fork).0);
        }
        let mut gotos = Vec::new();
        for &(_, state) in chain {
            for &(rule, target) in &states[state].gotos {
                gotos.push((rule, self.row_after(state, target)));
            }
        }
        Row {
            symbol: first.symbol,
            members: chain.iter().map(|link| link.1).collect(),
            actions,
            gotos,
            early: self.certain.early[chain[0].1].map(|it| self.reduce(it, false)),
        }
    }

    /// What a merged row does on `terminal` once its silent reductions are done.
    fn last_action(&mut self, chain: &Chain, terminal: TerminalId) -> Option<Action> {
        let mut state = chain[0].1;
        loop {
            match self.automaton.states[state].on(terminal) {
                Move::Error => return None,
                Move::Accept => return Some(Action::Accept),
                Move::Shift(target) => return Some(self.shift(state, terminal, target)),
                Move::Reduce(production) => match self.next_in(chain, production) {
                    Some(next) => state = next,
                    None => return Some(self.reduce(production, false)),
                },
            }
        }
    }

    fn next_in(&self, chain: &Chain, production: ProductionId) -> Option<StateId> {
        let rule = self.passes_to(production)?;
        chain
            .iter()
            .find(|link| link.0 == Some(rule))
            .map(|link| link.1)
    }

    /// The rule of a silent production of one symbol.
    #[inline(always)]
    fn passes_to(&self, production: ProductionId) -> Option<RuleId> {
        let passes = self.behaviours[production].is_silent && self.grammar.error.is_none();
        let production = &self.grammar.productions[production];
        if passes && production.symbols.len() == 1 {
            Some(production.rule)
        } else {
            None
        }
    }

    fn shift(&mut self, from: StateId, terminal: TerminalId, target: StateId) -> Action {
        if let Some(production) = self.certain.unconditional[target]
            && self.skipping != Skipping::Unfused
            && !self.grammar.productions[production].symbols.is_empty()
            // Skipping is faster still, but makes the rows of a large table differ more.
            && (self.skipping != Skipping::All || self.passes_to(production).is_none())
        {
            return self.reduce(production, true);
        }
        self.shifted.insert(terminal);
        Action::Shift(self.row_after(from, target))
    }

    fn reduce(&mut self, id: ProductionId, is_fused: bool) -> Action {
        let known = &mut self.reductions_of[id][is_fused as usize];
        if let Some(reduction) = *known {
            return Action::Reduce(reduction);
        }
        let production = &self.grammar.productions[id];
        let (rule, pops) = (
            production.rule,
            production.symbols.len() - usize::from(is_fused),
        );
        let key = (self.behaviours[id].class, rule, pops, is_fused);
        let reduction = self.equal_reductions.entry(key).or_insert_with(|| {
            self.reductions.push(Reduction {
                production: id,
                is_fused,
                pops,
                rule,
            })
        });
        Action::Reduce(*known.insert(*reduction))
    }

    /// The row for the edge from `from` to `target`.
    fn row_after(&mut self, from: StateId, target: StateId) -> RowId {
        let target = self.skip_unconditional(from, target);
        if self.skipping == Skipping::All
            && self.certain.early[target].is_none()
            && let Some(chain) = self.chain(from, target)
        {
            let add = |chain: &Chain| self.chains.push(chain.clone());
            return *self.merged_rows.entry(chain).or_insert_with_key(add);
        }
        self.plain_row(target)
    }

    fn plain_row(&mut self, state: StateId) -> RowId {
        match self.plain_rows[state] {
            Some(row) => row,
            None => *self.plain_rows[state].insert(self.chains.push(vec![(None, state)])),
        }
    }

    fn skip_unconditional(&self, from: StateId, mut target: StateId) -> StateId {
        let mut steps = 0;
        while steps < MAX_CHAIN_LEN
            && let Some(production) = self.certain.unconditional[target]
            && let Some(rule) = self.passes_to(production)
        {
            target = self.goto(from, rule);
            steps += 1;
        }
        target
    }

    /// The states that silent reductions lead through from `target`, if they can be merged.
    fn chain(&self, from: StateId, target: StateId) -> Option<Chain> {
        let states = &self.automaton.states;
        let (mut chain, mut done) = (vec![(None, target)], 0);
        while let Some(&(_, state)) = chain.get(done).filter(|_| chain.len() < MAX_CHAIN_LEN) {
            for reduction in &states[state].reductions {
                let rule = self.passes_to(reduction.production);
                if let Some(new) = rule.filter(|_| chain.iter().all(|link| link.0 != rule)) {
                    chain.push((rule, self.skip_unconditional(from, self.goto(from, new))));
                }
            }
            done += 1;
        }
        // One row has one goto for each rule.
        let mut members: Vec<_> = chain.iter().map(|link| link.1).collect();
        members.stable_sort();
        members.dedup();
        let gotos = members.iter().flat_map(|&state| &states[state].gotos);
        let mut rules: Vec<_> = gotos.map(|goto| goto.0).collect();
        rules.stable_sort();
        (chain.len() > 1 && rules.windows(2).all(|pair| pair[0] != pair[1])).then_some(chain)
    }

    fn goto(&self, from: StateId, rule: RuleId) -> StateId {
        let state = &self.automaton.states[from];
        state.gotos[state.goto_index(rule)].1
    }
}
