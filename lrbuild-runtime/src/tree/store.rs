//! The layout of a tree: one array of tokens and nodes, in the order in which the parser made them.
//!
//! A node follows its descendants, and knows how many they are. So `f(x)` is
//!
//! ```text
//! index   0    1     2    3    4     5    6
//! entry   f  Name    (    x  Name    )  Call
//! extent  1    1     1    1    1     1    6      bytes of a token, descendants of a node
//! ```
//!
//! An entry takes eight bytes, and refers to a wider record when a number does not fit. Skipped
//! text has no entries: comments are in a list of their own, and white space is what remains.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use crate::scan::Trivia;
use crate::tables::{KindId, Label, TreeTable};

/// A token or a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Entry {
    /// The start of a token. For a node, the end of the last token before it in the array. So
    /// offsets never fall along the array.
    pub offset: u32,
    pub extent: u32,
    /// How far after it its parent stands. It is 0 for the root.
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
    /// Only while building: a node that was dissolved.
    Void,
    /// Only while building: a node that belongs before the entry whose index is its `offset`.
    Displaced,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Packed {
    /// With the extent [`WIDE`], an index into `Entries::wide`.
    offset: u32,
    /// From the lowest bit: whether it is a node, its label, and its kind.
    tag: u16,
    extent: u8,
    /// It holds for a wide entry too, unless it is [`FAR`].
    parent: u8,
}

const WIDE: u8 = u8::MAX;
const FAR: u8 = u8::MAX;
const LABEL_BITS: u16 = 5;
const KIND_SHIFT: u16 = LABEL_BITS + 1;
const LABEL_MASK: u16 = (1 << KIND_SHIFT) - 2;

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Entries {
    packed: Vec<Packed>,
    wide: Vec<Entry>,
}

impl Entry {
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

impl Entries {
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
    pub fn get(&self, index: usize) -> Entry {
        let packed = self.packed[index];
        if packed.extent == WIDE {
            let wide = self.wide[packed.offset as usize];
            let parent = if packed.parent == FAR {
                wide.parent
            } else {
                packed.parent.into()
            };
            return Entry { parent, ..wide };
        }
        Entry {
            offset: packed.offset,
            extent: packed.extent.into(),
            parent: packed.parent.into(),
            kind: packed.tag >> KIND_SHIFT,
            label: (packed.tag & LABEL_MASK) >> 1,
            class: [Class::Token, Class::Node][usize::from(packed.tag & 1)],
        }
    }

    /// Adds an entry without a label or a parent.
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
            self.widen(Entry {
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

    /// The entry must have no label yet.
    #[inline(always)]
    pub fn set_label(&mut self, index: usize, label: Label) {
        let packed = &mut self.packed[index];
        if packed.extent != WIDE && label < 1 << LABEL_BITS {
            packed.tag |= label << 1;
        } else {
            self.wide_mut(index).label = label;
        }
    }

    /// Gives each entry its parent, from the root back. An entry tells its last child, and the entry
    /// before its first descendant. That one is its sibling, unless an ancestor has told it already.
    ///
    /// The shape of a tree is unpredictable, so no branch depends on it but for wide entries.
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
    pub fn wide_mut(&mut self, index: usize) -> &mut Entry {
        if self.packed[index].extent != WIDE {
            self.packed[index] = self.widen(self.get(index));
        }
        &mut self.wide[self.packed[index].offset as usize]
    }

    #[inline(never)]
    fn widen(&mut self, entry: Entry) -> Packed {
        self.wide.push(entry);
        Packed {
            offset: self.wide.len() as u32 - 1,
            tag: 0,
            extent: WIDE,
            parent: 0,
        }
    }

    pub fn pop(&mut self) -> Entry {
        let (entry, packed) = (self.get(self.len() - 1), self.packed.pop());
        if packed.is_some_and(|it| it.extent == WIDE && it.offset as usize + 1 == self.wide.len()) {
            self.wide.pop();
        }
        entry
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
    pub entries: Entries,
    pub trivia: Vec<Trivia>,
    /// The kind of the text that no entry and no trivia covers.
    pub filler: KindId,
}

impl Store<'_> {
    pub fn root(&self) -> usize {
        self.entries.len() - 1
    }

    pub fn parent(&self, index: usize) -> Option<usize> {
        let distance = self.entries.get(index).parent as usize;
        (distance > 0).then_some(index + distance)
    }

    /// The index of its first descendant, or else its own.
    pub fn first(&self, index: usize) -> usize {
        index - self.entries.get(index).descendants()
    }

    pub fn last_child(&self, index: usize) -> Option<usize> {
        (self.first(index) < index).then(|| index - 1)
    }

    /// It walks over the children. To climb from the first descendant would take quadratic time
    /// down a chain such as `1 + 2 + 3 + …`.
    pub fn first_child(&self, index: usize) -> Option<usize> {
        let (start, mut child) = (self.first(index), self.last_child(index)?);
        while self.first(child) > start {
            child = self.first(child) - 1;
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
        let first = self.first(index);
        (first > self.first(self.parent(index)?)).then(|| first - 1)
    }

    /// The start of a node's first token, if it has one.
    fn token_start(&self, index: usize) -> Option<usize> {
        let mut entries = (self.first(index)..=index).map(|it| self.entries.get(it));
        Some(entries.find(|it| !it.is_node())?.offset as usize)
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        let entry = self.entries.get(index);
        let offset = entry.offset as usize;
        if !entry.is_node() {
            return offset..offset + entry.extent as usize;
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

    /// The index of the first entry whose offset is beyond `offset`.
    pub fn after(&self, offset: usize) -> usize {
        let (mut low, mut high) = (0, self.entries.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.entries.get(middle).offset as usize <= offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// The skipped text that starts at `start`, in a gap that ends at `limit`.
    pub fn skipped(&self, start: usize, limit: usize) -> (KindId, usize) {
        if &self.text.as_bytes()[start..limit] == b" " {
            return (self.filler, limit);
        }
        let next = (self.trivia).partition_point(|it| (it.start as usize) < start);
        match self.trivia.get(next) {
            Some(it) if it.start as usize == start => (it.kind, it.end as usize),
            Some(it) => (self.filler, limit.min(it.start as usize)),
            None => (self.filler, limit),
        }
    }
}
