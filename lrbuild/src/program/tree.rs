//! The tree of a `#[tree]` grammar: its kinds of node, their typed views, and how each production
//! builds it. `lower/tree` computes these.

use crate::collections::{IdVec, define_id};
use crate::grammar::{ProductionId, RuleId};

define_id!(KindId);
define_id!(ChoiceId);

#[derive(Clone, Debug)]
pub(crate) struct TreeSpec {
    /// Whether `parse` and `repair` run actions, and only `tree` gives the tree.
    pub has_actions: bool,
    /// The first is the error node.
    pub kinds: IdVec<KindId, NodeKind>,
    pub choices: IdVec<ChoiceId, Choice>,
    /// Type aliases: each rule that has no view of its own, with the view that it shares.
    pub aliases: Vec<(Item, View)>,
    /// The token kinds, indexed by the runtime's number for each. None for `!`.
    pub tokens: Vec<Option<Item>>,
    pub builds: IdVec<ProductionId, Build>,
    /// The rules that make no node.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub flat_rules: Vec<RuleId>,
}

/// The name and docs of a generated Rust type or variant.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub name: String,
    /// The lines of its doc comment.
    pub docs: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct NodeKind {
    pub item: Item,
    pub parts: Vec<Part>,
}

/// A generated enum of the kinds of node that a rule can produce.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub item: Item,
    /// In ascending order.
    pub kinds: Vec<KindId>,
}

/// A named child of a node, written `<name:…>`. It becomes an accessor method.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub name: String,
    /// The number that marks this part's elements in a tree. It is unique within the node's kind.
    pub label: u16,
    pub count: Count,
    pub view: View,
}

/// Whether an accessor returns a plain value, an `Option` or an iterator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    One,
    Optional,
    Many,
}

/// The Rust type of a part's elements. `Element` is either a node or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Kind(KindId),
    Choice(ChoiceId),
    Node,
    Token,
    Element,
}

/// What reducing one production does to the tree: run `steps`, and then put all its symbols into a
/// node of the kind `node`, if any. This mirrors the runtime's `Build`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Build {
    pub node: Option<KindId>,
    pub steps: Vec<BuildStep>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BuildStep {
    /// `(position, label)`: labels the elements of that symbol that have no label yet.
    Label(u16, u16),
    /// Dissolves the node at this position: a list that the production extends.
    Unwrap(u16),
    /// `(from, to, kind, label)`: makes the node of an inlined rule from the symbols `from..to`.
    Wrap(u16, u16, KindId, u16),
}
