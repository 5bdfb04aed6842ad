//! A handle to a node.

use core::hash::{Hash, Hasher};
use core::iter::{from_fn, successors};
use core::marker::PhantomData;
use core::ops::Range;

use super::store::Store;
use super::walk::{Children, Walk};
use super::{Element, Event, Kind, Token, View};
use crate::tables::ERROR_NODE;

/// A node of a [`Tree`](super::Tree). Two are equal if they are the same node of the same tree.
///
/// `{:?}` prints its kind, its span and the start of its text, and `{:#?}` its whole subtree.
#[derive(Clone, Copy)]
pub struct Node<'tree, K> {
    pub(super) store: &'tree Store<'tree>,
    pub(super) index: usize,
    kind: PhantomData<K>,
}

impl<'tree, K: Kind> Node<'tree, K> {
    pub(super) fn new(store: &'tree Store<'tree>, index: usize) -> Self {
        let kind = PhantomData;
        Self { store, index, kind }
    }

    /// The rule that made it, or the name in its `#[node(…)]`.
    pub fn kind(self) -> K {
        K::node(self.store.records.get(self.index).kind)
    }

    /// The name of its kind.
    pub fn kind_name(self) -> &'static str {
        self.store.table.nodes[usize::from(self.store.records.get(self.index).kind)].name
    }

    /// Whether it is an error node, which holds the tokens that repair deleted.
    pub fn is_error(self) -> bool {
        self.store.records.get(self.index).kind == ERROR_NODE
    }

    /// Its range in bytes, from its first token to its last. Only the root can start or end with
    /// skipped text.
    pub fn span(self) -> Range<usize> {
        self.store.span(self.index)
    }

    /// The input at its span.
    pub fn text(self) -> &'tree str {
        &self.store.text[self.span()]
    }

    /// Its typed view, if `V` has its kind.
    pub fn cast<V: View<'tree, Kind = K>>(self) -> Option<V> {
        V::cast(self)
    }

    /// The node directly above it, or `None` for the root.
    pub fn parent(self) -> Option<Self> {
        Some(Self::new(self.store, self.store.parent(self.index)?))
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |it| it.parent())
    }

    /// The nodes directly below it.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Children::new(self.store, self.index).filter_map(move |it| self.node_at(it))
    }

    /// The nodes and tokens directly below it, skipped text too.
    pub fn elements(self) -> impl Iterator<Item = Element<'tree, K>> {
        let mut walk = self.walk();
        walk.next();
        from_fn(move || match walk.next()? {
            Event::Token(token) => Some(Element::Token(token)),
            Event::Leave(_) => None,
            Event::Enter(node) => {
                walk.skip_children();
                walk.next();
                Some(Element::Node(node))
            }
        })
    }

    /// The next node with the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        let next = |&index: &usize| self.store.next_sibling(index);
        successors(next(&self.index), next).find_map(|it| self.node_at(it))
    }

    /// The previous node with the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        let previous = |&index: &usize| self.store.previous_sibling(index);
        successors(previous(&self.index), previous).find_map(|it| self.node_at(it))
    }

    /// This node and all nodes below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut walk = self.walk();
        from_fn(move || walk.next_node())
    }

    /// All tokens below it, including skipped text. Their texts concatenate to the node's text.
    pub fn tokens(self) -> impl Iterator<Item = Token<'tree, K>> + Clone {
        let (store, Range { mut start, end }) = (self.store, self.span());
        let mut indices = (store.subtree_start(self.index)..self.index)
            .filter(|&it| !store.records.get(it).is_node())
            .peekable();
        from_fn(move || {
            let next = indices.peek().map_or(end, |&it| store.span(it).start);
            let token = if start < next {
                Token::skipped(store, start, next)
            } else {
                Token::new(store, indices.next()?)
            };
            start = token.span().end;
            Some(token)
        })
    }

    /// Enters and leaves this node and all below it, with the tokens in between.
    pub fn walk(self) -> Walk<'tree, K> {
        Walk::new(self)
    }

    /// The comments just before it, except those that end the line of an earlier token.
    pub fn comments_before(self) -> impl Iterator<Item = Token<'tree, K>> + Clone {
        Token::comments_up_to(self.store, self.span().start)
    }

    /// The comments just after it that start on its last line.
    pub fn comments_after(self) -> impl Iterator<Item = Token<'tree, K>> + Clone {
        Token::comments_from(self.store, self.span().end)
    }

    fn node_at(self, index: usize) -> Option<Self> {
        let is_node = self.store.records.get(index).is_node();
        is_node.then(|| Self::new(self.store, index))
    }
}

impl<K> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && self.index == other.index
    }
}

impl<K> Eq for Node<'_, K> {}

impl<K> Hash for Node<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
