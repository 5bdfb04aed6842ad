//! Groups conflicts into *causes*, by what the user would have to change.
//!
//! Each conflict is first split into *clashes*: pairs of its winning move and one losing reduction.
//! One flaw in a grammar shows in many states and on many terminals, and inlining and macros copy
//! it. So clashes are grouped by source span, never by state or production.
//!
//! `E = E "+" E | E "*" E | "n"` has four conflicts: in two states, on two terminals each. They
//! have one cause, which is that the operators of `E` have no precedence.

use indexmap::IndexMap;
use indexmap::map::Entry;

use crate::automaton::{Automaton, Item, State, StateId};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

#[derive(Clone, Debug)]
pub(crate) struct Cause {
    /// Whether the clashes are between operators of one rule that have no precedence.
    pub is_operators: bool,
    /// Not empty.
    pub clashes: Vec<Clash>,
}

/// Two of the moves in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Clash {
    pub state: StateId,
    pub terminal: TerminalId,
    /// The move that wins by default.
    pub winner: Choice,
    /// The reduction that loses to it.
    pub loser: ProductionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Choice {
    /// Shifting or accepting, with the first item that does so.
    Shift(Item),
    Reduce(ProductionId),
}

#[derive(PartialEq, Eq, Hash)]
enum CauseKey {
    Operators(Span),
    /// The span of the reduction, and that of the partly parsed rule which the shift continues.
    Shift(Span, Span),
    Reduce(Span, Span),
}

/// Returns the causes of the automaton's conflicts, in source order.
pub(crate) fn causes(grammar: &Grammar, automaton: &Automaton) -> Vec<Cause> {
    let mut groups: IndexMap<CauseKey, Vec<Clash>> = IndexMap::new();
    let mut expecting = ExpectingItems {
        terminals: IdVec::filled(None, grammar.terminals.len()),
        rules: IdVec::filled(None, grammar.rules.len()),
    };
    for conflicts in automaton
        .conflicts
        .chunk_by(|one, other| one.state == other.state)
    {
        let state = conflicts[0].state;
        expecting.scan(grammar, state, &automaton.states[state]);
        for conflict in conflicts {
            let terminal = conflict.terminal;
            let shift_item = expecting.terminals[terminal].filter(|_| conflict.shift);
            for &loser in &conflict.reductions[usize::from(!conflict.shift)..] {
                let first = conflict.reductions[0];
                let (key, winner) = match shift_item {
                    Some(it) => {
                        let parent = expecting.rules[grammar.productions[loser].rule]
                            .filter(|it| it.state == state);
                        (
                            shift_key(grammar, it, loser, parent),
                            Choice::Shift(it.item),
                        )
                    }
                    None => (reduce_key(grammar, first, loser), Choice::Reduce(first)),
                };
                groups.entry(key).or_default().push(Clash {
                    state,
                    terminal,
                    winner,
                    loser,
                });
            }
        }
    }
    let mut causes = merge_alike(grammar, groups);
    causes.stable_sort_by_key(|it| {
        it.clashes
            .iter()
            .map(|it| grammar.productions[it.loser].span)
            .min()
    });
    causes
}

/// Merges the groups that have the same terminals and lose to the same move. Shift/reduce groups
/// are merged only if their reductions belong to one rule, and reduce/reduce groups always.
fn merge_alike(grammar: &Grammar, groups: IndexMap<CauseKey, Vec<Clash>>) -> Vec<Cause> {
    let mut merged: IndexMap<_, Cause> = IndexMap::new();
    for (key, clashes) in groups {
        let rule = grammar.rules[grammar.productions[clashes[0].loser].rule].span;
        let cause = Cause {
            is_operators: matches!(key, CauseKey::Operators(_)),
            clashes,
        };
        let key = match key {
            CauseKey::Operators(_) => key,
            CauseKey::Shift(_, shift_span) => CauseKey::Shift(rule, shift_span),
            CauseKey::Reduce(earlier, _) => CauseKey::Reduce(earlier, earlier),
        };
        match merged.entry((key, cause.terminals())) {
            Entry::Occupied(mut entry) => entry.get_mut().clashes.extend(cause.clashes),
            Entry::Vacant(entry) => _ = entry.insert(cause),
        }
    }
    merged.into_values().collect()
}

/// `parent` is an item of the same state that has the rule of `reduction` after its dot.
fn shift_key(
    grammar: &Grammar,
    ExpectingItem { item, owner, .. }: ExpectingItem,
    reduction: ProductionId,
    parent: Option<ExpectingItem>,
) -> CauseKey {
    if let Some(operand) = shared_operand(grammar, item, reduction) {
        return CauseKey::Operators(grammar.rules[operand].span);
    }
    // An empty alternative can conflict in many unrelated places, so each use is its own cause.
    let shift_span = match parent.filter(|_| grammar.productions[reduction].symbols.is_empty()) {
        Some(parent) => grammar.productions[parent.item.production].span,
        None => grammar.rules[grammar.productions[owner].rule].span,
    };
    CauseKey::Shift(grouping_span(grammar, reduction), shift_span)
}

/// Returns the operand `E` that two operators compete for, if `reduction` ends in `E` and `item`
/// extends that `E` to a longer one.
fn shared_operand(grammar: &Grammar, item: Item, reduction: ProductionId) -> Option<RuleId> {
    let [before @ .., Symbol::Rule(operand)] = grammar.productions[reduction].symbols.as_slice()
    else {
        return None;
    };
    let longer = [Symbol::Rule(item.rule(grammar))];
    let passes_on = |&it: &ProductionId| grammar.productions[it].symbols == longer;
    let is_shared = item.dot == 1
        && item.retreated().next(grammar) == Some(Symbol::Rule(*operand))
        && before.iter().any(|it| matches!(it, Symbol::Terminal(_)))
        && (item.rule(grammar) == *operand
            || grammar.rules[*operand].productions.iter().any(passes_on));
    is_shared.then_some(*operand)
}

fn reduce_key(grammar: &Grammar, one: ProductionId, other: ProductionId) -> CauseKey {
    let (one, other) = (grouping_span(grammar, one), grouping_span(grammar, other));
    CauseKey::Reduce(one.min(other), one.max(other))
}

/// The span by which a production is grouped. A rule's alternatives of one symbol, such as a list
/// of keywords, all share the span of the rule.
fn grouping_span(grammar: &Grammar, production: ProductionId) -> Span {
    let production = &grammar.productions[production];
    match production.symbols.len() {
        1 => grammar.rules[production.rule].span,
        _ => production.span,
    }
}

/// An item of `state` that has a given symbol after its dot.
#[derive(Clone, Copy)]
struct ExpectingItem {
    item: Item,
    /// The production of the kernel item whose closure has `item`.
    owner: ProductionId,
    state: StateId,
}

/// For each symbol, the first item that has it after the dot, in the last scanned state that has
/// such an item.
struct ExpectingItems {
    terminals: IdVec<TerminalId, Option<ExpectingItem>>,
    rules: IdVec<RuleId, Option<ExpectingItem>>,
}

impl ExpectingItems {
    fn scan(&mut self, grammar: &Grammar, id: StateId, state: &State) {
        let mut items: Vec<_> = state.kernel.iter().map(|&it| (it, it.production)).collect();
        let mut done = 0;
        while let Some(&(item, owner)) = items.get(done) {
            done += 1;
            let slot = match item.next(grammar) {
                Some(Symbol::Terminal(terminal)) => &mut self.terminals[terminal],
                Some(Symbol::Rule(rule)) => &mut self.rules[rule],
                None => continue,
            };
            if slot.is_some_and(|it| it.state == id) {
                continue;
            }
            *slot = Some(ExpectingItem {
                item,
                owner,
                state: id,
            });
            if let Some(Symbol::Rule(rule)) = item.next(grammar) {
                let productions = grammar.rules[rule].productions.iter();
                items.extend(productions.map(|&it| (Item::start(it), owner)));
            }
        }
    }
}

impl Clash {
    pub fn choices(&self) -> [Choice; 2] {
        [self.winner, Choice::Reduce(self.loser)]
    }

    pub fn reductions(&self) -> Vec<ProductionId> {
        self.choices()
            .into_iter()
            .filter_map(Choice::reduction)
            .collect()
    }
}

impl Choice {
    pub fn reduction(self) -> Option<ProductionId> {
        match self {
            Self::Shift(_) => None,
            Self::Reduce(production) => Some(production),
        }
    }

    pub fn production(self) -> ProductionId {
        match self {
            Self::Shift(item) => item.production,
            Self::Reduce(production) => production,
        }
    }

    /// All the items of `state` that make this move on `terminal`.
    pub(super) fn items(self, grammar: &Grammar, state: &State, terminal: TerminalId) -> Vec<Item> {
        let shifts = |item: &Item| item.next(grammar) == Some(Symbol::Terminal(terminal));
        match self {
            Self::Shift(_) => state.items(grammar).filter(shifts).collect(),
            Self::Reduce(production) => vec![Item::end(grammar, production)],
        }
    }
}

impl Cause {
    /// The terminals of its clashes, each once and in order.
    pub fn terminals(&self) -> Vec<TerminalId> {
        let mut terminals: Vec<_> = self.clashes.iter().map(|it| it.terminal).collect();
        terminals.stable_sort();
        terminals.dedup();
        terminals
    }
}
