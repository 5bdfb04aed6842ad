//! Computes the lookahead set of every reduction, by DeRemer and Pennello, "Efficient Computation
//! of LALR(1) Look-Ahead Sets" (1982). On states that IELR or canonical LR(1) has split, the same
//! computation gives that algorithm's sets.
//!
//! *Follow* of a goto is its *Read* set, united with *Follow* of each goto that it *includes*. A
//! reduction's lookahead set is the union of *Follow* over its *lookback* gotos. Take
//! `S = A A; A = x A | y`, where `A` leads from state 0 to state 2, and `x` leads to state 3:
//!
//! ```text
//! goto      Read    includes                  Follow
//! (0, S)    $                                 $
//! (0, A)    x y                               x y
//! (2, A)            (0, S)                    $
//! (3, A)            (0, A), (2, A), (3, A)    x y $
//! ```
//!
//! `S = A A •` looks back to `(0, S)` and gets `$`. `A = y •` looks back to all three gotos on `A`,
//! and gets `x y $`.
//!
//! Unlike the paper, this stores *Read* for each state, as it depends only on a goto's target.

use super::{StateId, States};
use crate::collections::{Id, IdVec, close_over, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, RuleSet, Symbol, TerminalId, TerminalSet};

define_id!(GotoId);

/// Adds to the lookahead set of each reduction.
pub(super) fn set_lookaheads(grammar: &Grammar, nullable: &RuleSet, states: &mut States) {
    let read = read_sets(grammar, nullable, states);
    let mut follow: IdVec<GotoId, TerminalSet> = IdVec::new();
    let mut first_goto = IdVec::new();
    for state in states.iter() {
        first_goto.push(follow.len());
        for &(_, target) in &state.gotos {
            follow.push(read[target].clone());
        }
    }
    let mut relations = Relations {
        grammar,
        states,
        nullable_from: nullable_suffixes(grammar, nullable),
        includes: IdVec::filled(Vec::new(), follow.len()),
        lookback: Vec::new(),
        shifts: IdVec::filled(StateId(0), grammar.terminals.len()),
        first_goto,
    };
    for state in states.ids() {
        relations.add_gotos_of(state);
    }
    let Relations {
        includes, lookback, ..
    } = relations;
    close_over(&includes, &mut follow);
    for (state, production, goto) in lookback {
        let reductions = states[state].reductions.as_mut_slice();
        let index = match reductions.len() {
            1 => 0,
            _ => reductions.partition_point(|it| it.production < production),
        };
        reductions[index].lookahead.union_with(&follow[goto]);
    }
}

/// Returns the terminals that each state can shift, either at once or after nullable rules. The set
/// of a state that no goto enters is never needed, and has zero capacity.
pub(super) fn read_sets(
    grammar: &Grammar,
    nullable: &RuleSet,
    states: &States,
) -> IdVec<StateId, TerminalSet> {
    let mut read = IdVec::filled(TerminalSet::new(0), states.len());
    let mut reads = IdVec::filled(Vec::new(), states.len());
    for (id, state) in states.enumerate() {
        if !matches!(state.symbol, Some(Symbol::Rule(_))) {
            continue;
        }
        let mut direct = grammar.no_terminals();
        for &(terminal, _) in state.shifts.iter().chain(&state.overruled_shifts) {
            direct.insert(terminal);
        }
        if state.accepts {
            direct.insert(TerminalId::END);
        }
        read[id] = direct;
        for &(rule, target) in &state.gotos {
            if nullable.contains(rule) {
                reads[id].push(target);
            }
        }
    }
    close_over(&reads, &mut read);
    read
}

/// For each production, the index from which all its symbols are nullable.
pub(super) fn nullable_suffixes(
    grammar: &Grammar,
    nullable: &RuleSet,
) -> IdVec<ProductionId, usize> {
    let last_non_nullable = |symbols: &[Symbol]| symbols.iter().rposition(|&it| !nullable.has(it));
    let productions = grammar.productions.iter();
    productions
        .map(|it| last_non_nullable(&it.symbols).map_or(0, |index| index + 1))
        .collect()
}

struct Relations<'a> {
    grammar: &'a Grammar,
    states: &'a States,
    nullable_from: IdVec<ProductionId, usize>,
    first_goto: IdVec<StateId, usize>,
    includes: IdVec<GotoId, Vec<GotoId>>,
    lookback: Vec<(StateId, ProductionId, GotoId)>,
    /// The shifts of the current state, indexed by terminal. This saves a search for the first
    /// symbol, and most productions of a large grammar are a single keyword.
    shifts: IdVec<TerminalId, StateId>,
}

impl Relations<'_> {
    fn add_gotos_of(&mut self, source: StateId) {
        let state = &self.states[source];
        for &(terminal, target) in &state.shifts {
            self.shifts[terminal] = target;
        }
        for (index, &(rule, _)) in state.gotos.iter().enumerate() {
            let goto = GotoId::new(self.first_goto[source] + index);
            for &production in &self.grammar.rules[rule].productions {
                self.walk(source, production, goto);
            }
        }
    }

    /// Follows `production` from `source`, and records its *includes* and *lookback* edges. `goto`
    /// is the transition from `source` on the production's rule.
    fn walk(&mut self, source: StateId, production: ProductionId, goto: GotoId) {
        let symbols = self.grammar.productions[production].symbols.as_slice();
        let (mut state, mut dot) = (source, 0);
        while dot < symbols.len() {
            state = match symbols[dot] {
                Symbol::Terminal(terminal) if dot == 0 => self.shifts[terminal],
                Symbol::Terminal(terminal) => self.states[state]
                    .shift(terminal)
                    .expect("an item awaits it"),
                Symbol::Rule(rule) => {
                    let (inner, target) = self.goto(state, rule);
                    if dot + 1 >= self.nullable_from[production] {
                        self.includes[inner].push(goto);
                    }
                    target
                }
            };
            dot += 1;
        }
        self.lookback.push((state, production, goto));
    }

    fn goto(&self, state: StateId, rule: RuleId) -> (GotoId, StateId) {
        let index = self.states[state].goto_index(rule);
        let target = self.states[state].gotos[index].1;
        (GotoId::new(self.first_goto[state] + index), target)
    }
}
