//! Removes left recursion, one group of mutually left-recursive rules at a time.
//!
//! [`substitution`] and [`matrix`] are the two methods. Both look only at the first symbol of an
//! alternative, so [`nonempty`] first brings out any recursion that hides behind a nullable symbol.

mod matrix;
mod nonempty;
mod substitution;

use std::collections::{HashMap, HashSet};

use super::Method;
use super::draft::{Draft, TooLarge};
use crate::grammar::{Grammar, RuleId, nullable_rules};
use crate::workbench::analyze::recursion::LeftCorners;

struct Remover<'a> {
    draft: Draft<'a>,
    /// For a nullable rule, the rule that derives all its sentences but the empty one.
    nonempty: HashMap<RuleId, RuleId>,
    /// The pairs of that map whose second rule has no alternatives yet. It gets them at the end, when
    /// the first is free of left recursion.
    unfilled: Vec<(RuleId, RuleId)>,
    /// How many rules the matrix method has solved. It numbers the next group's from there.
    solved: usize,
}

/// The matrix method writes each group's matrices to `matrices`, if that is given.
pub(super) fn remove(
    grammar: &Grammar,
    method: Method,
    mut matrices: Option<&mut String>,
) -> Result<Grammar, TooLarge> {
    let mut remover = Remover {
        draft: Draft::new(grammar),
        nonempty: HashMap::new(),
        unfilled: Vec::new(),
        solved: 0,
    };
    let entries: HashSet<_> = grammar.entries.iter().map(|entry| entry.rule).collect();
    for group in LeftCorners::new(grammar, &nullable_rules(grammar)).groups() {
        let mut rules = group.rules;
        if method == Method::Substitution {
            // The last rule absorbs the others, which may then be useless. So an entry goes last.
            rules.reverse();
            rules.sort_by_key(|rule| entries.contains(rule));
        }
        if group.has_hidden_step {
            rules = remover.expose(&rules)?;
        }
        match method {
            Method::Substitution => remover.substitute_group(&rules)?,
            Method::Matrix => remover.solve_group(&rules, matrices.as_deref_mut())?,
        }
    }
    remover.fill_nonempty_rules()?;
    Ok(remover.draft.finish())
}
