//! The parse tree of a counterexample, built outwards from the *mark*: the point of the conflict.
//!
//! A [`Builder`] starts with the mark alone, and wraps it in one item after another. Symbols before
//! an item's dot take their tokens from the prefix. Symbols after it are *open leaves*, which the
//! caller then expands or fills. For `S = a X Y; X = c; Y = d` and the prefix `a c`:
//!
//! ```text
//! wrap(X = c •)        X[c •]
//! wrap(S = a • X Y)    S[a X[c •] Y]        Y is open
//! fill                 S[a X[c •] Y[d]]
//! ```

use std::collections::VecDeque;

use super::search::{Prefix, Sentences};
use crate::automaton::Item;
use crate::collections::{IdVec, define_id};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

define_id!(NodeId);

#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub nodes: IdVec<NodeId, Node>,
    /// The node of the entry's rule. It is that of the start rule only if the mark lies directly in
    /// that rule, as it does when the choice is to accept.
    pub root: NodeId,
    /// The subtree that diagnostics draw.
    pub focus: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Token(TerminalId),
    /// A rule and the tokens that it matches. Its subtree is left out, as it has no bearing on the
    /// conflict.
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

    /// The production of the mark's parent.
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

/// Builds a [`Derivation`]. The caller must expand or fill the open leaves from left to right.
pub(super) struct Builder<'a> {
    grammar: &'a Grammar,
    sentences: &'a Sentences<'a>,
    /// The tokens of each stack symbol of the prefix that is not yet in the tree.
    phrases: &'a [Vec<TerminalId>],
    nodes: IdVec<NodeId, Node>,
    /// The mark and its ancestors, innermost first.
    spine: Vec<NodeId>,
    open_leaves: VecDeque<NodeId>,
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
            open_leaves: VecDeque::new(),
        }
    }

    /// How many rules enclose the mark so far.
    pub fn height(&self) -> usize {
        self.spine.len() - 1
    }

    /// Makes the tree built so far a child of a new node for `item`. The tree replaces the symbol
    /// after the dot, except that the bare mark is inserted at the dot.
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
            let open_leaf = self.leaf(symbol, Vec::new());
            children.push(open_leaf);
            self.open_leaves.push_back(open_leaf);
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

    /// Expands the first open leaf by `production`, whose symbols become the first open leaves.
    pub fn expand(&mut self, production: ProductionId) {
        let open_leaf = self
            .open_leaves
            .pop_front()
            .expect("the search saw a symbol here");
        let symbols = self.grammar.productions[production].symbols.iter();
        let children: Vec<_> = symbols
            .map(|&symbol| self.leaf(symbol, Vec::new()))
            .collect();
        children
            .iter()
            .rev()
            .for_each(|&it| self.open_leaves.push_front(it));
        self.nodes[open_leaf] = Node::Rule(production, children);
    }

    /// Fills the first open leaf with a shortest sentence. If `leads` is true, that sentence begins
    /// with the conflict's terminal.
    pub fn fill(&mut self, leads: bool) {
        let open_leaf = self
            .open_leaves
            .pop_front()
            .expect("the search saw a symbol here");
        if let Node::Phrase(rule, tokens) = &mut self.nodes[open_leaf] {
            *tokens = self.sentences.sentence(*rule, leads);
        }
    }

    /// Fills all the open leaves. The one at index `leader` begins with the conflict's terminal.
    pub fn fill_all(&mut self, leader: Option<usize>) {
        for index in 0..self.open_leaves.len() {
            self.fill(leader == Some(index));
        }
    }

    /// Chooses as the focus the lowest ancestor of the mark, at `height` or above, that has
    /// `lookahead` tokens after the mark, or all of them if the input has fewer.
    pub fn finish(self, height: usize, lookahead: usize) -> Derivation {
        // The user did not write the start rule, so it is kept only if it is the mark's parent.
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
