//! Left factoring: moves the differing ends of alternatives that begin alike into a new rule.
//!
//! ```text
//! S → a b c | a b | d      S  → a b S1 | d
//!                          S1 → c | ε
//! ```
//!
//! New rules are factored in turn, so afterwards no two alternatives of a rule begin with the same
//! symbol.

use indexmap::IndexMap;

use super::draft::{Body, Draft};
use crate::collections::Id;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::workbench::analyze::recursion::shared_length;

/// No rule of `grammar` may have the same alternative twice.
pub(super) fn factor(grammar: &Grammar) -> Grammar {
    let (mut draft, mut done) = (Draft::new(grammar), 0);
    while done < draft.rules.len() {
        let rule = RuleId::new(done);
        let mut groups = IndexMap::<_, Vec<_>>::new();
        for body in std::mem::take(&mut draft.rules[rule].bodies) {
            groups.entry(body.first().copied()).or_default().push(body);
        }
        let bodies = groups
            .into_values()
            .map(|group| merge(&mut draft, rule, group));
        draft.rules[rule].bodies = bodies.collect();
        done += 1;
    }
    draft.finish()
}

fn merge(draft: &mut Draft<'_>, rule: RuleId, mut group: Vec<Body>) -> Body {
    if group.len() == 1 {
        return group.remove(0);
    }
    let lengths = group.iter().map(|body| shared_length(&group[0], body));
    let length = lengths.min().unwrap_or(0);
    let mut tails: Vec<_> = group
        .iter_mut()
        .map(|body| body.split_off(length))
        .collect();
    tails.sort_by_key(Vec::is_empty);
    let rest = draft.add_rule(rule, tails.iter().any(|it| draft.are_nullable(it)));
    draft.rules[rest].bodies = tails;
    [group.swap_remove(0), vec![Symbol::Rule(rest)]].concat()
}
