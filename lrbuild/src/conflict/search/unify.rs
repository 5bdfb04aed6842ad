//! Looks for a unifying counterexample: one sentential form that has a derivation through each
//! choice of a clash.
//!
//! The aim is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts"
//! (2015), but this is an A* search on the grammar, not on the automaton. Each of two *sides*
//! starts as the item of its choice, and the symbols after its dot are *pending*. There are three
//! steps:
//!
//! - A side *expands* its first pending symbol by a production.
//! - A side with nothing pending *climbs* into an item that has its rule after the dot.
//! - Both sides *match* their first pending symbol, if it is the same.
//!
//! The search succeeds when both sides are the same rule over the same symbols. For
//! `E = E + E | n`:
//!
//! ```text
//! step                     shift side         reduce side
//! start                    [E • + E]          [E + E •]
//! reduce side climbs       [E • + E]          [[E + E •] + E]
//! both match +, then E
//! shift side climbs        [E + [E • + E]]    [[E + E •] + E]
//! ```

use std::collections::HashSet;

use super::queue::Queue;
use super::{MAX_EXAMPLE_LEN, Prefix, SearchContext, Sentences, spine};
use crate::automaton::{Item, StateId};
use crate::conflict::derivation::Builder;
use crate::conflict::{Clash, Derivation};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalSet};

/// Limits the configurations that are tried, each weighted by its size.
const MAX_WORK: usize = 250_000;

/// The cost of a token, where a step costs 1. Steps must have a cost, because some add no token.
const TOKEN_WEIGHT: u64 = 16;

/// Iterates over the ambiguous forms, shortest first, until none is left or [`MAX_WORK`] is
/// reached.
pub(in crate::conflict) struct Unifier<'a> {
    context: &'a SearchContext<'a>,
    sentences: &'a Sentences<'a>,
    /// The parser's stack, if it is fixed. Otherwise the sides choose its symbols as they climb.
    stack: Option<&'a [StateId]>,
    queue: Queue<(Configuration, Trail)>,
    seen: HashSet<Configuration>,
    /// Each step taken, with the index of the one before it.
    steps: Vec<(Step, Option<usize>)>,
    work: usize,
    /// Whether any configuration succeeded, or was dropped as too costly. Either means that running
    /// out of configurations proves nothing.
    is_inconclusive: bool,
}

pub(in crate::conflict) struct AmbiguousForm {
    pub root: RuleId,
    /// The form's symbols before the mark, nearest first.
    pub before: Vec<Symbol>,
    steps: Vec<Step>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    sides: [Side; 2],
    /// The symbols before the mark that at least one side covers, nearest first.
    before: Vec<Symbol>,
    has_terminal: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    root: RuleId,
    /// How many symbols before the mark `root` covers.
    taken: usize,
    /// The symbols that have yet to be matched, in reverse order.
    pending: Vec<Symbol>,
}

#[derive(Clone, Copy)]
struct Trail {
    last_step: Option<usize>,
    cost: u64,
}

#[derive(Clone, Copy)]
enum Step {
    Climb(usize, Item),
    Expand(usize, ProductionId),
    Match { leads: bool },
}

impl<'a> Unifier<'a> {
    pub fn new(
        context: &'a SearchContext,
        sentences: &'a Sentences,
        clash: Clash,
        stack: Option<&'a [StateId]>,
    ) -> Self {
        let SearchContext {
            grammar, automaton, ..
        } = context;
        let mut unifier = Self {
            context,
            sentences,
            stack,
            queue: Queue::new(),
            seen: HashSet::new(),
            steps: Vec::new(),
            work: 0,
            is_inconclusive: false,
        };
        let reduction = Item::end(grammar, clash.loser);
        unifier.steps.push((Step::Climb(1, reduction), None));
        for item in clash
            .winner
            .items(grammar, &automaton.states[clash.state], clash.terminal)
        {
            let longer = if item.dot > reduction.dot {
                item
            } else {
                reduction
            };
            let configuration = Configuration {
                sides: [item, reduction].map(|item| Side {
                    root: item.rule(grammar),
                    taken: item.dot as usize,
                    pending: item.rest(grammar).iter().rev().copied().collect(),
                }),
                before: symbols_before(context, longer).collect(),
                has_terminal: false,
            };
            unifier.offer(
                configuration,
                Trail {
                    last_step: Some(0),
                    cost: 0,
                },
                Step::Climb(0, item),
                0,
            );
        }
        unifier
    }

    /// Whether the search, having ended, shows that no input allows both choices.
    pub fn proves_none(&self) -> bool {
        !self.is_inconclusive && self.work <= MAX_WORK
    }

    fn advance(&mut self, configuration: &Configuration, trail: Trail) {
        let height = |symbol| match symbol {
            Symbol::Terminal(_) => 0,
            Symbol::Rule(rule) => self.context.height[rule],
        };
        let [one, other] = &configuration.sides;
        match (one.pending.last(), other.pending.last()) {
            (Some(&first), Some(&second)) if first == second => {
                self.match_first(configuration, trail, first);
                self.expand(configuration, trail, 0, TOKEN_WEIGHT);
            }
            // Expanding the higher symbol can lead to the lower, but not the other way round.
            (Some(&first), Some(&second)) => {
                let (first, second) = (height(first), height(second));
                if first >= second {
                    self.expand(configuration, trail, 0, 0);
                }
                if second >= first {
                    self.expand(configuration, trail, 1, 0);
                }
            }
            (first, second) => {
                for (side, pending) in [first, second].into_iter().enumerate() {
                    let lags =
                        configuration.sides[side].taken <= configuration.sides[1 - side].taken;
                    match pending {
                        None if lags || first != second => self.climb(configuration, trail, side),
                        Some(&symbol) if self.context.analysis.nullable.has(symbol) => {
                            self.expand(configuration, trail, side, 0)
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    fn match_first(&mut self, configuration: &Configuration, trail: Trail, symbol: Symbol) {
        let leads = !configuration.has_terminal;
        let cost = match leads {
            true => self.sentences.leading_cost(symbol),
            false => Some(self.context.shortest.cost(symbol)),
        };
        let Some(cost) = cost else { return };
        let mut next = configuration.clone();
        next.sides
            .iter_mut()
            .for_each(|side| _ = side.pending.pop());
        next.has_terminal = true;
        self.offer(
            next,
            trail,
            Step::Match { leads },
            cost.saturating_mul(TOKEN_WEIGHT),
        );
    }

    fn expand(&mut self, configuration: &Configuration, trail: Trail, side: usize, penalty: u64) {
        let grammar = self.context.grammar;
        let Some(&Symbol::Rule(rule)) = configuration.sides[side].pending.last() else {
            return;
        };
        let wanted = self.wanted(configuration, side);
        for &production in &grammar.rules[rule].productions {
            let symbols = &grammar.productions[production].symbols;
            if self.may_begin(symbols, &wanted) {
                let mut next = configuration.clone();
                next.sides[side].pending.pop();
                next.sides[side].pending.extend(symbols.iter().rev());
                self.offer(next, trail, Step::Expand(side, production), penalty);
            }
        }
    }

    fn climb(&mut self, configuration: &Configuration, trail: Trail, side: usize) {
        let context = self.context;
        let Side { root, taken, .. } = configuration.sides[side];
        let parents = match self.stack {
            Some(stack) => context
                .parents(stack[stack.len() - 1 - taken], root)
                .collect(),
            None => context.uses[root].clone(),
        };
        let wanted = self.wanted(configuration, side);
        let known = &configuration.before[taken..];
        for item in parents {
            let rest = item.advanced().rest(context.grammar);
            if !self.may_begin(rest, &wanted)
                || symbols_before(context, item)
                    .zip(known)
                    .any(|(a, &b)| a != b)
            {
                continue;
            }
            let mut next = configuration.clone();
            next.before
                .extend(symbols_before(context, item).skip(known.len()));
            next.sides[side] = Side {
                root: item.rule(context.grammar),
                taken: taken + item.dot as usize,
                pending: rest.iter().rev().copied().collect(),
            };
            let added = match self.stack {
                Some(_) => 0,
                None => context
                    .shortest
                    .cost_of(&next.before[configuration.before.len()..]),
            };
            self.offer(
                next,
                trail,
                Step::Climb(side, item),
                added.saturating_mul(TOKEN_WEIGHT),
            );
        }
    }

    /// The terminals with which `side` may continue, judging by what the other side allows next.
    fn wanted(&self, configuration: &Configuration, side: usize) -> TerminalSet {
        let mut wanted = self.context.grammar.no_terminals();
        if !configuration.has_terminal {
            wanted.insert(self.sentences.terminal);
            return wanted;
        }
        let other = &configuration.sides[1 - side];
        let mut pending = other.pending.iter().rev();
        if pending.all(|&symbol| self.context.analysis.add_first(&[symbol], &mut wanted)) {
            wanted.union_with(&self.context.follow[other.root]);
        }
        wanted
    }

    /// Whether `symbols` can match nothing, or begin with one of `wanted`.
    fn may_begin(&mut self, symbols: &[Symbol], wanted: &TerminalSet) -> bool {
        let analysis = &self.context.analysis;
        self.work += 1;
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => return wanted.contains(terminal),
                Symbol::Rule(rule) if analysis.first[rule].intersects(wanted) => return true,
                Symbol::Rule(rule) if !analysis.nullable.contains(rule) => return false,
                Symbol::Rule(_) => {}
            }
        }
        true
    }

    /// A lower bound on what the pending symbols of `side` will cost.
    fn tokens_to_come(&self, configuration: &Configuration, side: usize) -> u64 {
        let pending = &configuration.sides[side].pending;
        let least = self.context.shortest.cost_of(pending);
        if configuration.has_terminal || least == 0 {
            return least;
        }
        let symbols: Vec<_> = pending.iter().rev().copied().collect();
        self.sentences
            .best_leader(&symbols)
            .map_or(least, |(cost, _)| cost)
    }

    fn offer(&mut self, configuration: Configuration, trail: Trail, step: Step, added: u64) {
        let [one, other] = &configuration.sides;
        self.work += 8 + one.pending.len() + other.pending.len() + configuration.before.len();
        let cost = trail.cost.saturating_add(added).saturating_add(1);
        let to_come = self
            .tokens_to_come(&configuration, 0)
            .max(self.tokens_to_come(&configuration, 1));
        let estimate = cost.saturating_add(to_come.saturating_mul(TOKEN_WEIGHT));
        if estimate > MAX_EXAMPLE_LEN * TOKEN_WEIGHT {
            self.is_inconclusive = true;
            return;
        }
        self.steps.push((step, trail.last_step));
        let last_step = Some(self.steps.len() - 1);
        self.queue
            .push(estimate, (configuration, Trail { last_step, cost }));
    }
}

impl Iterator for Unifier<'_> {
    type Item = AmbiguousForm;

    fn next(&mut self) -> Option<AmbiguousForm> {
        while self.work <= MAX_WORK {
            let (_, (configuration, trail)) = self.queue.pop()?;
            if !self.seen.insert(configuration.clone()) {
                continue;
            }
            let [one, other] = &configuration.sides;
            if configuration.has_terminal && one == other && one.pending.is_empty() {
                self.is_inconclusive = true;
                let indices = std::iter::successors(trail.last_step, |&it| self.steps[it].1);
                let mut steps: Vec<_> = indices.map(|it| self.steps[it].0).collect();
                steps.reverse();
                return Some(AmbiguousForm {
                    root: one.root,
                    before: configuration.before,
                    steps,
                });
            }
            self.advance(&configuration, trail);
        }
        None
    }
}

impl AmbiguousForm {
    /// Builds both derivations of a whole input. The stack of `prefix` must end in this form's
    /// symbols before the mark.
    pub fn derive(
        &self,
        context: &SearchContext,
        sentences: &Sentences,
        prefix: &Prefix,
    ) -> Option<[Derivation; 2]> {
        let outside = spine::from_rule(
            context,
            sentences,
            &prefix.states,
            self.root,
            self.before.len(),
        )?;
        Some([0, 1].map(|own| {
            let mut builder = Builder::new(context.grammar, sentences, prefix);
            for &step in &self.steps {
                match step {
                    Step::Climb(side, item) if side == own => builder.wrap(item),
                    Step::Expand(side, production) if side == own => builder.expand(production),
                    Step::Match { leads } => builder.fill(leads),
                    Step::Climb(..) | Step::Expand(..) => {}
                }
            }
            let height = builder.height();
            outside.apply(&mut builder);
            builder.finish(height, 0)
        }))
    }
}

/// The symbols before the dot of `item`, nearest first.
fn symbols_before(context: &SearchContext, item: Item) -> impl Iterator<Item = Symbol> {
    let symbols = &context.grammar.productions[item.production].symbols;
    symbols[..item.dot as usize].iter().rev().copied()
}
