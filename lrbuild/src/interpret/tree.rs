//! A parse tree in one vector, so that neither walking nor dropping it recurses.

use crate::collections::{Id, IdVec, define_id};
#[cfg(feature = "cli")]
use crate::grammar::{Grammar, Symbol};
use crate::grammar::{ProductionId, TerminalId};

define_id!(NodeId);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tree {
    /// In the order of the parser's moves: children before their parent, and the root last.
    pub nodes: IdVec<NodeId, Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Token {
        terminal: TerminalId,
        /// Its index among the input's tokens.
        position: usize,
    },
    Rule {
        production: ProductionId,
        children: Vec<NodeId>,
    },
}

impl Tree {
    /// Builds the tree of a whole leftmost derivation, given as the productions that it applies.
    #[cfg(feature = "cli")]
    pub fn from_leftmost(
        grammar: &Grammar,
        derivation: impl IntoIterator<Item = ProductionId>,
    ) -> Self {
        let (mut tree, mut position) = (Self::default(), 0);
        // The productions under way, outermost first, each with the children that it has so far.
        let mut open = Vec::new();
        for production in derivation {
            open.push((production, Vec::new()));
            while let Some((production, mut children)) = open.pop() {
                match grammar.productions[production].symbols.get(children.len()) {
                    Some(&Symbol::Terminal(terminal)) => {
                        children.push(tree.nodes.push(Node::Token { terminal, position }));
                        open.push((production, children));
                        position += 1;
                    }
                    Some(Symbol::Rule(_)) => {
                        open.push((production, children));
                        break;
                    }
                    None => {
                        let node = tree.nodes.push(Node::Rule {
                            production,
                            children,
                        });
                        if let Some((_, siblings)) = open.last_mut() {
                            siblings.push(node);
                        }
                    }
                }
            }
        }
        tree
    }

    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }

    /// Each node with its depth, parents first and from left to right.
    pub fn preorder(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut pending = vec![(0, self.root())];
        std::iter::from_fn(move || {
            let (depth, id) = pending.pop()?;
            if let Node::Rule { children, .. } = &self.nodes[id] {
                pending.extend(children.iter().rev().map(|&child| (depth + 1, child)));
            }
            Some((depth, &self.nodes[id]))
        })
    }
}
