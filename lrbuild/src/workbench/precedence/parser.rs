//! The simple precedence parser and the operator precedence parser.
//!
//! Both shift while `⋖` or `≐` holds between the top of the stack and the next token. At `⋗` they go
//! down the stack to the nearest `⋖`, and reduce what lies above it.
//!
//! Simple precedence relates all symbols, so that phrase is the handle, and the right side of exactly
//! one production. Operator precedence relates only terminals, so it is the leftmost prime phrase, and
//! unit productions are never reduced. With `E → E + T | T`, `T → T * F | F` and `F → id`:
//!
//! ```text
//! $ ⋖ id ⋗ +            reduce id,     which is an F, and so also a T and an E
//! $ F ⋖ + ⋖ id ⋗ $      reduce id,     likewise
//! $ F ⋖ + F ⋗ $         reduce F + F,  which fits E → E + T
//! ```
//!
//! The textbook's parser ignores which rule a reduced phrase is, and so accepts some strings outside
//! the language. This one keeps every rule that derives each phrase, and matches a production only if
//! the rules in it are among those. That also gives a true parse tree, with its unit productions.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::ops::Range;

use super::relations::{Method, Relation, Relations};
use crate::collections::{IdVec, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::interpret::Tree;

const END: Symbol = Symbol::Terminal(TerminalId::END);

define_id!(PhraseId);

/// An element of the stack.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    /// For a phrase, the rule of the first production that it fits.
    pub symbol: Symbol,
    phrase: Option<PhraseId>,
    /// The index of its first token.
    start: usize,
}

#[derive(Clone)]
struct Phrase {
    /// The phrases within it, in order.
    children: Vec<PhraseId>,
    /// Each rule that derives it, with the first production of that derivation.
    readings: BTreeMap<RuleId, ProductionId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// With the symbol that yields to the token, or is equal to it.
    Shift(Symbol, Relation),
    /// With the symbol that takes precedence over the token, and the productions that fit.
    Reduce(Symbol, Vec<ProductionId>),
    Accept,
    Error(Fault),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// No relation holds between these neighbours.
    Unrelated(Symbol, Symbol),
    /// The relations mark these symbols off as a phrase, but no production fits them.
    NoProduction(Vec<Symbol>),
    /// The whole input is reduced, but to this rule, and not to the start rule.
    WrongRule(Symbol),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    pub fault: Fault,
    /// The tokens at fault. At the end of input the range is empty.
    pub tokens: Range<usize>,
    /// The index of the next token when the parser stopped.
    pub position: usize,
}

#[derive(Clone)]
pub(crate) struct Parser<'a> {
    relations: &'a Relations<'a>,
    goal: RuleId,
    input: &'a [TerminalId],
    position: usize,
    /// Bottom first, beginning with `$`.
    stack: Vec<Slot>,
    phrases: IdVec<PhraseId, Phrase>,
    /// The productions that are reduced, by what the method sees of their right sides.
    by_skeleton: HashMap<Vec<Option<Symbol>>, Vec<ProductionId>>,
    /// Under operator precedence, for each rule `B` the unit productions `A → B`.
    units: IdVec<RuleId, Vec<ProductionId>>,
    /// Where the tokens of the last fault begin and end.
    blamed: Range<usize>,
}

impl<'a> Parser<'a> {
    /// `relations` must come from [`Relations::for_parsing`]. `input` is without the `$`.
    pub fn new(relations: &'a Relations<'a>, entry: usize, input: &'a [TerminalId]) -> Self {
        let grammar = relations.grammar;
        let mut parser = Self {
            relations,
            goal: grammar.entries[entry].rule,
            input,
            position: 0,
            stack: vec![Slot {
                symbol: END,
                phrase: None,
                start: 0,
            }],
            phrases: IdVec::new(),
            by_skeleton: HashMap::new(),
            units: IdVec::filled(Vec::new(), grammar.rules.len()),
            blamed: 0..0,
        };
        for (id, production) in grammar.productions.enumerate() {
            if let Some(rule) = parser.skipped_unit(id) {
                parser.units[rule].push(id);
            } else {
                let skeleton = production
                    .symbols
                    .iter()
                    .map(|&it| parser.seen(it))
                    .collect();
                parser.by_skeleton.entry(skeleton).or_default().push(id);
            }
        }
        parser
    }

    pub fn grammar(&self) -> &'a Grammar {
        self.relations.grammar
    }

    pub fn stack(&self) -> &[Slot] {
        &self.stack
    }

    /// The index of the next token.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn step(&mut self) -> Step {
        let next = self
            .input
            .get(self.position)
            .map_or(END, |&it| Symbol::Terminal(it));
        let whole = self.whole_input().filter(|_| next == END);
        if whole.is_some_and(|it| self.phrases[it].readings.contains_key(&self.goal)) {
            return Step::Accept;
        }
        let top = self.seen_below(self.stack.len());
        let left = self.stack[top].symbol;
        match self.relations.get(left, next) {
            Some(Relation::Takes) => self.reduce(top),
            Some(relation) => {
                self.stack.push(Slot {
                    symbol: next,
                    phrase: None,
                    start: self.position,
                });
                self.position += 1;
                Step::Shift(left, relation)
            }
            None if whole.is_some() => {
                self.error(Fault::WrongRule(self.stack[1].symbol), 0..self.position)
            }
            None => {
                let token = self.position..self.input.len().min(self.position + 1);
                self.error(Fault::Unrelated(left, next), token)
            }
        }
    }

    /// Runs to the end.
    pub fn finish(mut self) -> Result<Tree, Failure> {
        loop {
            match self.step() {
                Step::Accept => return Ok(Tree::from_leftmost(self.grammar(), self.derivation())),
                Step::Error(fault) => {
                    return Err(Failure {
                        fault,
                        tokens: self.blamed,
                        position: self.position,
                    });
                }
                Step::Shift(..) | Step::Reduce(..) => {}
            }
        }
    }

    /// Reduces the phrase whose last related symbol is at `top`.
    fn reduce(&mut self, top: usize) -> Step {
        let (taker, mut right) = (self.stack[top].symbol, top);
        let start = loop {
            let left = self.seen_below(right);
            let pair = (self.stack[left].symbol, self.stack[right].symbol);
            match self.relations.get(pair.0, pair.1) {
                Some(Relation::Equal) => right = left,
                Some(Relation::Yields) => break left + 1,
                // Only a reduction can have put such a pair on the stack.
                Some(Relation::Takes) | None => {
                    let tokens = self.stack[right].start..self.position;
                    return self.error(Fault::Unrelated(pair.0, pair.1), tokens);
                }
            }
        };
        let (slots, first_token) = (&self.stack[start..], self.stack[start].start);
        let skeleton = Vec::from_iter(slots.iter().map(|it| self.seen(it.symbol)));
        let candidates = self
            .by_skeleton
            .get(&skeleton)
            .into_iter()
            .flatten()
            .copied();
        let fitting = Vec::from_iter(candidates.filter(|&it| self.fits(it, slots)));
        let Some(&first) = fitting.first() else {
            let fault = Fault::NoProduction(slots.iter().map(|it| it.symbol).collect());
            return self.error(fault, first_token..self.position);
        };
        let phrase = Phrase {
            children: slots.iter().filter_map(|it| it.phrase).collect(),
            readings: self.readings(&fitting),
        };
        self.stack.truncate(start);
        self.stack.push(Slot {
            symbol: Symbol::Rule(self.grammar().productions[first].rule),
            phrase: Some(self.phrases.push(phrase)),
            start: first_token,
        });
        Step::Reduce(taker, fitting)
    }

    /// Whether each rule in `production` derives the phrase in its place.
    fn fits(&self, production: ProductionId, slots: &[Slot]) -> bool {
        let mut pairs = self.grammar().productions[production]
            .symbols
            .iter()
            .zip(slots);
        pairs.all(|(symbol, slot)| match (symbol, slot.phrase) {
            (Symbol::Rule(rule), Some(phrase)) => self.phrases[phrase].readings.contains_key(rule),
            _ => true,
        })
    }

    /// The rules of the `fitting` productions, and all that lead to them by unit productions.
    fn readings(&self, fitting: &[ProductionId]) -> BTreeMap<RuleId, ProductionId> {
        let (mut readings, mut queue) = (BTreeMap::new(), VecDeque::from(fitting.to_vec()));
        while let Some(production) = queue.pop_front() {
            let rule = self.grammar().productions[production].rule;
            readings.entry(rule).or_insert_with(|| {
                queue.extend(&self.units[rule]);
                production
            });
        }
        readings
    }

    /// The leftmost derivation of an accepted input.
    fn derivation(&self) -> Vec<ProductionId> {
        let mut derivation = Vec::new();
        let mut pending = Vec::from_iter(self.whole_input().map(|it| (self.goal, it)));
        while let Some((rule, phrase)) = pending.pop() {
            let production = self.phrases[phrase].readings[&rule];
            derivation.push(production);
            if let Some(inner) = self.skipped_unit(production) {
                pending.push((inner, phrase));
                continue;
            }
            let symbols = self.grammar().productions[production].symbols.iter().rev();
            let rules = symbols.filter_map(|symbol| match *symbol {
                Symbol::Rule(rule) => Some(rule),
                Symbol::Terminal(_) => None,
            });
            pending.extend(rules.zip(self.phrases[phrase].children.iter().rev().copied()));
        }
        derivation
    }

    /// The phrase on the stack, if there is nothing else above the `$`.
    fn whole_input(&self) -> Option<PhraseId> {
        self.stack.get(1).filter(|_| self.stack.len() == 2)?.phrase
    }

    /// The symbol, unless the method cannot see it: operator precedence sees no rule.
    fn seen(&self, symbol: Symbol) -> Option<Symbol> {
        let is_terminal = matches!(symbol, Symbol::Terminal(_));
        (is_terminal || self.relations.method == Method::Simple).then_some(symbol)
    }

    /// The index of the nearest slot below `index` whose symbol the method sees.
    fn seen_below(&self, index: usize) -> usize {
        let mut below = self.stack[..index].iter();
        below
            .rposition(|it| self.seen(it.symbol).is_some())
            .unwrap_or(0)
    }

    /// `B`, if this is a unit production `A → B` that the method does not reduce.
    fn skipped_unit(&self, production: ProductionId) -> Option<RuleId> {
        match self.grammar().productions[production].symbols[..] {
            [Symbol::Rule(rule)] if self.relations.method == Method::Operator => Some(rule),
            _ => None,
        }
    }

    fn error(&mut self, fault: Fault, tokens: Range<usize>) -> Step {
        self.blamed = tokens;
        Step::Error(fault)
    }
}
