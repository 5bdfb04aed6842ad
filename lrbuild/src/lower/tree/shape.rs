//! A [`Shape`] records what one production adds to the tree, in a form that survives inlining.
//!
//! ```text
//! before:  Fact = <left:Group> "!";
//!          #[inline] Group = "(" <inner:Sum> ")";
//!
//! after:   Fact = "(" Sum ")" "!";
//!          label symbol 1 as `inner`
//!          wrap the symbols 0..3 in a node Group, labelled `left`
//!          make a node Fact of everything
//! ```

use super::rules::{Label, PartId};
use crate::collections::IdVec;
use crate::program::{Build, BuildStep, KindId};

#[derive(Clone)]
pub(in crate::lower) struct Shape {
    node: Option<KindId>,
    /// The label of each symbol.
    labels: Vec<Label>,
    /// The position of the list node that this production extends, if any.
    continues: Option<usize>,
    /// The nodes of inlined rules, inner ones first.
    wraps: Vec<Wrap>,
}

/// The node of an inlined rule, around the symbols `from..to`.
#[derive(Clone, Copy)]
struct Wrap {
    from: usize,
    to: usize,
    kind: KindId,
    label: Label,
}

impl Shape {
    /// The first number for a part. The runtime uses 0 for no label, and 1 for unselected.
    pub(super) const FIRST_LABEL: u16 = 2;

    pub(super) fn new(
        node: Option<KindId>,
        labels: impl Iterator<Item = Label>,
        continues: Option<usize>,
    ) -> Self {
        Self {
            node,
            labels: labels.collect(),
            continues,
            wraps: Vec::new(),
        }
    }

    /// Returns the shape after one step of inlining. `choices` has, for each symbol, the shape of
    /// its replacement, or None if it stays.
    pub fn substitute<'a>(&self, choices: impl Iterator<Item = Option<&'a Self>>) -> Self {
        let mut new = Self::new(self.node, [].into_iter(), None);
        let mut starts = Vec::new();
        for (&label, choice) in self.labels.iter().zip(choices) {
            let from = new.labels.len();
            starts.push(from);
            let Some(inner) = choice else {
                new.labels.push(label);
                continue;
            };
            let inherited = inner.node.map_or(label, |_| Label::Unselected);
            let settled = |own| if own == Label::Open { inherited } else { own };
            new.labels
                .extend(inner.labels.iter().map(|&it| settled(it)));
            new.wraps.extend(inner.wraps.iter().map(|it| Wrap {
                from: from + it.from,
                to: from + it.to,
                label: settled(it.label),
                ..*it
            }));
            let to = new.labels.len();
            new.wraps.extend(inner.node.map(|kind| Wrap {
                from,
                to,
                kind,
                label,
            }));
        }
        starts.push(new.labels.len());
        new.continues = self.continues.map(|it| starts[it]);
        new.wraps.extend(self.wraps.iter().map(|it| Wrap {
            from: starts[it.from],
            to: starts[it.to],
            ..*it
        }));
        new.wraps.retain(|it| it.from < it.to);
        new
    }

    pub(super) fn build(&self, numbers: &IdVec<PartId, u16>) -> Build {
        let (mut node, mut wraps) = (self.node, &self.wraps[..]);
        if let [inner @ .., last] = wraps
            && (node, last.label) == (None, Label::Open)
            && (last.from, last.to) == (0, self.labels.len())
        {
            (node, wraps) = (Some(last.kind), inner);
        }
        let number = |label| match label {
            Label::Part(part) => numbers[part],
            // Within a node this needs no mark, since outer names never reach its children.
            Label::Unselected if node.is_none() => 1,
            _ => 0,
        };
        let labels = (0..).zip(&self.labels).map(|(at, &it)| (at, number(it)));
        let labels = labels.filter(|it| it.1 != 0);
        let wraps = (wraps.iter())
            .map(|it| BuildStep::Wrap(it.from as u16, it.to as u16, it.kind, number(it.label)));
        let steps = (labels.map(|(at, label)| BuildStep::Label(at, label)))
            .chain(self.continues.map(|at| BuildStep::Unwrap(at as u16)))
            .chain(wraps);
        Build {
            node,
            steps: steps.collect(),
        }
    }
}
