//! What one production adds to the tree, and how that survives inlining.
//!
//! With `#[inline] Group = "(" <inner:Sum> ")"`, the alternative `<left:Group> "!"` becomes the
//! production `"(" Sum ")" "!"`. Its shape labels symbol 1 as `inner`, wraps the symbols 0 to 2 in a
//! `Group` with the label `left`, and then makes its own node.

use super::rules::{Label, PartId};
use crate::collections::IdVec;
use crate::program::{Build, BuildStep, KindId};

#[derive(Clone)]
pub(in crate::lower) struct Shape {
    node: Option<KindId>,
    /// For each symbol.
    labels: Vec<Label>,
    /// The position of the list that it continues.
    continues: Option<usize>,
    /// The nodes of inlined rules, inner ones first.
    wraps: Vec<Wrap>,
}

#[derive(Clone, Copy)]
struct Wrap {
    from: usize,
    to: usize,
    kind: KindId,
    label: Label,
}

impl Shape {
    /// The runtime has 0 for an open label, and 1 for an unselected element.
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

    /// `choices` has for each symbol the shape of its replacement, or None if it stays.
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
            // No enclosing rule sees into a node.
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
