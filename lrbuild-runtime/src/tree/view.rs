//! The traits, accessors and macro on which the generated typed views are built.

use super::walk::Children;
use super::{Element, Kind, Node, Token};
use crate::tables::{Label, corrupt};

/// A node of known kinds, with a method for each of its named parts.
///
/// A view dereferences to its [`Node`], and converts into a `Node` or an [`Element`].
pub trait View<'tree>: Copy {
    /// The kinds of its grammar.
    type Kind: Kind;

    /// Returns the view of `node`, if the node has one of this view's kinds.
    fn cast(node: Node<'tree, Self::Kind>) -> Option<Self>;
}

impl<'tree, K: Kind> View<'tree> for Node<'tree, K> {
    type Kind = K;

    fn cast(node: Self) -> Option<Self> {
        Some(node)
    }
}

/// What a generated visitor does after it has entered a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Visit the node's children.
    #[default]
    Continue,
    /// Leave the node without visiting its children.
    Skip,
    /// End the walk.
    Stop,
}

/// A type that a view's accessor can return: a view, a token or an element.
pub trait Part<'tree, K>: Sized {
    fn from_element(element: Element<'tree, K>) -> Option<Self>;
}

impl<'tree, K: Kind, V: View<'tree, Kind = K>> Part<'tree, K> for V {
    fn from_element(element: Element<'tree, K>) -> Option<Self> {
        V::cast(element.node()?)
    }
}

impl<'tree, K: Kind> Part<'tree, K> for Token<'tree, K> {
    fn from_element(element: Element<'tree, K>) -> Option<Self> {
        element.token()
    }
}

impl<'tree, K> Part<'tree, K> for Element<'tree, K> {
    fn from_element(element: Self) -> Option<Self> {
        Some(element)
    }
}

pub fn many<'tree, K: Kind, P: Part<'tree, K>>(
    Node { store, index, .. }: Node<'tree, K>,
    label: Label,
) -> impl DoubleEndedIterator<Item = P> + Clone {
    let labelled =
        Children::new(store, index).filter(move |&it| store.records.get(it).label == label);
    labelled.filter_map(|it| P::from_element(Element::new(store, it)))
}

pub fn optional<'tree, K: Kind, P: Part<'tree, K>>(
    node: Node<'tree, K>,
    label: Label,
) -> Option<P> {
    many(node, label).next_back()
}

/// Returns a part that the grammar requires. It is always there, as repair inserts missing tokens.
pub fn one<'tree, K: Kind, P: Part<'tree, K>>(node: Node<'tree, K>, label: Label) -> P {
    optional(node, label).unwrap_or_else(|| corrupt())
}

/// Implements the traits of a view: a struct around a node, or an enum of such structs.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    (struct $name:ident) => {
        $crate::__view! { impl $name, this => &this.0, node => {
            (node.kind() == super::Kind::$name).then(|| Self(node))
        } }
    };
    (enum $name:ident: $($variant:ident)*) => {
        $crate::__view! { impl $name, this => match this { $(Self::$variant(it) => &it.0,)* }, node => {
            match node.kind() {
                $(super::Kind::$variant => $crate::v1::Some(Self::$variant($variant(node))),)*
                _ => $crate::v1::None,
            }
        } }
    };
    (impl $name:ident, $this:ident => $inner:expr, $node:ident => $cast:block) => {
        impl<'tree> $crate::tree::View<'tree> for $name<'tree> {
            type Kind = super::Kind;
            fn cast($node: super::Node<'tree>) -> $crate::v1::Option<Self> $cast
        }
        impl<'tree> ::core::ops::Deref for $name<'tree> {
            type Target = super::Node<'tree>;
            fn deref(&self) -> &Self::Target {
                let $this = self;
                $inner
            }
        }
        impl<'tree> ::core::convert::From<$name<'tree>> for super::Node<'tree> {
            fn from(view: $name<'tree>) -> Self {
                *view
            }
        }
        impl<'tree> ::core::convert::From<$name<'tree>> for super::Element<'tree> {
            fn from(view: $name<'tree>) -> Self {
                Self::Node(*view)
            }
        }
        impl ::core::fmt::Debug for $name<'_> {
            fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&**self, out)
            }
        }
    };
    ($name:ident from $($narrower:ident)*) => {
        $(impl<'tree> ::core::convert::From<$narrower<'tree>> for $name<'tree> {
            fn from(view: $narrower<'tree>) -> Self {
                (*view).cast().unwrap_or_else(|| $crate::v1::corrupt())
            }
        })*
    };
}
