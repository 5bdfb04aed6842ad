//! What each reduction adds to a tree, and the names in that tree.

use super::{Table, Terminal};

/// Indexes [`TreeTable::nodes`] for a node, and [`TreeTable::tokens`] for a token.
pub type KindId = u16;

/// Says which of its parent's named parts an element is.
pub type Label = u16;

pub const NO_LABEL: Label = 0;
/// In no named part, and not to become one when an enclosing rule names a list that it stands in.
pub const UNSELECTED: Label = 1;

/// The kind of a node that holds what repair skipped.
pub const ERROR_NODE: KindId = 0;
/// The kind of blank skipped text. The end of input, which has this number, is no token of a tree.
pub const WHITESPACE: KindId = 0;
/// What the lexer, which has no pattern for it, gives in place of [`TreeTable::byte_order_mark`].
pub const BYTE_ORDER_MARK: KindId = KindId::MAX;

pub struct TreeTable {
    pub parser: &'static Table<'static>,
    /// One for each reduction.
    pub builds: &'static [Build],
    pub nodes: &'static [NodeKind],
    /// The terminals, then text that is no token, a byte-order mark, and other skipped text.
    pub tokens: &'static [&'static str],
}

pub struct NodeKind {
    pub name: &'static str,
    pub parts: &'static [(Label, &'static str)],
}

/// First the steps are taken. Then a node of this kind, if any, is made of all the symbols.
#[derive(Clone, Copy)]
pub struct Build(pub Option<KindId>, pub &'static [BuildStep]);

/// A position counts the symbols of the production.
#[derive(Clone, Copy)]
pub enum BuildStep {
    /// Gives a label to those top-level elements of the symbol at a position that have none.
    Label(u16, Label),
    /// Dissolves the node of the symbol at a position: a list that this production continues.
    Unwrap(u16),
    /// Makes a labelled node of the symbols from one position up to another, for an inlined rule.
    Wrap(u16, u16, KindId, Label),
}

impl TreeTable {
    pub(crate) const fn invalid(&self) -> KindId {
        self.parser.invalid() as KindId
    }

    pub(crate) const fn byte_order_mark(&self) -> KindId {
        self.invalid() + 1
    }

    /// Whether the kind is that of skipped text that is neither blank nor a byte-order mark.
    pub(crate) const fn is_comment(&self, kind: KindId) -> bool {
        kind as Terminal > self.parser.invalid() + 1
    }
}
