//! Records the tokens that repair kept, inserted and deleted, and replays them to build a tree.
//!
//! The driver sees only the kept and inserted tokens, which form a valid input unless repair gave
//! up. If repair turns `(a $` into `(a)`, the driver reads `(`, `a` and `)`. In the tree, `)` is an
//! empty missing token, and `$` lies in an error node.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::builder::Builder;
use super::parser::LeafSource;
use super::store::Class;
use crate::driver::{ErrorOf, Source, Stack};
use crate::repair::{Event, Repair, Text};
use crate::repaired::Mistake;
use crate::scan::{Trivia, TriviaLog};
use crate::tables::{END, KindId, Terminal, TreeTable};

pub(super) struct Recording {
    pub leaves: Vec<Leaf>,
    pub trivia: Vec<Trivia>,
}

#[derive(Clone, Copy)]
pub(super) struct Leaf {
    kind: KindId,
    start: u32,
    end: u32,
    /// `None` if repair deleted the token, so that the parser does not see it.
    class: Option<Class>,
}

impl Recording {
    pub fn record<E>(
        repair: Repair<Text<'_, E>>,
        table: &TreeTable,
        input: &str,
    ) -> (Self, Vec<Mistake<usize, E>>) {
        let (mut leaves, mut trivia) = (Vec::new(), TriviaLog::EMPTY);
        let mistakes = repair.run_without_driver(|text, from, event| {
            let (terminal, span, class) = match event {
                Event::Mistake => return,
                Event::Kept(it) => (it.terminal, it.span(), Some(Class::Token)),
                Event::Deleted(it) => (it.terminal, it.span(), None),
                Event::Inserted { terminal, at, .. } => {
                    let span = at.position..at.position;
                    (Some(terminal), span, Some(Class::Missing))
                }
                Event::End(_) => (None, input.len()..input.len(), None),
            };
            let gap = input.as_bytes().get(from.position..span.start);
            let is_blank = || gap.is_some_and(|it| it.trim_ascii().is_empty());
            let start = match event {
                // Most gaps are white space, which is not logged, and need no second scan.
                Event::Kept(it) if it.start.modes == from.modes && is_blank() => span.start,
                // Unless repair has given up, only skipped text lies before the end of input.
                _ => text.log_skipped(from, span.start, &mut trivia),
            };
            if start < span.end || class.is_some() {
                leaves.push(Leaf {
                    kind: terminal.map_or(table.invalid(), |it| it as KindId),
                    start: start as u32,
                    end: span.end as u32,
                    class,
                });
            }
        });
        let trivia = trivia.entries;
        (Self { leaves, trivia }, mistakes)
    }
}

/// Feeds the recorded tokens to the driver.
pub(super) struct RecordedSource<'a> {
    leaves: &'a [Leaf],
    /// The number of leaves that have been added to the tree.
    done: usize,
    /// The number of leaves that the driver has read or passed over.
    read: usize,
}

impl<'a> RecordedSource<'a> {
    pub fn new(leaves: &'a [Leaf]) -> Self {
        let (done, read) = (0, 0);
        Self { leaves, done, read }
    }

    pub fn skip_rest(&mut self, builder: &mut Builder) {
        self.skip_to(self.leaves.len(), builder);
    }

    fn skip_to(&mut self, end: usize, builder: &mut Builder) {
        let skipped = self.leaves[self.done..end].iter();
        builder.error(skipped.map(|it| (it.kind, it.start as usize, it.end as usize)));
        self.done = end;
    }
}

impl LeafSource for &mut RecordedSource<'_> {
    fn shift_into(&mut self, builder: &mut Builder) {
        self.skip_to(self.read - 1, builder);
        let leaf = self.leaves[self.done];
        let class = leaf.class.unwrap_or(Class::Token);
        builder.shift(class, leaf.kind, leaf.start as usize, leaf.end as usize);
        self.done += 1;
    }
}

impl Source for &mut RecordedSource<'_> {
    type Location = ();
    type Token = ();
    type Error = Infallible;
    type Saved = usize;

    fn next(&mut self, _: Stack<'_>) -> Terminal {
        while let Some(leaf) = self.leaves.get(self.read) {
            self.read += 1;
            if leaf.class.is_some() {
                return leaf.kind.into();
            }
        }
        END
    }

    fn start(&self) {}

    fn end(&self) {}

    fn take(&mut self) {}

    fn save(&mut self) -> usize {
        self.read
    }

    fn restore(&mut self, saved: usize) {
        self.read = saved;
    }

    fn peek<R>(&self, look: impl FnOnce(&()) -> R) -> R {
        look(&())
    }

    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        None
    }
}
