//! Groups conflicts by what the user would have to change.
//!
//! One mistake shows in many states and on many terminals, and inlining and macros copy it. So
//! causes are told apart by places in the source, never by states or productions.

use indexmap::IndexMap;
use indexmap::map::Entry;

use crate::automaton::{Automaton, Item, State, StateId};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

#[derive(Clone, Debug)]
pub(crate) struct Cause {
    /// Whether these are operators of one rule that lack a precedence.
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
enum Key {
    Operators(Span),
    /// Where the reduction is written, and the begun rule that the shift goes on with.
    Shift(Span, Span),
    Reduce(Span, Span),
}

/// In the order of the source.
pub(crate) fn causes(grammar: &Grammar, automaton: &Automaton) -> Vec<Cause> {
    let mut groups: IndexMap<Key, Vec<Clash>> = IndexMap::new();
    let mut shifters = Shifters {
        terminals: IdVec::filled(None, grammar.terminals.len()),
        rules: IdVec::filled(None, grammar.rules.len()),
    };
    for conflicts in automaton
        .conflicts
        .chunk_by(|one, other| one.state == other.state)
    {
        let state = conflicts[0].state;
        shifters.survey(grammar, state, &automaton.states[state]);
        for conflict in conflicts {
            let terminal = conflict.terminal;
            let shifter = shifters.terminals[terminal].filter(|_| conflict.shift);
            for &loser in &conflict.reductions[usize::from(!conflict.shift)..] {
                let first = conflict.reductions[0];
                let (key, winner) = match shifter {
                    Some(it) => {
                        let user = shifters.rules[grammar.productions[loser].rule]
                            .filter(|it| it.state == state);
                        (shift_key(grammar, it, loser, user), Choice::Shift(it.item))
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

/// Joins the groups that have the same terminals and lose to the same rival: shift/reduce ones
/// within one rule, and reduce/reduce ones anywhere.
fn merge_alike(grammar: &Grammar, groups: IndexMap<Key, Vec<Clash>>) -> Vec<Cause> {
    let mut merged: IndexMap<_, Cause> = IndexMap::new();
    for (key, clashes) in groups {
        let rule = grammar.rules[grammar.productions[clashes[0].loser].rule].span;
        let cause = Cause {
            is_operators: matches!(key, Key::Operators(_)),
            clashes,
        };
        let key = match key {
            Key::Operators(_) => key,
            Key::Shift(_, rival) => Key::Shift(rule, rival),
            Key::Reduce(earlier, _) => Key::Reduce(earlier, earlier),
        };
        match merged.entry((key, cause.terminals())) {
            Entry::Occupied(mut entry) => entry.get_mut().clashes.extend(cause.clashes),
            Entry::Vacant(entry) => _ = entry.insert(cause),
        }
    }
    merged.into_values().collect()
}

/// `user` is an item of the same state that awaits the rule of `reduction`.
fn shift_key(
    grammar: &Grammar,
    Shifter { item, owner, .. }: Shifter,
    reduction: ProductionId,
    user: Option<Shifter>,
) -> Key {
    if let Some(operand) = shared_operand(grammar, item, reduction) {
        return Key::Operators(grammar.rules[operand].span);
    }
    // An empty alternative may be in the way at many unrelated places.
    let rival = match user.filter(|_| grammar.productions[reduction].symbols.is_empty()) {
        Some(user) => grammar.productions[user.item.production].span,
        None => grammar.rules[grammar.productions[owner].rule].span,
    };
    Key::Shift(place(grammar, reduction), rival)
}

/// The `E` between two operators: `reduction` ends in it, and `item` makes it a longer `E`.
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

fn reduce_key(grammar: &Grammar, one: ProductionId, other: ProductionId) -> Key {
    let (one, other) = (place(grammar, one), place(grammar, other));
    Key::Reduce(one.min(other), one.max(other))
}

/// A rule's alternatives of one symbol, such as a list of keywords, count as one place.
fn place(grammar: &Grammar, production: ProductionId) -> Span {
    let production = &grammar.productions[production];
    match production.symbols.len() {
        1 => grammar.rules[production.rule].span,
        _ => production.span,
    }
}

#[derive(Clone, Copy)]
struct Shifter {
    item: Item,
    /// The production of the kernel item whose closure has `item`.
    owner: ProductionId,
    state: StateId,
}

/// For each symbol, the first item that awaits it in the latest state to have one.
struct Shifters {
    terminals: IdVec<TerminalId, Option<Shifter>>,
    rules: IdVec<RuleId, Option<Shifter>>,
}

impl Shifters {
    fn survey(&mut self, grammar: &Grammar, id: StateId, state: &State) {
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
            *slot = Some(Shifter {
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
