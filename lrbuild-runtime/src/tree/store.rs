//! The storage of a tree: one array with a *record* for each token and node, in post-order.
//!
//! That is the order in which an LR parser makes them. A node follows its descendants, and stores
//! their number. So `f(x)` is
//!
//! ```text
//! index   0    1     2    3    4     5    6
//! record  f  Name    (    x  Name    )  Call
//! extent  1    1     1    1    1     1    6      bytes of a token, descendants of a node
//! ```
//!
//! A record is packed into eight bytes, and refers to a *wide* record in a second array when a
//! number does not fit. Skipped text has no records: comments are in a list of their own, and white
//! space is the text that remains.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use crate::scan::Trivia;
use crate::tables::{KindId, Label, TreeTable};

/// A token or a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Record {
    /// The start of a token. For a node, the end of the last token before it in the array. So
    /// offsets never decrease along the array.
    pub offset: u32,
    /// The length of a token in bytes, or the number of descendants of a node.
    pub extent: u32,
    /// The distance in the array to its parent, or 0 for the root.
    pub parent: u32,
    pub kind: KindId,
    pub label: Label,
    pub class: Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Token,
    Node,
    /// A token that repair inserted.
    Missing,
    /// Only while building: a node that was replaced by its children.
    Dissolved,
    /// Only while building: a node that belongs before the record whose index is its `offset`.
    Displaced,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Packed {
    /// If `extent` is [`WIDE`], this is an index into `Records::wide` instead.
    offset: u32,
    /// From the lowest bit: whether it is a node, its label, and its kind.
    tag: u16,
    extent: u8,
    /// The distance to the parent, for a wide record too. If it is [`FAR`], the wide record has it.
    parent: u8,
}

const WIDE: u8 = u8::MAX;
const FAR: u8 = u8::MAX;
const LABEL_BITS: u16 = 5;
const KIND_SHIFT: u16 = LABEL_BITS + 1;
const LABEL_MASK: u16 = (1 << KIND_SHIFT) - 2;

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Records {
    packed: Vec<Packed>,
    wide: Vec<Record>,
}

impl Record {
    pub fn is_node(&self) -> bool {
        self.class == Class::Node
    }

    pub fn descendants(&self) -> usize {
        if self.is_node() {
            self.extent as usize
        } else {
            0
        }
    }
}

impl Records {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            packed: Vec::with_capacity(capacity),
            wide: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.packed.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Record {
        let packed = self.packed[index];
        if packed.extent == WIDE {
            let wide = self.wide[packed.offset as usize];
            let parent = if packed.parent == FAR {
                wide.parent
            } else {
                packed.parent.into()
            };
            return Record { parent, ..wide };
        }
        Record {
            offset: packed.offset,
            extent: packed.extent.into(),
            parent: packed.parent.into(),
            kind: packed.tag >> KIND_SHIFT,
            label: (packed.tag & LABEL_MASK) >> 1,
            class: [Class::Token, Class::Node][usize::from(packed.tag & 1)],
        }
    }

    /// Adds a record without a label or a parent.
    #[inline(always)]
    pub fn push(&mut self, class: Class, kind: KindId, offset: usize, extent: usize) {
        let is_plain = matches!(class, Class::Token | Class::Node);
        let packed = if is_plain && extent < WIDE.into() && kind < 1 << (16 - KIND_SHIFT) {
            Packed {
                offset: offset as u32,
                tag: kind << KIND_SHIFT | u16::from(class == Class::Node),
                extent: extent as u8,
                parent: 0,
            }
        } else {
            self.widen(Record {
                offset: offset as u32,
                extent: extent as u32,
                parent: 0,
                kind,
                label: 0,
                class,
            })
        };
        self.packed.push(packed);
    }

    /// The record must have no label yet.
    #[inline(always)]
    pub fn set_label(&mut self, index: usize, label: Label) {
        let packed = &mut self.packed[index];
        if packed.extent != WIDE && label < 1 << LABEL_BITS {
            packed.tag |= label << 1;
        } else {
            self.wide_mut(index).label = label;
        }
    }

    /// Sets the parent of each record, in one pass from the root backwards.
    ///
    /// Each record makes itself the parent of its last child. It also offers its own parent to the
    /// record just before its subtree. That record is its previous sibling, unless an ancestor has
    /// already given it a parent.
    ///
    /// The shape of a tree is unpredictable, so the loop does not branch on it, except for wide
    /// records.
    pub fn link_parents(&mut self) {
        for index in (1..self.len()).rev() {
            let own = self.packed[index];
            let descendants = usize::from(own.extent) & usize::from(own.tag & 1).wrapping_neg();
            let reach = usize::from(own.parent) + descendants + 1;
            let before = index.wrapping_sub(descendants + 1);
            if own.extent == WIDE || reach >= FAR.into() || before > index {
                self.link_wide(index);
                continue;
            }
            self.offer_parent(before, reach as u8);
            self.offer_parent(index - 1, u8::from(descendants > 0));
        }
    }

    #[inline(always)]
    fn offer_parent(&mut self, index: usize, distance: u8) {
        let packed = &mut self.packed[index];
        packed.parent =
            core::hint::select_unpredictable(packed.parent == 0, distance, packed.parent);
    }

    #[inline(never)]
    fn link_wide(&mut self, index: usize) {
        let own = self.get(index);
        let descendants = own.descendants();
        if descendants > 0 {
            self.offer_parent(index - 1, 1);
        }
        if let Some(before) = index
            .checked_sub(descendants + 1)
            .filter(|&it| self.packed[it].parent == 0)
        {
            let distance = own.parent as usize + descendants + 1;
            self.packed[before].parent = distance.min(FAR.into()) as u8;
            if distance >= FAR.into() {
                self.wide_mut(before).parent = distance as u32;
                self.packed[before].parent = FAR;
            }
        }
    }

    #[inline(never)]
    pub fn wide_mut(&mut self, index: usize) -> &mut Record {
        if self.packed[index].extent != WIDE {
            self.packed[index] = self.widen(self.get(index));
        }
        &mut self.wide[self.packed[index].offset as usize]
    }

    #[inline(never)]
    fn widen(&mut self, record: Record) -> Packed {
        self.wide.push(record);
        Packed {
            offset: self.wide.len() as u32 - 1,
            tag: 0,
            extent: WIDE,
            parent: 0,
        }
    }

    pub fn pop(&mut self) -> Record {
        let (record, packed) = (self.get(self.len() - 1), self.packed.pop());
        if packed.is_some_and(|it| it.extent == WIDE && it.offset as usize + 1 == self.wide.len()) {
            self.wide.pop();
        }
        record
    }

    pub fn shrink_to_fit(&mut self) {
        self.packed.shrink_to_fit();
        self.wide.shrink_to_fit();
    }
}

/// A finished tree, without the types of its kinds.
#[derive(Clone)]
pub(super) struct Store<'input> {
    pub text: Cow<'input, str>,
    pub table: &'static TreeTable,
    pub records: Records,
    pub trivia: Vec<Trivia>,
    /// The kind of the text that neither a record nor trivia covers: normally white space.
    pub gap_kind: KindId,
}

impl Store<'_> {
    pub fn root(&self) -> usize {
        self.records.len() - 1
    }

    pub fn parent(&self, index: usize) -> Option<usize> {
        let distance = self.records.get(index).parent as usize;
        (distance > 0).then_some(index + distance)
    }

    /// Returns the index of a record's first descendant, or its own index if it has none.
    pub fn subtree_start(&self, index: usize) -> usize {
        index - self.records.get(index).descendants()
    }

    pub fn last_child(&self, index: usize) -> Option<usize> {
        (self.subtree_start(index) < index).then(|| index - 1)
    }

    /// Walks back over the children. Climbing from the first descendant instead would take
    /// quadratic time down a chain such as `1 + 2 + 3 + …`.
    pub fn first_child(&self, index: usize) -> Option<usize> {
        let (start, mut child) = (self.subtree_start(index), self.last_child(index)?);
        while self.subtree_start(child) > start {
            child = self.subtree_start(child) - 1;
        }
        Some(child)
    }

    pub fn next_sibling(&self, index: usize) -> Option<usize> {
        let parent = self.parent(index).filter(|&it| it > index + 1)?;
        let mut sibling = index + 1;
        loop {
            match self.parent(sibling)? {
                above if above == parent => return Some(sibling),
                above => sibling = above,
            }
        }
    }

    pub fn previous_sibling(&self, index: usize) -> Option<usize> {
        let first = self.subtree_start(index);
        (first > self.subtree_start(self.parent(index)?)).then(|| first - 1)
    }

    /// The start of a node's first token, if it has one.
    fn token_start(&self, index: usize) -> Option<usize> {
        let mut records = (self.subtree_start(index)..=index).map(|it| self.records.get(it));
        Some(records.find(|it| !it.is_node())?.offset as usize)
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        let record = self.records.get(index);
        let offset = record.offset as usize;
        if !record.is_node() {
            return offset..offset + record.extent as usize;
        }
        if index == self.root() {
            return 0..self.text.len();
        }
        if let Some(start) = self.token_start(index) {
            return start..offset;
        }
        // An empty node follows the token before it, unless that lies outside its parent.
        let ancestors = core::iter::successors(self.parent(index), |&it| self.parent(it));
        let mut inner = ancestors.take_while(|&it| it != self.root());
        let place = inner.find_map(|it| self.token_start(it)).unwrap_or(0);
        place.max(offset)..place.max(offset)
    }

    /// Returns the index of the first record whose offset is greater than `offset`.
    pub fn first_after(&self, offset: usize) -> usize {
        let (mut low, mut high) = (0, self.records.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.records.get(middle).offset as usize <= offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Returns the kind and the end of the skipped text at `start`, in a gap that ends at `limit`.
    pub fn skipped(&self, start: usize, limit: usize) -> (KindId, usize) {
        if &self.text.as_bytes()[start..limit] == b" " {
            return (self.gap_kind, limit);
        }
        let next = (self.trivia).partition_point(|it| (it.start as usize) < start);
        match self.trivia.get(next) {
            Some(it) if it.start as usize == start => (it.kind, it.end as usize),
            Some(it) => (self.gap_kind, limit.min(it.start as usize)),
            None => (self.gap_kind, limit),
        }
    }
}
