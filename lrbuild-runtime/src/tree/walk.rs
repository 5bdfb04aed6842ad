//! Iterators over a tree. They keep no stack: each entry leads to its parent and its siblings.

use core::fmt;

use super::store::Store;
use super::{Element, Kind, Node, Token};

/// The indices of a node's children.
#[derive(Clone)]
pub(super) struct Children<'tree> {
    store: &'tree Store<'tree>,
    /// The first and the last that are left.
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
        self.ends = (first < last).then(|| (first, self.store.first(last) - 1));
        Some(last)
    }
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event<'tree, K> {
    /// What lies below the node comes next.
    Enter(Node<'tree, K>),
    /// A token, or skipped text.
    Token(Token<'tree, K>),
    /// All that lies below the node has come.
    Leave(Node<'tree, K>),
}

/// A walk over a node and all below it, in the order of the text.
#[derive(Clone)]
pub struct Walk<'tree, K> {
    top: Node<'tree, K>,
    next: Place,
    /// How far the text has been given out.
    position: usize,
}

#[derive(Clone, Copy)]
enum Place {
    Before(usize),
    /// The node has been entered, and none of its children.
    Inside(usize),
    AtEndOf(usize),
    Done,
}

impl<'tree, K: Kind> Walk<'tree, K> {
    pub(super) fn new(top: Node<'tree, K>) -> Self {
        Self {
            top,
            next: Place::Before(top.index),
            position: top.span().start,
        }
    }

    /// Just after [`Event::Enter`], makes [`Event::Leave`] of that node the next event.
    pub fn skip_children(&mut self) {
        if let Place::Inside(index) = self.next {
            self.next = Place::AtEndOf(index);
            self.position = self.top.store.span(index).end;
        }
    }

    /// The next node that is entered. It looks at no spans.
    pub(super) fn next_node(&mut self) -> Option<Node<'tree, K>> {
        loop {
            if let Event::Enter(node) = self.step()? {
                return Some(node);
            }
        }
    }

    fn settle(&mut self) {
        if let Place::Inside(index) = self.next {
            let child = self.top.store.first_child(index);
            self.next = child.map_or(Place::AtEndOf(index), Place::Before);
        }
    }

    /// The next event but for skipped text.
    fn step(&mut self) -> Option<Event<'tree, K>> {
        self.settle();
        let store = self.top.store;
        let (index, event) = match self.next {
            Place::Before(index) => match Element::new(store, index) {
                Element::Token(token) => (index, Event::Token(token)),
                Element::Node(node) => {
                    self.next = Place::Inside(index);
                    return Some(Event::Enter(node));
                }
            },
            Place::AtEndOf(index) => (index, Event::Leave(Node::new(store, index))),
            Place::Inside(_) | Place::Done => return None,
        };
        self.next = match store.parent(index).filter(|_| index != self.top.index) {
            None => Place::Done,
            Some(parent) => {
                (store.next_sibling(index)).map_or(Place::AtEndOf(parent), Place::Before)
            }
        };
        Some(event)
    }
}

impl<'tree, K: Kind> Iterator for Walk<'tree, K> {
    type Item = Event<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        self.settle();
        let store = self.top.store;
        let limit = match self.next {
            Place::Before(index) => store.span(index).start,
            Place::AtEndOf(index) if index == store.root() => store.text.len(),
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
