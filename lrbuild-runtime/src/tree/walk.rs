//! Iterators over a tree. They keep no stack: each record leads to its parent and its siblings.

use core::fmt;

use super::store::Store;
use super::{Element, Kind, Node, Token};

/// The indices of a node's children.
#[derive(Clone)]
pub(super) struct Children<'tree> {
    store: &'tree Store<'tree>,
    /// The first and the last child that have not been returned yet.
    ends: Option<(usize, usize)>,
}

impl<'tree> Children<'tree> {
    pub fn new(store: &'tree Store<'tree>, index: usize) -> Self {
        let ends = store.first_child(index).zip(store.last_child(index));
        Self { store, ends }
    }
}

impl Iterator for Children<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let (first, last) = self.ends.take()?;
        if first < last {
            self.ends = self.store.next_sibling(first).map(|it| (it, last));
        }
        Some(first)
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<usize> {
        let (first, last) = self.ends.take()?;
        self.ends = (first < last).then(|| (first, self.store.subtree_start(last) - 1));
        Some(last)
    }
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event<'tree, K> {
    /// The walk enters a node. Its children come next.
    Enter(Node<'tree, K>),
    /// A token, or skipped text.
    Token(Token<'tree, K>),
    /// The walk leaves a node, after all its children.
    Leave(Node<'tree, K>),
}

/// A walk over a node and all below it, in the order of the text.
#[derive(Clone)]
pub struct Walk<'tree, K> {
    top: Node<'tree, K>,
    next: WalkState,
    /// The end of the text that the events so far have covered.
    position: usize,
}

#[derive(Clone, Copy)]
enum WalkState {
    Before(usize),
    /// The node has been entered, but none of its children has.
    Inside(usize),
    AtEndOf(usize),
    Done,
}

impl<'tree, K: Kind> Walk<'tree, K> {
    pub(super) fn new(top: Node<'tree, K>) -> Self {
        Self {
            top,
            next: WalkState::Before(top.index),
            position: top.span().start,
        }
    }

    /// Skips the children of the node just entered, so that its [`Event::Leave`] comes next. Call
    /// it right after [`Event::Enter`].
    pub fn skip_children(&mut self) {
        if let WalkState::Inside(index) = self.next {
            self.next = WalkState::AtEndOf(index);
            self.position = self.top.store.span(index).end;
        }
    }

    /// Returns the next node that the walk enters, without the cost of computing spans of nodes.
    pub(super) fn next_node(&mut self) -> Option<Node<'tree, K>> {
        loop {
            if let Event::Enter(node) = self.step()? {
                return Some(node);
            }
        }
    }

    fn move_to_first_child(&mut self) {
        if let WalkState::Inside(index) = self.next {
            let child = self.top.store.first_child(index);
            self.next = child.map_or(WalkState::AtEndOf(index), WalkState::Before);
        }
    }

    /// Returns the next event, ignoring skipped text.
    fn step(&mut self) -> Option<Event<'tree, K>> {
        self.move_to_first_child();
        let store = self.top.store;
        let (index, event) = match self.next {
            WalkState::Before(index) => match Element::new(store, index) {
                Element::Token(token) => (index, Event::Token(token)),
                Element::Node(node) => {
                    self.next = WalkState::Inside(index);
                    return Some(Event::Enter(node));
                }
            },
            WalkState::AtEndOf(index) => (index, Event::Leave(Node::new(store, index))),
            WalkState::Inside(_) | WalkState::Done => return None,
        };
        self.next = match store.parent(index).filter(|_| index != self.top.index) {
            None => WalkState::Done,
            Some(parent) => {
                (store.next_sibling(index)).map_or(WalkState::AtEndOf(parent), WalkState::Before)
            }
        };
        Some(event)
    }
}

impl<'tree, K: Kind> Iterator for Walk<'tree, K> {
    type Item = Event<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        self.move_to_first_child();
        let store = self.top.store;
        let limit = match self.next {
            WalkState::Before(index) => store.span(index).start,
            WalkState::AtEndOf(index) if index == store.root() => store.text.len(),
            _ => 0,
        };
        let event = if self.position < limit {
            Event::Token(Token::skipped(store, self.position, limit))
        } else {
            self.step()?
        };
        if let Event::Token(token) = event {
            self.position = token.span().end;
        }
        Some(event)
    }
}

impl<K: Kind> fmt::Debug for Walk<'_, K> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Walk");
        fields.field("position", &self.position);
        fields.finish_non_exhaustive()
    }
}
