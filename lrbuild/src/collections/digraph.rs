//! Strongly connected components, and DeRemer and Pennello's *digraph* algorithm on top of them.
//!
//! *Digraph* takes a graph with a set at each node, and adds to each set those of all the nodes
//! reachable from it. FIRST, FOLLOW and the LALR lookaheads are all computed this way. The members
//! of a component end up with equal sets, so one pass over the components is enough.
//!
//! ```text
//! edges    A → B    B → A    B → C
//! before   A {x}        B {y}        C {z}
//! after    A {x y z}    B {x y z}    C {z}
//! ```

use super::{Id, IdSet, IdVec};

/// Adds to each node's set the sets of all the nodes that it reaches, with one union for each edge.
pub(crate) fn close_over<I: Id, T: Id>(edges: &IdVec<I, Vec<I>>, sets: &mut IdVec<I, IdSet<T>>) {
    Components::new(edges).close_over(edges, sets);
}

/// The strongly connected components of a graph, in reverse topological order: each comes after all
/// the components that it reaches.
pub(crate) struct Components<I> {
    members: Vec<I>,
    ends: Vec<usize>,
    component: IdVec<I, usize>,
}

const UNSET: usize = usize::MAX;

impl<I: Id> Components<I> {
    /// Tarjan's algorithm, with an explicit stack in place of recursion.
    pub fn new(edges: &IdVec<I, Vec<I>>) -> Self {
        let mut found = Self {
            members: Vec::with_capacity(edges.len()),
            ends: Vec::new(),
            component: IdVec::filled(UNSET, edges.len()),
        };
        let mut low: IdVec<I, usize> = IdVec::filled(UNSET, edges.len());
        let mut open = Vec::new();
        let mut calls = Vec::new();
        for root in edges.ids() {
            if low[root] == UNSET {
                calls.push((root, 0, 0));
            }
            while let Some((node, depth, next_edge)) = calls.last_mut() {
                let node = *node;
                if low[node] == UNSET {
                    *depth = open.len();
                    low[node] = open.len();
                    open.push(node);
                }
                if let Some(&target) = edges[node].get(*next_edge) {
                    if low[target] == UNSET {
                        calls.push((target, 0, 0));
                        continue;
                    }
                    if found.component[target] == UNSET && low[target] < low[node] {
                        low[node] = low[target];
                    }
                    *next_edge += 1;
                    continue;
                }
                if low[node] == *depth {
                    found.take(&mut open, *depth);
                }
                calls.pop();
            }
        }
        found
    }

    fn take(&mut self, open: &mut Vec<I>, depth: usize) {
        while open.len() > depth {
            let member = open.pop().expect("it is not empty");
            self.component[member] = self.ends.len();
            self.members.push(member);
        }
        self.ends.push(self.members.len());
    }

    pub fn iter(&self) -> impl Iterator<Item = &[I]> {
        let mut start = 0;
        let ends = self.ends.iter();
        ends.map(move |&end| &self.members[std::mem::replace(&mut start, end)..end])
    }

    /// Whether each of the two nodes reaches the other.
    pub fn same_component(&self, one: I, other: I) -> bool {
        self.component[one] == self.component[other]
    }

    /// [`close_over`], for a graph whose components are known.
    pub fn close_over<T: Id>(&self, edges: &IdVec<I, Vec<I>>, sets: &mut IdVec<I, IdSet<T>>) {
        for members in self.iter() {
            let leader = members[0];
            if edges[leader].is_empty() {
                continue;
            }
            let mut union = std::mem::replace(&mut sets[leader], IdSet::new(0));
            for &member in members {
                for &target in &edges[member] {
                    if target != leader {
                        union.union_with(&sets[target]);
                    }
                }
            }
            for &member in &members[1..] {
                sets[member] = union.clone();
            }
            sets[leader] = union;
        }
    }
}
