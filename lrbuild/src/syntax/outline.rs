//! The outline of a file: the kind and span of each top-level item, including broken ones.

use super::ast::File;
use crate::diagnostic::{Diagnostics, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    InnerAttribute,
    Use,
    Include,
    Header,
    Match,
    Extern,
    Precedence,
    Layout,
    Fragments,
    Messages,
    Rust,
    Rule,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) struct OutlineItem {
    /// None if the first tokens fit no kind of item.
    pub kind: Option<Item>,
    /// Includes the item's attributes and its `;`.
    pub span: Span,
    /// A rule's name, or else the keyword.
    pub name: Span,
    pub is_broken: bool,
}

/// Whether a file is a whole grammar or is meant to be included, judged by its own text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Grammar,
    /// It has items, but no `grammar;`.
    Part,
    /// It has no `grammar;`, and is empty or broken.
    Unclear,
}

pub(crate) fn role(source: &Source) -> Role {
    let file = super::parse(source, &mut Diagnostics::default());
    let mut own = file
        .outline
        .iter()
        .filter(|it| source.part_at(it.span.start) == 0);
    if own.clone().any(|it| it.kind == Some(Item::Header)) {
        Role::Grammar
    } else if own.clone().next().is_some() && own.all(|it| !it.is_broken) {
        Role::Part
    } else {
        Role::Unclear
    }
}

impl File {
    pub fn has_header(&self) -> bool {
        self.outline.iter().any(|it| it.kind == Some(Item::Header))
    }
}
