//! The matrix method of Rosenkrantz and Foster.
//!
//! A group of rules `X1 … Xn` is the system `X = XA + B`, with union for `+` and concatenation for
//! the product. `A[j][i]` holds each `α` of an alternative `Xi → Xj α`, and `B[i]` the other
//! alternatives of `Xi`. The solution is `X = BZ` with `Z = A*`, that is `Z = I + AZ`. Each entry of
//! `Z` is a new rule: `Zji` derives what can follow a leading `Xj` to make an `Xi`.
//!
//! ```text
//! S → Q c | c        A = | ∅  b |       S → c Z11 | b Z21
//! Q → S b | b            | c  ∅ |       Z11 → b Z21 | ε
//!                    B = | c  b |       Z21 → c Z11
//! ```
//!
//! `Q`, `Z12` and `Z22` are written too, and later dropped as useless. The result has at most `n` times
//! the size of the group, where substitution can be exponential.

use std::collections::HashMap;
use std::iter::once;

use super::super::draft::{Body, TooLarge};
use super::Remover;
use crate::collections::{Components, Id, IdSet, IdVec, close_over, define_id};
use crate::grammar::{RuleId, Symbol};
use crate::workbench::notation::write_table;

define_id! {
    /// The position of a rule in `X`.
    Index
}

/// `X = XA + B`
struct System {
    x: IdVec<Index, RuleId>,
    /// For each row of `A`, its terms with their columns.
    a: IdVec<Index, Vec<(Index, Body)>>,
    b: IdVec<Index, Vec<Body>>,
}

impl Remover<'_> {
    /// No recursion in `group` may hide behind a nullable symbol.
    pub(super) fn solve_group(
        &mut self,
        group: &[RuleId],
        shown: Option<&mut String>,
    ) -> Result<(), TooLarge> {
        let mut system = self.take_system(group);
        self.break_cycles(&mut system)?;
        let z = self.add_z_rules(&system)?;
        if let Some(text) = shown {
            *text += &self.show(&system, &z);
        }
        for (i, &rule) in system.x.enumerate() {
            let mut then_z =
                |body: &Body, j: Index| self.draft.join(rule, body, &[Symbol::Rule(z[j][i])]);
            let mut solution = Vec::new();
            for (j, terms) in system.b.enumerate() {
                for body in terms {
                    solution.push(then_z(body, j)?);
                }
            }
            let mut column = Vec::new();
            for (j, terms) in system.a.enumerate() {
                let product = terms.iter().map(|(k, body)| then_z(body, *k));
                let identity = (i == j).then(|| Ok(Body::new()));
                column.push((z[j][i], product.chain(identity).collect::<Result<_, _>>()?));
            }
            for (rule, bodies) in once((rule, solution)).chain(column) {
                self.draft.rules[rule].bodies = bodies;
            }
        }
        self.solved += group.len();
        Ok(())
    }

    /// Moves the group's alternatives out of the draft.
    fn take_system(&mut self, group: &[RuleId]) -> System {
        let mut system = System {
            x: group.to_vec().into(),
            a: IdVec::filled(Vec::new(), group.len()),
            b: IdVec::filled(Vec::new(), group.len()),
        };
        let indices: HashMap<_, _> = system
            .x
            .enumerate()
            .map(|(i, &it)| (Symbol::Rule(it), i))
            .collect();
        for (i, &rule) in system.x.enumerate() {
            for mut body in std::mem::take(&mut self.draft.rules[rule].bodies) {
                match body.first().and_then(|it| indices.get(it)) {
                    Some(&j) => system.a[j].push((i, body.split_off(1))),
                    None => system.b[i].push(body),
                }
            }
        }
        system
    }

    /// For each row of `A`, the columns that have a nullable term: an edge from `j` to `i` says that
    /// `Xi` derives a lone `Xj`.
    fn nullable_edges(&self, system: &System) -> IdVec<Index, Vec<Index>> {
        let columns = |terms: &Vec<(Index, Body)>| {
            terms
                .iter()
                .filter(|it| self.draft.are_nullable(&it.1))
                .map(|it| it.0)
                .collect()
        };
        system.a.iter().map(columns).collect()
    }

    /// A cycle `Xi ⇒+ Xi` would come back as left recursion in `Z`. The rules on a cycle all derive
    /// the same sentences, so the first takes over all their terms, and each other just derives it.
    /// Its terms `Xi → Xi α` then lose the empty `α`, which adds no sentence.
    fn break_cycles(&mut self, system: &mut System) -> Result<(), TooLarge> {
        let mut leaders: IdVec<Index, Index> = system.x.ids().collect();
        for members in Components::new(&self.nullable_edges(system)).iter() {
            let first = *members.iter().min().expect("a component has a member");
            members.iter().for_each(|&it| leaders[it] = first);
        }
        let rows = std::mem::replace(&mut system.a, IdVec::filled(Vec::new(), leaders.len()));
        for (j, &row) in leaders.enumerate() {
            for (i, body) in &rows[j] {
                let (column, mut terms) = (leaders[*i], vec![body.clone()]);
                if row == column && self.draft.are_nullable(body) {
                    terms = self.without_empty(system.x[row], &terms)?;
                }
                system.a[row].extend(terms.into_iter().map(|it| (column, it)));
            }
            if j != row {
                system.a[row].push((j, Body::new()));
                let moved = std::mem::take(&mut system.b[j]);
                system.b[row].extend(moved);
            }
        }
        Ok(())
    }

    /// The entries of `Z`, by row and column, as yet without alternatives.
    fn add_z_rules(
        &mut self,
        system: &System,
    ) -> Result<IdVec<Index, IdVec<Index, RuleId>>, TooLarge> {
        let size = system.x.len();
        self.draft
            .charge(system.x[Index(0)], size.saturating_mul(size))?;
        // `Zji` is nullable if nullable terms of `A` lead from `j` to `i`.
        let mut nullable = IdVec::filled(IdSet::new(size), size);
        system.x.ids().for_each(|it| _ = nullable[it].insert(it));
        close_over(&self.nullable_edges(system), &mut nullable);
        let first = self.solved + 1;
        let gap = if self.solved + size > 9 { "_" } else { "" };
        let rows = system.x.ids().map(|j| {
            let entries = system.x.enumerate().map(|(i, &rule)| {
                let name = format!("Z{}{gap}{}", first + j.index(), first + i.index());
                self.draft
                    .add_named_rule(name, rule, nullable[j].contains(i))
            });
            entries.collect()
        });
        Ok(rows.collect())
    }

    /// `A`, `B` and `Z` as one table, with a column for each rule of `X`.
    fn show(&self, system: &System, z: &IdVec<Index, IdVec<Index, RuleId>>) -> String {
        let name = |rule| self.draft.name(Symbol::Rule(rule)).to_owned();
        let row = |matrix: &str, label: String, cell: &dyn Fn(Index) -> String| {
            Vec::from_iter(
                [matrix.to_owned(), label]
                    .into_iter()
                    .chain(system.x.ids().map(cell)),
            )
        };
        let title = |matrix, j: Index| if j == Index(0) { matrix } else { "" };
        let mut rows = vec![row("X", String::new(), &|i| name(system.x[i])), Vec::new()];
        for (j, terms) in system.a.enumerate() {
            let cell = |i| self.sum(terms.iter().filter(|it| it.0 == i).map(|it| &it.1));
            rows.push(row(title("A", j), name(system.x[j]), &cell));
        }
        rows.extend([
            Vec::new(),
            row("B", String::new(), &|i| self.sum(system.b[i].iter())),
            Vec::new(),
        ]);
        for (j, &rule) in system.x.enumerate() {
            rows.push(row(title("Z", j), name(rule), &|i| name(z[j][i])));
        }
        let mut table = Vec::new();
        write_table(&mut table, rows.iter()).expect("a vector takes every write");
        let table = String::from_utf8_lossy(&table);
        format!("\nX = XA + B is solved as X = BZ and Z = I + AZ, where\n\n{table}")
    }

    /// `a b + c`, with `ε` for an empty term and `∅` for no term.
    fn sum<'b>(&self, terms: impl Iterator<Item = &'b Body>) -> String {
        let terms = Vec::from_iter(terms.map(|body| match body.is_empty() {
            true => "ε".to_owned(),
            false => Vec::from_iter(body.iter().map(|&it| self.draft.name(it))).join(" "),
        }));
        if terms.is_empty() {
            "∅".to_owned()
        } else {
            terms.join(" + ")
        }
    }
}
