//! What each reduction adds to a tree, and the names in that tree.

use super::{Table, Terminal};

/// Indexes [`TreeTable::nodes`] for a node, and [`TreeTable::tokens`] for a token.
pub type KindId = u16;

/// Identifies the named part of its parent that an element is, such as `left` in `<left:Expr>`.
pub type Label = u16;

/// The element has no name yet, and takes the one that an enclosing rule gives it.
pub const NO_LABEL: Label = 0;
/// The element has no name, and takes none when an enclosing rule names the list that it stands in.
/// The separators of a list are an example.
pub const UNSELECTED: Label = 1;

/// The kind of a node that holds what repair skipped.
pub const ERROR_NODE: KindId = 0;
/// The kind of blank skipped text. It reuses the number of the end of input, which never appears in
/// a tree.
pub const WHITESPACE: KindId = 0;
/// The kind that the lexer gives a byte-order mark, for which it has no pattern. The tree replaces
/// it by [`TreeTable::byte_order_mark`].
pub const BYTE_ORDER_MARK: KindId = KindId::MAX;

pub struct TreeTable {
    pub parser: &'static Table<'static>,
    /// One for each reduction.
    pub builds: &'static [Build],
    pub nodes: &'static [NodeKind],
    /// The names of the token kinds: the terminals, then invalid text, the byte-order mark, and the
    /// other kinds of skipped text.
    pub tokens: &'static [&'static str],
}

pub struct NodeKind {
    pub name: &'static str,
    pub parts: &'static [(Label, &'static str)],
}

/// What one reduction does to the tree. The steps run first. Then, if there is a kind, all the
/// symbols of the production become a node of that kind.
#[derive(Clone, Copy)]
pub struct Build(pub Option<KindId>, pub &'static [BuildStep]);

/// A change to some symbols of a production. A position is the index of a symbol in the production.
#[derive(Clone, Copy)]
pub enum BuildStep {
    /// Labels the top-level elements of the symbol at a position, unless they have a label already.
    Label(u16, Label),
    /// Replaces the node at a position by its children, as this production continues that list.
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
