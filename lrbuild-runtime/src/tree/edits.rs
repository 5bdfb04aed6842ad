//! Changes to the text of a tree, addressed by its nodes and tokens.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Element, Kind};

/// A set of changes to a tree's text, from [`Tree::edit`](super::Tree::edit).
///
/// Changes may be added in any order. The tree stays as it is: [`Edits::apply`] returns a new text.
#[derive(Clone, Debug)]
pub struct Edits<'tree> {
    text: &'tree str,
    changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq)]
struct Change {
    span: Range<usize>,
    side: Side,
    text: String,
}

/// Where a change goes, relative to its element. It also orders the changes at one offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    After,
    Before,
    Over,
}

/// The error when two changes replace the same text, or one inserts into text that the other
/// replaces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The span of the change that starts first.
    pub first: Range<usize>,
    /// The span of the other.
    pub second: Range<usize>,
}

impl<'tree> Edits<'tree> {
    pub(super) fn new(text: &'tree str) -> Self {
        let changes = Vec::new();
        Self { text, changes }
    }

    /// Replaces a node, a view or a token by `text`. Repeating the same replacement is not an
    /// overlap.
    ///
    /// # Panics
    ///
    /// If the element belongs to another tree. The other methods that take an element do so too.
    pub fn replace<K: Kind>(
        &mut self,
        element: impl Into<Element<'tree, K>>,
        text: impl Into<String>,
    ) -> &mut Self {
        self.add(element.into(), Side::Over, text.into())
    }

    /// Takes an element out, and leaves the skipped text around it.
    pub fn delete<K: Kind>(&mut self, element: impl Into<Element<'tree, K>>) -> &mut Self {
        self.replace(element, "")
    }

    /// Adds `text` just before an element. Several such texts keep the order of the calls.
    pub fn insert_before<K: Kind>(
        &mut self,
        element: impl Into<Element<'tree, K>>,
        text: impl Into<String>,
    ) -> &mut Self {
        self.add(element.into(), Side::Before, text.into())
    }

    /// Adds `text` just after an element. It precedes any text that is added before the next
    /// element.
    pub fn insert_after<K: Kind>(
        &mut self,
        element: impl Into<Element<'tree, K>>,
        text: impl Into<String>,
    ) -> &mut Self {
        self.add(element.into(), Side::After, text.into())
    }

    fn add<K: Kind>(&mut self, element: Element<'tree, K>, side: Side, text: String) -> &mut Self {
        let Range { start, end } = element.span();
        let own = self.text.get(start..end);
        let is_own = own.is_some_and(|it| core::ptr::eq(it, element.text()));
        assert!(is_own, "the element is of another tree");
        let span = match side {
            Side::Before => start..start,
            Side::Over => start..end,
            Side::After => end..end,
        };
        self.changes.push(Change { span, side, text });
        self
    }

    /// Returns each span of the old text with its replacement, in order, as an editor needs them.
    ///
    /// # Errors
    ///
    /// If two changes overlap.
    pub fn changes(&self) -> Result<Vec<(Range<usize>, &str)>, Overlap> {
        let mut changes = Vec::from_iter(&self.changes);
        changes.sort_by_key(|it| (it.span.start, it.span.end, it.side));
        changes.dedup_by(|one, other| one == other && !one.span.is_empty());
        let mut pairs = changes.windows(2);
        match pairs.find(|pair| pair[1].span.start < pair[0].span.end) {
            Some(pair) => Err(Overlap {
                first: pair[0].span.clone(),
                second: pair[1].span.clone(),
            }),
            None => Ok(Vec::from_iter(
                changes.iter().map(|it| (it.span.clone(), &*it.text)),
            )),
        }
    }

    /// The text with all the changes made.
    ///
    /// # Errors
    ///
    /// If two changes overlap.
    pub fn apply(&self) -> Result<String, Overlap> {
        let (mut edited, mut done) = (String::with_capacity(self.text.len()), 0);
        for (span, text) in self.changes()? {
            edited.extend([&self.text[done..span.start], text]);
            done = span.end;
        }
        Ok(edited + &self.text[done..])
    }
}

impl fmt::Display for Overlap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { first, second } = self;
        write!(out, "the edits at {first:?} and {second:?} overlap")
    }
}

impl core::error::Error for Overlap {}
