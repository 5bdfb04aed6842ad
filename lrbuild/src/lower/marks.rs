//! A symbol together with its mark: the `<X>` or `<name:X>` around it.
//!
//! A macro's argument keeps its mark where it is substituted. With `Two<T> = T "," T`, the instance
//! `Two<<Num>>` is `<Num> "," <Num>`.

use super::drafts::{Atom, Drafts};
use crate::syntax::ast::Pattern;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MarkedAtom<'a> {
    pub atom: Atom,
    pub mark: Mark<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mark<'a> {
    None,
    /// `<X>`
    Selected,
    /// `<name:X>`
    Bound(&'a Pattern),
}

impl<'a> MarkedAtom<'a> {
    pub fn plain(atom: Atom) -> Self {
        let mark = Mark::None;
        Self { atom, mark }
    }

    pub fn pattern(&self) -> Option<&'a Pattern> {
        match self.mark {
            Mark::Bound(pattern) => Some(pattern),
            Mark::None | Mark::Selected => None,
        }
    }

    pub fn spell(self, drafts: &Drafts) -> String {
        let name = drafts.name(self.atom);
        match self.mark {
            Mark::None => name.into_owned(),
            Mark::Selected => format!("<{name}>"),
            Mark::Bound(pattern) => format!("<{}:{name}>", pattern.spell("mut ")),
        }
    }
}

/// Returns the positions of the symbols whose values are used: the named ones if there are any,
/// else those in `<…>`, else all.
pub(super) fn selection(items: &[MarkedAtom]) -> Vec<usize> {
    let strength = |item: &MarkedAtom| match item.mark {
        Mark::None => 0,
        Mark::Selected => 1,
        Mark::Bound(_) => 2,
    };
    let strongest = items.iter().map(strength).max();
    let positions = 0..items.len();
    positions
        .filter(|&it| Some(strength(&items[it])) == strongest)
        .collect()
}
