//! Derives random sentences of a bounded length.
//!
//! The rules of a sentential form are expanded in random order, so that growth is spread over the
//! whole sentence. A production may be chosen only if the shortest sentence that the form can then
//! become is within the limit. For `S → a S b | c` and a limit of 4 tokens:
//!
//! ```text
//! form     shortest   may choose
//! S        1          a S b, or c
//! a S b    3          only c, as a S b would need 5 tokens
//! ```

use std::collections::VecDeque;
use std::ops::Range;

use crate::collections::{Id, IdVec, define_id};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Origin, ProductionId, RuleId, Shortest, Symbol, TerminalId};
use crate::random::Random;

/// Bounds the size of a derivation, as even the shortest sentence can be exponentially long.
const MAX_NODES: usize = 2_000_000;

/// The number of random choices allowed for each token of the length. After that, every rule takes
/// its shortest production, as nullable rules could otherwise expand for ever.
const CHOICES_PER_TOKEN: usize = 30;

define_id!(NodeId);

/// A production and a position in it.
type Occurrence = (ProductionId, usize);

pub(super) struct Deriver {
    /// A copy of the grammar, in which each terminal that cannot be written is replaced by a rule
    /// that derives nothing.
    grammar: Grammar,
    shortest: Shortest,
    start: RuleId,
    /// The occurrences of each rule in reachable productions, the nearest to the start rule first.
    uses: IdVec<RuleId, Vec<Occurrence>>,
    reached: Vec<ProductionId>,
}

struct Derivation {
    /// Each node's symbol, and the range of its children's ids.
    nodes: IdVec<NodeId, (Symbol, Range<usize>)>,
    pending: Vec<(NodeId, RuleId)>,
    /// The length of the shortest sentence that this derivation can still become.
    length: u64,
}

impl Deriver {
    pub fn new(original: &Grammar, start: RuleId, can_write: impl Fn(TerminalId) -> bool) -> Self {
        let mut grammar = original.clone();
        let unproductive = Symbol::Rule(grammar.add_rule("", Origin::Generated, Span::default()));
        for symbol in grammar
            .productions
            .iter_mut()
            .flat_map(|it| &mut it.symbols)
        {
            if matches!(*symbol, Symbol::Terminal(terminal) if !can_write(terminal)) {
                *symbol = unproductive;
            }
        }
        let shortest = Shortest::new(&grammar);
        for rule in grammar.rules.iter_mut() {
            let finishes =
                |it: &ProductionId| shortest.cost_of(&grammar.productions[*it].symbols) < u64::MAX;
            rule.productions.retain(finishes);
        }
        let mut uses = IdVec::<RuleId, Vec<Occurrence>>::filled(Vec::new(), grammar.rules.len());
        let (mut reached, mut queue) = (Vec::new(), VecDeque::from([start]));
        while let Some(rule) = queue.pop_front() {
            for &production in &grammar.rules[rule].productions {
                reached.push(production);
                for (position, &symbol) in
                    grammar.productions[production].symbols.iter().enumerate()
                {
                    let Symbol::Rule(used) = symbol else { continue };
                    queue.extend((used != start && uses[used].is_empty()).then_some(used));
                    uses[used].push((production, position));
                }
            }
        }
        Self {
            grammar,
            shortest,
            start,
            uses,
            reached,
        }
    }

    /// Returns the productions that some sentence uses. The deepest come first, as their sentences
    /// cover many others.
    pub fn productions(&self) -> Vec<ProductionId> {
        self.reached.iter().rev().copied().collect()
    }

    /// Derives a sentence, which uses the production `wanted` if that is given. With a `length` of
    /// 0, no production is chosen at random.
    pub fn derive(
        &self,
        wanted: Option<ProductionId>,
        length: usize,
        random: &mut Random,
    ) -> Option<Vec<TerminalId>> {
        let root = Symbol::Rule(self.start);
        let mut derivation = Derivation {
            nodes: vec![(root, 0..0)].into(),
            pending: vec![(NodeId(0), self.start)],
            length: Some(self.shortest.cost(root)).filter(|&it| it < MAX_NODES as u64)?,
        };
        if let Some(wanted) = wanted {
            self.lead_to(
                wanted,
                &mut derivation,
                (length > 0).then_some(&mut *random),
            );
        }
        let limit = wanted
            .map_or(0, |_| derivation.length)
            .saturating_add(length as u64);
        let mut choices = CHOICES_PER_TOKEN * length;
        while !derivation.pending.is_empty() {
            if derivation.nodes.len() > MAX_NODES {
                return None;
            }
            let index = random.below(derivation.pending.len());
            let (node, rule) = derivation.pending.swap_remove(index);
            let room = limit.saturating_sub(derivation.length);
            let must_grow = derivation.pending.is_empty();
            let chosen = (choices > 0)
                .then(|| self.choose(rule, room, must_grow, random))
                .flatten();
            choices = choices.saturating_sub(1);
            self.expand(
                &mut derivation,
                node,
                chosen.or(self.shortest.production(rule))?,
            );
        }
        Some(derivation.terminals())
    }

    /// Expands a shortest chain of productions from the start rule down to `wanted`. With `random`,
    /// the last link is a random occurrence of the rule of `wanted`.
    fn lead_to(
        &self,
        wanted: ProductionId,
        derivation: &mut Derivation,
        random: Option<&mut Random>,
    ) {
        let rule_of = |production| self.grammar.productions[production].rule;
        let (mut way, mut rule) = (Vec::new(), rule_of(wanted));
        if let Some(random) = random.filter(|_| !self.uses[rule].is_empty()) {
            way.push(random.pick(&self.uses[rule]));
            rule = rule_of(way[0].0);
        }
        while rule != self.start {
            way.push(self.uses[rule][0]);
            rule = rule_of(self.uses[rule][0].0);
        }
        let mut node = NodeId(0);
        for &(production, position) in way.iter().rev() {
            self.expand(derivation, node, production);
            node = NodeId::new(derivation.nodes[node].1.start + position);
        }
        self.expand(derivation, node, wanted);
        let nodes = &derivation.nodes;
        (derivation.pending).retain(|&(it, _)| it != node && nodes[it].1.is_empty());
    }

    /// Picks a production that lengthens the sentence by at most `room` tokens. If `must_grow`, as
    /// no other rule is pending, it prefers one that contains a rule.
    fn choose(
        &self,
        rule: RuleId,
        room: u64,
        must_grow: bool,
        random: &mut Random,
    ) -> Option<ProductionId> {
        let symbols = |production: ProductionId| &self.grammar.productions[production].symbols;
        let max_cost = self.shortest.cost(Symbol::Rule(rule)).saturating_add(room);
        let mut fitting = self.grammar.rules[rule].productions.clone();
        fitting.retain(|&it| self.shortest.cost_of(symbols(it)) <= max_cost);
        let grows = |it: &ProductionId| symbols(*it).iter().any(|it| matches!(it, Symbol::Rule(_)));
        if must_grow && room > 0 && fitting.iter().any(grows) && random.below(8) > 0 {
            fitting.retain(grows);
        }
        (!fitting.is_empty()).then(|| random.pick(&fitting))
    }

    fn expand(&self, derivation: &mut Derivation, node: NodeId, production: ProductionId) {
        let (symbols, first) = (
            &self.grammar.productions[production].symbols,
            derivation.nodes.len(),
        );
        let growth = self.shortest.cost_of(symbols) - self.shortest.cost(derivation.nodes[node].0);
        derivation.length = derivation.length.saturating_add(growth);
        derivation.nodes[node].1 = first..first + symbols.len();
        for &symbol in symbols {
            let child = derivation.nodes.push((symbol, 0..0));
            if let Symbol::Rule(rule) = symbol {
                derivation.pending.push((child, rule));
            }
        }
    }
}

impl Derivation {
    fn terminals(&self) -> Vec<TerminalId> {
        let (mut terminals, mut pending) = (Vec::new(), vec![NodeId(0)]);
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                (Symbol::Terminal(terminal), _) => terminals.push(*terminal),
                (_, children) => pending.extend(children.clone().rev().map(NodeId::new)),
            }
        }
        terminals
    }
}
