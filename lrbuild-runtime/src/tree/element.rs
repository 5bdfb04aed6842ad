//! A node or a token.

use core::ops::Range;

use super::store::Store;
use super::{Kind, Node, Token};

/// A child of a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Element<'tree, K> {
    /// A node, which has children of its own.
    Node(Node<'tree, K>),
    /// A token or skipped text, which is a leaf.
    Token(Token<'tree, K>),
}

impl<'tree, K: Kind> Element<'tree, K> {
    pub(super) fn new(store: &'tree Store<'tree>, index: usize) -> Self {
        if store.records.get(index).is_node() {
            Self::Node(Node::new(store, index))
        } else {
            Self::Token(Token::new(store, index))
        }
    }

    /// Its range in the text, in bytes.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The input at its span.
    pub fn text(self) -> &'tree str {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }

    /// The node, if it is one.
    pub fn node(self) -> Option<Node<'tree, K>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Token(_) => None,
        }
    }

    /// The token, if it is one.
    pub fn token(self) -> Option<Token<'tree, K>> {
        match self {
            Self::Node(_) => None,
            Self::Token(token) => Some(token),
        }
    }

    /// The name of the part of its parent that it is: `left`, if the grammar has `<left:…>` there.
    pub fn part_name(self) -> Option<&'static str> {
        let (store, index) = match self {
            Self::Node(node) => (node.store, node.index),
            Self::Token(token) => (token.store, token.index? as usize),
        };
        let parent = store.records.get(store.parent(index)?);
        let label = store.records.get(index).label;
        let mut parts = store.table.nodes[usize::from(parent.kind)].parts.iter();
        Some(parts.find(|it| it.0 == label)?.1)
    }
}

impl<'tree, K> From<Node<'tree, K>> for Element<'tree, K> {
    fn from(node: Node<'tree, K>) -> Self {
        Self::Node(node)
    }
}

impl<'tree, K> From<Token<'tree, K>> for Element<'tree, K> {
    fn from(token: Token<'tree, K>) -> Self {
        Self::Token(token)
    }
}
