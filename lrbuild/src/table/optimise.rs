//! Turns the automaton into rows that take fewer steps to parse the same input.
//!
//! A *silent* reduction does nothing to the values. A silent reduction of one symbol (a unit
//! reduction) only replaces the top state. There are three optimisations:
//!
//! - *Fusion.* Where a shift leads to a state that can only reduce, the reduction consumes the
//!   token itself.
//! - *Skipping.* Where a state can only make a silent unit reduction, edges lead past that state.
//! - *Merging.* Where a silent unit reduction depends on the lookahead, the states that it can lead
//!   through become one row. On each terminal, the row does what the last of them would.
//!
//! ```text
//! Sum     = Sum "+" Product => … | Product;
//! Product = Product "*" Atom => … | Atom;
//! Atom    = NUMBER => … | "(" <Sum> ")";
//!
//!           The automaton                             The rows
//! fusion    shift ")", reduce Atom = "(" Sum ")"      reduce on ")"
//! skipping  goto on Atom, reduce Product = Atom       goto the state after Product
//! merging   on "+": reduce Sum = Product, shift "+"   shift "+"
//! ```
//!
//! A merged row keeps exact lookaheads. Fusion and skipping reduce without checking the next token,
//! so they apply only to the states that [`super::unconditional`] allows, and never to user code.
//! Recovery with `!` depends on the states themselves, so such a grammar gets none of the three.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::{Action, Behaviour, LookaheadFree, Reduction, ReductionId, Row, RowId, Rows};
use crate::automaton::{Automaton, Move, StateId};
use crate::collections::{Id, IdVec, StableSort};
use crate::grammar::{Grammar, ProductionId, RuleId, TerminalId, TerminalSet};

/// Longer chains of silent reductions are cut here, so that following them stays linear.
const MAX_CHAIN_LEN: usize = 32;

/// Which optimisations to apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    /// Skipping only.
    Skip,
    /// Skipping and fusion, which add no rows.
    Fuse,
    /// Merging too, which can add rows.
    Merge,
}

/// Builds the rows that are reachable from the start states. Returns `None` once there are more
/// than `max_rows`.
pub(super) fn rows(
    grammar: &Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
    lookahead_free: &LookaheadFree,
    level: Level,
    max_rows: usize,
) -> Option<Rows> {
    let mut builder = Builder::new(grammar, automaton, behaviours, lookahead_free, level);
    let starts = automaton
        .starts
        .iter()
        .map(|&start| builder.plain_row(start))
        .collect();
    let mut rows = IdVec::new();
    while rows.len() < builder.chains.len() {
        if builder.chains.len() > max_rows {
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

/// The states of one row. Each state after the first is paired with a rule, and is where a silent
/// unit reduction to that rule leads.
type Chain = Vec<(Option<RuleId>, StateId)>;

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    behaviours: &'a IdVec<ProductionId, Behaviour>,
    lookahead_free: &'a LookaheadFree,
    level: Level,
    /// Every row found so far. It doubles as the work list.
    chains: IdVec<RowId, Chain>,
    /// The unmerged row of each state.
    plain_rows: IdVec<StateId, Option<RowId>>,
    merged_rows: HashMap<Chain, RowId>,
    reductions: IdVec<ReductionId, Reduction>,
    /// For each production, its plain and its fused reduction.
    reductions_of: IdVec<ProductionId, [Option<ReductionId>; 2]>,
    forks: IndexSet<Vec<Action>>,
    shifted: TerminalSet,
    /// Reductions by behaviour class, rule, number of pops and fusion.
    equal_reductions: HashMap<(u32, RuleId, usize, bool), ReductionId>,
}

impl<'a> Builder<'a> {
    fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        behaviours: &'a IdVec<ProductionId, Behaviour>,
        lookahead_free: &'a LookaheadFree,
        level: Level,
    ) -> Self {
        Self {
            grammar,
            automaton,
            behaviours,
            lookahead_free,
            level,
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
            early: self.lookahead_free.early[chain[0].1].map(|it| self.reduce(it, false)),
        }
    }

    /// Returns what a merged row does on `terminal` once its silent reductions are done, or `None`
    /// for an error.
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

    /// Returns the state of `chain` to which `production` leads, if it is a silent unit production.
    fn next_in(&self, chain: &Chain, production: ProductionId) -> Option<StateId> {
        let rule = self.silent_unit_rule(production)?;
        chain
            .iter()
            .find(|link| link.0 == Some(rule))
            .map(|link| link.1)
    }

    /// Returns the production's rule, if it is a silent unit production that may be left out.
    #[inline(always)]
    fn silent_unit_rule(&self, production: ProductionId) -> Option<RuleId> {
        let passes = self.behaviours[production].is_silent && self.grammar.error.is_none();
        let production = &self.grammar.productions[production];
        if passes && production.symbols.len() == 1 {
            Some(production.rule)
        } else {
            None
        }
    }

    /// Returns the action for a shift of the automaton: a fused reduction if possible.
    fn shift(&mut self, from: StateId, terminal: TerminalId, target: StateId) -> Action {
        if let Some(production) = self.lookahead_free.unconditional[target]
            && self.level != Level::Skip
            && !self.grammar.productions[production].symbols.is_empty()
            // For a silent unit reduction, skipping is faster than fusion. But it makes rows differ
            // more, so a table that may have to be packed fuses.
            && (self.level != Level::Merge || self.silent_unit_rule(production).is_none())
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

    /// Returns the row that the edge from `from` to `target` leads to, after skipping and merging.
    fn row_after(&mut self, from: StateId, target: StateId) -> RowId {
        let target = self.skip_unconditional(from, target);
        if self.level == Level::Merge
            && self.lookahead_free.early[target].is_none()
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
            && let Some(production) = self.lookahead_free.unconditional[target]
            && let Some(rule) = self.silent_unit_rule(production)
        {
            target = self.goto(from, rule);
            steps += 1;
        }
        target
    }

    /// Returns `target` and the states that silent unit reductions lead to from it, if there are
    /// any and they can be merged.
    fn chain(&self, from: StateId, target: StateId) -> Option<Chain> {
        let states = &self.automaton.states;
        let (mut chain, mut done) = (vec![(None, target)], 0);
        while let Some(&(_, state)) = chain.get(done).filter(|_| chain.len() < MAX_CHAIN_LEN) {
            for reduction in &states[state].reductions {
                let rule = self.silent_unit_rule(reduction.production);
                if let Some(new) = rule.filter(|_| chain.iter().all(|link| link.0 != rule)) {
                    chain.push((rule, self.skip_unconditional(from, self.goto(from, new))));
                }
            }
            done += 1;
        }
        // A row has one goto for each rule, so no two members may have a goto on the same rule.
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
