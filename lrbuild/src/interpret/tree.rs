//! A parse tree in one vector, so that neither walking nor dropping it recurses.

use crate::collections::{Id, IdVec, define_id};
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
