//! The derivation of a whole input, grown outwards from the point of a conflict.

use std::collections::VecDeque;

use super::search::{Prefix, Sentences};
use crate::automaton::Item;
use crate::collections::{IdVec, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

define_id!(NodeId);

#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub nodes: IdVec<NodeId, Node>,
    /// The entry's rule, or where the input ends at the conflict of accepting, its start rule.
    pub root: NodeId,
    /// The part that is worth drawing.
    pub focus: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Token(TerminalId),
    /// A rule and what it matches, where the steps between have no bearing on the conflict.
    Phrase(RuleId, Vec<TerminalId>),
    Rule(ProductionId, Vec<NodeId>),
    /// The point at which the parser has to choose.
    Mark,
}

impl Derivation {
    /// The tokens before the mark, and those after it, without `$`.
    pub fn input(&self) -> [Vec<TerminalId>; 2] {
        self.tokens(self.root)
    }

    /// The production that has the mark.
    pub fn marked_production(&self) -> ProductionId {
        let has_mark =
            |children: &[NodeId]| children.iter().any(|&it| self.nodes[it] == Node::Mark);
        let found = self.nodes.iter().find_map(|node| match node {
            Node::Rule(production, children) if has_mark(children) => Some(*production),
            _ => None,
        });
        found.expect("a derivation has a mark")
    }

    fn tokens(&self, node: NodeId) -> [Vec<TerminalId>; 2] {
        let (mut halves, mut half) = ([Vec::new(), Vec::new()], 0);
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                Node::Token(TerminalId::END) => {}
                Node::Token(terminal) => halves[half].push(*terminal),
                Node::Phrase(_, tokens) => halves[half].extend(tokens),
                Node::Rule(_, children) => pending.extend(children.iter().rev()),
                Node::Mark => half = 1,
            }
        }
        halves
    }
}

/// Symbols left of the mark are filled from a prefix. Those right of it are holes, which the
/// caller fills from left to right.
pub(super) struct Builder<'a> {
    grammar: &'a Grammar,
    sentences: &'a Sentences<'a>,
    /// Those of the prefix that no node has taken yet.
    phrases: &'a [Vec<TerminalId>],
    nodes: IdVec<NodeId, Node>,
    /// The mark and its ancestors, innermost first.
    spine: Vec<NodeId>,
    holes: VecDeque<NodeId>,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar, sentences: &'a Sentences, prefix: &'a Prefix) -> Self {
        let mut nodes = IdVec::new();
        Self {
            grammar,
            sentences,
            phrases: &prefix.phrases,
            spine: vec![nodes.push(Node::Mark)],
            nodes,
            holes: VecDeque::new(),
        }
    }

    /// How many rules enclose the mark so far.
    pub fn height(&self) -> usize {
        self.spine.len() - 1
    }

    /// Puts all that is built at the dot of `item`: in the place of its next symbol, unless it is
    /// the bare mark.
    pub fn wrap(&mut self, item: Item) {
        let symbols = &self.grammar.productions[item.production].symbols;
        let (before, after) = symbols.split_at(item.dot as usize);
        let (earlier, phrases) = self.phrases.split_at(self.phrases.len() - before.len());
        self.phrases = earlier;
        let before = before.iter().zip(phrases);
        let mut children: Vec<_> = before
            .map(|(&it, tokens)| self.leaf(it, tokens.clone()))
            .collect();
        children.push(self.spine[self.height()]);
        for &symbol in &after[self.height().min(1)..] {
            let hole = self.leaf(symbol, Vec::new());
            children.push(hole);
            self.holes.push_back(hole);
        }
        self.spine
            .push(self.nodes.push(Node::Rule(item.production, children)));
    }

    fn leaf(&mut self, symbol: Symbol, tokens: Vec<TerminalId>) -> NodeId {
        self.nodes.push(match symbol {
            Symbol::Terminal(terminal) => Node::Token(terminal),
            Symbol::Rule(rule) => Node::Phrase(rule, tokens),
        })
    }

    /// Replaces the first hole with those of `production`.
    pub fn expand(&mut self, production: ProductionId) {
        let hole = self
            .holes
            .pop_front()
            .expect("the search saw a symbol here");
        let symbols = self.grammar.productions[production].symbols.iter();
        let children: Vec<_> = symbols
            .map(|&symbol| self.leaf(symbol, Vec::new()))
            .collect();
        children
            .iter()
            .rev()
            .for_each(|&it| self.holes.push_front(it));
        self.nodes[hole] = Node::Rule(production, children);
    }

    /// Fills the first hole with a shortest sentence; if `leads`, one that begins with the
    /// conflict's terminal.
    pub fn fill(&mut self, leads: bool) {
        let hole = self
            .holes
            .pop_front()
            .expect("the search saw a symbol here");
        if let Node::Phrase(rule, tokens) = &mut self.nodes[hole] {
            *tokens = self.sentences.sentence(*rule, leads);
        }
    }

    /// Fills all the holes, of which the one at `leader` leads.
    pub fn fill_all(&mut self, leader: Option<usize>) {
        for index in 0..self.holes.len() {
            self.fill(leader == Some(index));
        }
    }

    /// The focus is the lowest rule at `height` or above that has `lookahead` tokens after the
    /// mark, or all there are.
    pub fn finish(self, height: usize, lookahead: usize) -> Derivation {
        // The start rule is no rule of the user's, and only needed to hold a mark before `$`.
        let spine = &self.spine[1..self.height().max(2)];
        let root = spine[spine.len() - 1];
        let mut derivation = Derivation {
            nodes: self.nodes,
            root,
            focus: root,
        };
        let after = |node| derivation.tokens(node)[1].len();
        let wanted = match after(root) {
            0 => return derivation,
            available => lookahead.min(available),
        };
        let too_low = spine.partition_point(|&node| after(node) < wanted);
        derivation.focus = spine[too_low.max(height - 1).min(spine.len() - 1)];
        derivation
    }
}
