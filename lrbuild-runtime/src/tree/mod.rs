//! Lossless syntax trees, from a grammar with `#[tree]`.
//!
//! A [`Tree`] holds every byte of its input, valid or not. [`Node`]s and [`Token`]s are small
//! handles into it, which can be walked in any direction. The parser's module has a typed [`View`]
//! for each kind of node. [`Edits`] turn changes to nodes and tokens into a new text.
//!
//! Nothing here recurses, so a tree may be of any depth.

mod builder;
#[allow(missing_docs)]
mod direct;
mod edits;
mod element;
mod node;
#[allow(missing_docs)]
mod parser;
mod print;
mod recording;
mod store;
mod token;
#[allow(missing_docs)]
mod view;
mod walk;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;

pub use edits::{Edits, Overlap};
pub use element::Element;
pub use node::Node;
pub use token::Token;
pub use view::{Flow, View};
pub use walk::{Event, Walk};

use crate::message::Message;
use crate::repaired::{self, Mistake, Repaired};
use crate::tables::{KindId, TreeTable};
use store::Store;

/// The items that only generated code and the generator use.
pub(crate) mod generated {
    pub use super::direct::{DirectTree, parse_tree_directly};
    pub use super::parser::{RawKind, parse_tree, repair_tree};
    pub use super::view::{many, one, optional};
}

/// The kinds of node of one grammar. Its parser's module implements this for `tree::Kind`.
pub trait Kind: Copy + Eq + Debug + 'static {
    /// The kinds of token.
    type Token: Copy + Eq + Debug;

    #[doc(hidden)]
    const TABLE: Option<&'static TreeTable>;

    #[doc(hidden)]
    fn node(id: KindId) -> Self;

    #[doc(hidden)]
    fn token(id: KindId) -> Self::Token;
}

/// The syntax tree of a text, and the mistakes in that text.
///
/// `E` is the error type of the lexer's hooks. `Debug` prints a line for each node and token.
#[derive(Clone)]
pub struct Tree<'input, K, E> {
    store: Store<'input>,
    mistakes: Vec<Mistake<usize, E>>,
    kind: PhantomData<K>,
}

impl<K: Kind, E> Tree<'_, K, E> {
    /// The node of the rule that was parsed. It spans the whole text, skipped text at the ends too.
    ///
    /// If repair cannot complete the input by inserting tokens, the root is an error node, whose
    /// children are the parts that were complete.
    pub fn root(&self) -> Node<'_, K> {
        Node::new(&self.store, self.store.root())
    }

    /// The text that was parsed.
    pub fn text(&self) -> &str {
        &self.store.text
    }

    /// The syntax errors, in the order of the text. There are none exactly if the text is valid.
    pub fn mistakes(&self) -> &[Mistake<usize, E>] {
        &self.mistakes
    }

    /// A message for each mistake.
    pub fn messages(&self) -> impl Iterator<Item = Message>
    where
        E: Display,
    {
        repaired::messages(&self.mistakes, self.text())
    }

    /// The token or skipped text that holds the byte at `offset`, or `None` at or past the end.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, K>> {
        Token::at(&self.store, offset)
    }

    /// The innermost node that holds the byte at `offset`, or the root at or past the end.
    pub fn node_at(&self, offset: usize) -> Node<'_, K> {
        self.token_at(offset).map_or(self.root(), Token::parent)
    }

    /// The comments that follow the last token, except those on that token's line.
    pub fn comments_at_end(&self) -> impl Iterator<Item = Token<'_, K>> + Clone {
        Token::comments_up_to(&self.store, self.text().len())
    }

    /// An empty set of changes to the text.
    pub fn edit(&self) -> Edits<'_> {
        Edits::new(self.text())
    }

    /// The same tree with a copy of the text, so that it borrows nothing.
    pub fn into_owned(self) -> Tree<'static, K, E> {
        let text = Cow::Owned(self.store.text.into_owned());
        let Store {
            table,
            records,
            trivia,
            gap_kind,
            ..
        } = self.store;
        let store = Store {
            text,
            table,
            records,
            trivia,
            gap_kind,
        };
        Tree {
            store,
            mistakes: self.mistakes,
            kind: PhantomData,
        }
    }

    #[doc(hidden)]
    pub fn __into_repaired(self) -> Repaired<Self, usize, E>
    where
        E: Clone,
    {
        Repaired {
            mistakes: self.mistakes.clone(),
            value: Some(self),
        }
    }
}

impl<K, E: PartialEq> PartialEq for Tree<'_, K, E> {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.store, &other.store);
        (&ours.text, &ours.records, &self.mistakes)
            == (&theirs.text, &theirs.records, &other.mistakes)
    }
}

impl<K, E: Eq> Eq for Tree<'_, K, E> {}
