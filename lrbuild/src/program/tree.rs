//! The tree of a `#[tree]` grammar: its kinds, their typed views, and how productions build it.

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
    /// The rules that have no view of their own, each with the view that serves for it.
    pub aliases: Vec<(Item, View)>,
    /// By the number that the runtime gives a token. None for `!`.
    pub tokens: Vec<Option<Item>>,
    pub builds: IdVec<ProductionId, Build>,
    /// The rules that make no node.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub flat_rules: Vec<RuleId>,
}

/// Something that gets a name in Rust.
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

/// An enum of the kinds that a rule can give.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub item: Item,
    /// In ascending order.
    pub kinds: Vec<KindId>,
}

/// A `<name:…>`, and so an accessor.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub name: String,
    /// No other part of the same kind has it.
    pub label: u16,
    pub count: Count,
    pub view: View,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Kind(KindId),
    Choice(ChoiceId),
    Node,
    Token,
    Element,
}

/// As the runtime's `Build`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Build {
    pub node: Option<KindId>,
    pub steps: Vec<BuildStep>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BuildStep {
    Label(u16, u16),
    Unwrap(u16),
    Wrap(u16, u16, KindId, u16),
}
