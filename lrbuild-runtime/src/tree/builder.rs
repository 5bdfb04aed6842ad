//! Appends the records of a tree as the parser shifts and reduces.
//!
//! Each symbol on the parser's stack is a *run* of consecutive records, known by the index of its
//! first. A shift appends a token. A reduction merges runs, and appends a node if its production
//! makes one. For `f(x)`:
//!
//! ```text
//!                  records                   run starts
//! shift f          f                         0
//! reduce Name      f Name                    0
//! …                f Name ( x Name )         0 2 3 5
//! reduce Call      f Name ( x Name ) Call    0
//! ```
//!
//! A rule that makes no node only merges runs, so a list is flat at no cost.

use alloc::vec::Vec;

use super::store::{Class, Records};
use crate::tables::{Build, BuildStep, ERROR_NODE, KindId, Label, NO_LABEL, UNSELECTED};

#[derive(Default)]
pub struct Builder {
    records: Records,
    /// Where the run of each symbol on the stack starts.
    runs: Vec<u32>,
    /// The end of the last token.
    end: usize,
    /// Whether any record is dissolved or displaced, so that [`reordered`] has to run.
    is_out_of_order: bool,
}

impl Builder {
    pub(super) fn new(input: &str) -> Self {
        Self {
            records: Records::with_capacity(input.len() / 3 + 8),
            runs: Vec::with_capacity(32),
            end: 0,
            is_out_of_order: false,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub(super) fn push_runs(&mut self, starts: &[u32]) {
        self.runs.extend_from_slice(starts);
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, class: Class, kind: KindId, start: usize, end: usize) {
        self.runs.push(self.records.len() as u32);
        self.token(class, kind, start, end);
    }

    #[inline(always)]
    pub(super) fn token(&mut self, class: Class, kind: KindId, start: usize, end: usize) {
        self.records.push(class, kind, start, end - start);
        self.end = end;
    }

    /// Adds an error node, which belongs to no symbol. It becomes a child of the smallest node that
    /// contains the tokens on both sides of it.
    pub(super) fn error(&mut self, tokens: impl Iterator<Item = (KindId, usize, usize)>) {
        let first = self.records.len();
        for (kind, start, end) in tokens {
            self.records.push(Class::Token, kind, start, end - start);
            self.end = end;
        }
        if self.records.len() > first {
            self.node(ERROR_NODE, first);
            self.records.set_label(self.records.len() - 1, UNSELECTED);
        }
    }

    /// Reduces the top `count` symbols to one.
    #[inline(always)]
    pub(super) fn reduce(&mut self, Build(kind, steps): Build, count: usize) {
        if count == 0 {
            self.runs.push(self.records.len() as u32);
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
        let extent = self.records.len() - first;
        self.records.push(Class::Node, kind, self.end, extent);
    }

    /// Runs `steps` on symbols of direct code, which are not in `runs`. Their runs begin at
    /// `starts`.
    pub(super) fn take_steps_on(&mut self, starts: &[u32], steps: &[BuildStep]) {
        let base = self.runs.len();
        self.push_runs(starts);
        self.take_steps(steps, base);
        self.runs.truncate(base);
    }

    #[inline]
    fn take_steps(&mut self, steps: &[BuildStep], base: usize) {
        let end = self.records.len();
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
            let record = self.records.get(end - 1);
            if record.label == NO_LABEL {
                self.records.set_label(end - 1, label);
            }
            end -= 1 + record.descendants();
        }
    }

    /// Dissolves the last node before `end` that is no error node.
    #[inline(never)]
    fn unwrap(&mut self, mut end: usize) {
        while self.records.get(end - 1).kind == ERROR_NODE {
            end -= 1 + self.records.get(end - 1).descendants();
        }
        self.records.wide_mut(end - 1).class = Class::Dissolved;
        self.is_out_of_order = true;
    }

    /// Makes a node of the records in `start..end`. It belongs in the middle of the array, but
    /// inserting each such node could take quadratic time. So it is appended, and [`reordered`]
    /// moves it later.
    #[inline(never)]
    fn wrap(&mut self, start: usize, end: usize, kind: KindId, label: Label) {
        if start < end {
            self.records.push(Class::Displaced, kind, end, end - start);
            self.records.set_label(self.records.len() - 1, label);
            self.is_out_of_order = true;
        }
    }

    /// Removes the root node and returns its kind. `finish` adds it again, so that error nodes
    /// before and after it become its children.
    pub(super) fn take_root(&mut self) -> KindId {
        self.records.pop().kind
    }

    pub(super) fn finish(mut self, root: KindId) -> Records {
        self.node(root, 0);
        let mut records = self.records;
        if self.is_out_of_order {
            records = reordered(&records);
        }
        records.link_parents();
        records.shrink_to_fit();
        records
    }
}

/// Returns a copy without the dissolved records, and with the displaced ones in their places.
fn reordered(old: &Records) -> Records {
    let all = (0..old.len()).map(|index| old.get(index));
    let mut displaced = Vec::from_iter(all.clone().filter(|it| it.class == Class::Displaced));
    // The sort is stable: of two nodes that end together, the inner one was made first.
    displaced.sort_by_key(|it| it.offset);
    let mut displaced = displaced.into_iter().peekable();
    let mut new = Records::with_capacity(old.len());
    // `starts` maps each old index to the new index of the run that starts there.
    let (mut starts, mut end) = (Vec::<u32>::with_capacity(old.len()), 0);
    for (index, record) in all.enumerate() {
        while let Some(node) = displaced.next_if(|it| it.offset as usize == index) {
            let extent = new.len() - starts[index - node.extent as usize] as usize;
            new.push(Class::Node, node.kind, end, extent);
            new.set_label(new.len() - 1, node.label);
        }
        starts.push(new.len() as u32);
        let (offset, extent) = (record.offset as usize, record.extent as usize);
        match record.class {
            Class::Dissolved | Class::Displaced => continue,
            Class::Node => {
                let extent = new.len() - starts[index - extent] as usize;
                new.push(Class::Node, record.kind, offset, extent);
            }
            Class::Token | Class::Missing => {
                new.push(record.class, record.kind, offset, extent);
                end = offset + extent;
            }
        }
        new.set_label(new.len() - 1, record.label);
    }
    new
}
