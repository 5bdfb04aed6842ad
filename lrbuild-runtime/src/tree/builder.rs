//! Adds to the entries of a tree as the parser shifts and reduces.
//!
//! Each symbol on the parser's stack is a run of entries, known by the index of its first. A rule
//! that makes no node only joins runs, so a list is flat at no cost.

use alloc::vec::Vec;

use super::store::{Class, Entries};
use crate::tables::{Build, BuildStep, ERROR_NODE, KindId, Label, NO_LABEL, UNSELECTED};

#[derive(Default)]
pub struct Builder {
    entries: Entries,
    /// Where the run of each symbol on the stack starts.
    runs: Vec<u32>,
    /// The end of the last token.
    end: usize,
    /// Whether any entry is void or displaced.
    is_out_of_order: bool,
}

impl Builder {
    pub(super) fn new(input: &str) -> Self {
        Self {
            entries: Entries::with_capacity(input.len() / 3 + 8),
            runs: Vec::with_capacity(32),
            end: 0,
            is_out_of_order: false,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn push_runs(&mut self, starts: &[u32]) {
        self.runs.extend_from_slice(starts);
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, class: Class, kind: KindId, start: usize, end: usize) {
        self.runs.push(self.entries.len() as u32);
        self.token(class, kind, start, end);
    }

    #[inline(always)]
    pub(super) fn token(&mut self, class: Class, kind: KindId, start: usize, end: usize) {
        self.entries.push(class, kind, start, end - start);
        self.end = end;
    }

    /// Adds an error node, which belongs to no symbol. So it becomes a child of the smallest node
    /// that has the tokens on both its sides.
    pub(super) fn error(&mut self, tokens: impl Iterator<Item = (KindId, usize, usize)>) {
        let first = self.entries.len();
        for (kind, start, end) in tokens {
            self.entries.push(Class::Token, kind, start, end - start);
            self.end = end;
        }
        if self.entries.len() > first {
            self.node(ERROR_NODE, first);
            self.entries.set_label(self.entries.len() - 1, UNSELECTED);
        }
    }

    /// Makes one symbol of the top `count`.
    #[inline(always)]
    pub(super) fn reduce(&mut self, Build(kind, steps): Build, count: usize) {
        if count == 0 {
            self.runs.push(self.entries.len() as u32);
        }
        let base = self.runs.len() - count.max(1);
        if !steps.is_empty() {
            self.take_steps(steps, base);
        }
        if let Some(kind) = kind {
            self.node(kind, self.runs[base] as usize);
        }
        self.runs.truncate(base + 1);
    }

    #[inline(always)]
    pub(super) fn node(&mut self, kind: KindId, first: usize) {
        let extent = self.entries.len() - first;
        self.entries.push(Class::Node, kind, self.end, extent);
    }

    /// For symbols that are not on the driver's stack, and whose runs have these starts.
    pub(super) fn take_steps_on(&mut self, starts: &[u32], steps: &[BuildStep]) {
        let base = self.runs.len();
        self.push_runs(starts);
        self.take_steps(steps, base);
        self.runs.truncate(base);
    }

    #[inline]
    fn take_steps(&mut self, steps: &[BuildStep], base: usize) {
        let end = self.entries.len();
        for &step in steps {
            let start = |position: u16| {
                let run = self.runs.get(base + usize::from(position));
                run.map_or(end, |&it| it as usize)
            };
            match step {
                BuildStep::Label(at, label) => self.label(start(at), start(at + 1), label),
                BuildStep::Unwrap(at) => self.unwrap(start(at + 1)),
                BuildStep::Wrap(from, to, kind, label) => {
                    self.wrap(start(from), start(to), kind, label);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn label(&mut self, start: usize, mut end: usize, label: Label) {
        while end > start {
            let entry = self.entries.get(end - 1);
            if entry.label == NO_LABEL {
                self.entries.set_label(end - 1, label);
            }
            end -= 1 + entry.descendants();
        }
    }

    /// Dissolves the last node before `end` that is no error node.
    #[inline(never)]
    fn unwrap(&mut self, mut end: usize) {
        while self.entries.get(end - 1).kind == ERROR_NODE {
            end -= 1 + self.entries.get(end - 1).descendants();
        }
        self.entries.wide_mut(end - 1).class = Class::Void;
        self.is_out_of_order = true;
    }

    /// The node would go in the middle of the array. To move the rest each time could take
    /// quadratic time, so it waits at the end for [`reordered`].
    #[inline(never)]
    fn wrap(&mut self, start: usize, end: usize, kind: KindId, label: Label) {
        if start < end {
            self.entries.push(Class::Displaced, kind, end, end - start);
            self.entries.set_label(self.entries.len() - 1, label);
            self.is_out_of_order = true;
        }
    }

    /// Takes the node of the whole input off, so that errors around it can become its children.
    pub(super) fn take_root(&mut self) -> KindId {
        self.entries.pop().kind
    }

    pub(super) fn finish(mut self, root: KindId) -> Entries {
        self.node(root, 0);
        let mut entries = self.entries;
        if self.is_out_of_order {
            entries = reordered(&entries);
        }
        entries.link_parents();
        entries.shrink_to_fit();
        entries
    }
}

/// Without the void entries, and with the displaced ones in their places.
fn reordered(old: &Entries) -> Entries {
    let all = (0..old.len()).map(|index| old.get(index));
    let mut displaced = Vec::from_iter(all.clone().filter(|it| it.class == Class::Displaced));
    // Of two that end together, the inner one was made first.
    displaced.sort_by_key(|it| it.offset);
    let mut displaced = displaced.into_iter().peekable();
    let mut new = Entries::with_capacity(old.len());
    // For each old index, the new one of what starts there.
    let (mut starts, mut end) = (Vec::<u32>::with_capacity(old.len()), 0);
    for (index, entry) in all.enumerate() {
        while let Some(node) = displaced.next_if(|it| it.offset as usize == index) {
            let extent = new.len() - starts[index - node.extent as usize] as usize;
            new.push(Class::Node, node.kind, end, extent);
            new.set_label(new.len() - 1, node.label);
        }
        starts.push(new.len() as u32);
        let (offset, extent) = (entry.offset as usize, entry.extent as usize);
        match entry.class {
            Class::Void | Class::Displaced => continue,
            Class::Node => {
                let extent = new.len() - starts[index - extent] as usize;
                new.push(Class::Node, entry.kind, offset, extent);
            }
            Class::Token | Class::Missing => {
                new.push(entry.class, entry.kind, offset, extent);
                end = offset + extent;
            }
        }
        new.set_label(new.len() - 1, entry.label);
    }
    new
}
