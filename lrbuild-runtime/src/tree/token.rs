//! A handle to a token, or to a stretch of skipped text.

use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Range;

use super::store::{Class, Store};
use super::{Kind, Node};
use crate::scan::Trivia;
use crate::tables::KindId;

/// A token of a [`Tree`](super::Tree), or text that the lexer skipped.
///
/// Adjacent white space is one token, and so is a comment that a lexer mode reads in pieces.
#[derive(Clone, Copy)]
pub struct Token<'tree, K> {
    pub(super) store: &'tree Store<'tree>,
    /// The index of its record, or `None` for skipped text, which has none.
    pub(super) index: Option<u32>,
    start: usize,
    end: usize,
    id: KindId,
    kind: PhantomData<K>,
}

impl<'tree, K: Kind> Token<'tree, K> {
    pub(super) fn new(store: &'tree Store<'tree>, index: usize) -> Self {
        Self {
            index: Some(index as u32),
            ..Self::without_record(store, store.records.get(index).kind, store.span(index))
        }
    }

    /// The skipped text that starts at `start`, in a gap that ends at `limit`.
    pub(super) fn skipped(store: &'tree Store<'tree>, start: usize, limit: usize) -> Self {
        let (id, end) = store.skipped(start, limit);
        Self::without_record(store, id, start..end)
    }

    fn without_record(
        store: &'tree Store<'tree>,
        id: KindId,
        Range { start, end }: Range<usize>,
    ) -> Self {
        Self {
            store,
            index: None,
            start,
            end,
            id,
            kind: PhantomData,
        }
    }

    pub(super) fn at(store: &'tree Store<'tree>, offset: usize) -> Option<Self> {
        store.text.as_bytes().get(offset)?;
        let next = store.first_after(offset);
        let mut start = 0;
        if let Some(index) = next.checked_sub(1) {
            let record = store.records.get(index);
            start = record.offset as usize;
            if !record.is_node() {
                start += record.extent as usize;
            }
            if start > offset {
                return Some(Self::new(store, index));
            }
        }
        let before = (store.trivia).partition_point(|it| it.start as usize <= offset);
        if let Some(last) = store.trivia[..before].last() {
            let is_inside = last.end as usize > offset;
            start = start.max(if is_inside { last.start } else { last.end } as usize);
        }
        let limit = (next < store.records.len()).then(|| store.span(next).start);
        Some(Self::skipped(
            store,
            start,
            limit.unwrap_or(store.text.len()),
        ))
    }

    /// Its terminal, or the kind of skipped text that it is.
    pub fn kind(self) -> K::Token {
        K::token(self.id)
    }

    /// The name of its kind.
    pub fn kind_name(self) -> &'static str {
        self.store.table.tokens[usize::from(self.id)]
    }

    /// Its range in the text, in bytes.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// The input at its span.
    pub fn text(self) -> &'tree str {
        &self.store.text[self.span()]
    }

    /// Whether the lexer skipped it: white space, a comment or a byte-order mark.
    pub fn is_skipped(self) -> bool {
        self.index.is_none()
    }

    /// Whether it is skipped text other than white space and a byte-order mark.
    pub fn is_comment(self) -> bool {
        self.store.table.is_comment(self.id)
    }

    /// Whether the input lacks this token, and repair has inserted it. Such a token is empty.
    pub fn is_missing(self) -> bool {
        let record = self.index.map(|it| self.store.records.get(it as usize));
        record.is_some_and(|it| it.class == Class::Missing)
    }

    /// The node that holds it. For skipped text, that is the smallest node that contains the tokens
    /// on both sides.
    pub fn parent(self) -> Node<'tree, K> {
        let (store, root) = (self.store, self.store.root());
        let from = self.index.map(|it| it as usize);
        let mut index = from.unwrap_or_else(|| store.first_after(self.start).min(root));
        while let Some(parent) = store.parent(index) {
            index = parent;
            if store.span(index).start <= self.start {
                break;
            }
        }
        Node::new(store, index)
    }

    /// The next token that is not empty.
    pub fn next_token(self) -> Option<Self> {
        Self::at(self.store, self.end)
    }

    /// The previous token that is not empty.
    pub fn previous_token(self) -> Option<Self> {
        Self::at(self.store, self.start.checked_sub(1)?)
    }

    /// As [`Node::comments_before`]. An empty token, such as an indent, has no comments.
    pub fn comments_before(self) -> impl Iterator<Item = Self> + Clone {
        Self::comments_up_to(self.store, self.start).filter(move |_| self.start < self.end)
    }

    /// As [`Node::comments_after`]. An empty token, such as a dedent, has no comments.
    pub fn comments_after(self) -> impl Iterator<Item = Self> + Clone {
        Self::comments_from(self.store, self.end).filter(move |_| self.start < self.end)
    }

    pub(super) fn comments_up_to(
        store: &'tree Store<'tree>,
        end: usize,
    ) -> impl Iterator<Item = Self> + Clone {
        let last = (store.trivia).partition_point(|it| it.end as usize <= end);
        let (mut first, mut start) = (last, end);
        while let Some(before) = store.trivia[..first].last()
            && store.text[before.end as usize..start].trim_end().is_empty()
        {
            (first, start) = (first - 1, before.start as usize);
        }
        let token_end = store.text[..start].trim_end().len();
        if token_end > 0 {
            first += Self::comments_from(store, token_end).count();
        }
        Self::comments(store, &store.trivia[first.min(last)..last])
    }

    pub(super) fn comments_from(
        store: &'tree Store<'tree>,
        start: usize,
    ) -> impl Iterator<Item = Self> + Clone {
        let first = (store.trivia).partition_point(|it| (it.start as usize) < start);
        let (mut last, mut line_start, mut end) = (first, start, start);
        while let Some(next) = store.trivia.get(last)
            && store.text[end..next.start as usize].trim_start().is_empty()
            && !store.text[line_start..next.start as usize].contains(['\n', '\r'])
        {
            (last, line_start, end) = (last + 1, next.start as usize, next.end as usize);
        }
        Self::comments(store, &store.trivia[first..last])
    }

    fn comments(
        store: &'tree Store<'tree>,
        trivia: &'tree [Trivia],
    ) -> impl Iterator<Item = Self> + Clone {
        let token =
            |it: &Trivia| Self::without_record(store, it.kind, it.start as usize..it.end as usize);
        trivia.iter().map(token).filter(|it| it.is_comment())
    }
}

impl<K> PartialEq for Token<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store)
            && (self.index, self.start) == (other.index, other.start)
    }
}

impl<K> Eq for Token<'_, K> {}

impl<K> Hash for Token<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.index, self.start).hash(state);
    }
}
