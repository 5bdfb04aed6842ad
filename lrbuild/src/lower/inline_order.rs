//! Chooses the order in which rules are inlined, one at a time.
//!
//! The order is observable in a parser: it decides which neighbour gives an `@L` its value, and a
//! rule that is inlined later runs its actions earlier. So it matches what lalrpop's parsers show.
//! It is a depth-first postorder that takes the roots by name, and the inlined rules within each
//! from the last symbol to the first.
//!
//! ```text
//! #[inline] A = B C;   #[inline] B = "b";   #[inline] C = "c";      order: C, B, A
//! ```

use super::drafts::{DraftId, Drafts};
use super::report::Report;
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    Open,
    Done,
}

/// Returns None, after reporting an error, if a rule would have to be inlined into itself.
pub(super) fn inline_order(drafts: &Drafts, report: &mut Report) -> Option<Vec<DraftId>> {
    let is_inlined = |rule: &DraftId| drafts.rules[*rule].inline;
    let inlined_in = |rule: DraftId| {
        let alternatives = drafts.rules[rule].alternatives.iter();
        alternatives
            .flat_map(|it| it.rules())
            .rev()
            .filter(is_inlined)
    };
    let mut roots: Vec<_> = drafts.rules.ids().filter(is_inlined).collect();
    roots.stable_sort_by_key(|&rule| &drafts.rules[rule].name);

    let mut visits = IdVec::filled(Visit::New, drafts.rules.len());
    let (mut order, mut has_cycle) = (Vec::new(), false);
    for root in roots {
        if visits[root] != Visit::New {
            continue;
        }
        visits[root] = Visit::Open;
        let mut path = vec![(root, inlined_in(root))];
        while let Some((rule, inlined)) = path.last_mut() {
            match inlined.next().map(|next| (next, visits[next])) {
                Some((next, Visit::New)) => {
                    visits[next] = Visit::Open;
                    path.push((next, inlined_in(next)));
                }
                Some((_, Visit::Open)) => {
                    // Every cycle passes through a written rule, so blame the innermost one.
                    let open = path.iter().rev().map(|(rule, _)| &drafts.rules[*rule]);
                    for draft in open.filter(|it| it.written.is_some()).take(1) {
                        let message =
                            format!("`{}` cannot be inlined, as it holds itself", draft.name);
                        let error = Diagnostic::error(message).at(draft.span);
                        report.push(error.help("remove its `#[inline]`"));
                    }
                    has_cycle = true;
                }
                Some((_, Visit::Done)) => {}
                None => {
                    visits[*rule] = Visit::Done;
                    order.push(*rule);
                    path.pop();
                }
            }
        }
    }
    (!has_cycle).then_some(order)
}
