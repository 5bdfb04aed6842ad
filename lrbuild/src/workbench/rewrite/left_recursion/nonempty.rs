//! Splits a nullable rule into the empty string and a new rule for its other sentences.
//!
//! In `A → N A x | y` with `N → n | ε`, the recursion hides behind `N`. With `N1 → n` it becomes
//! `A → N1 A x | A x | y`, where it is in plain sight. Only the leading nullable symbols of an
//! alternative are split, so unlike the removal of all ε-productions this is not exponential.

use super::super::draft::{Body, TooLarge};
use super::Remover;
use crate::grammar::{RuleId, Symbol};

impl Remover<'_> {
    /// Returns rules that stand for `group`, and in which nothing hides the recursion.
    pub(super) fn expose(&mut self, group: &[RuleId]) -> Result<Vec<RuleId>, TooLarge> {
        let before = self.unfilled.len();
        let stand_ins: Vec<_> = group.iter().map(|&rule| self.nonempty(rule)).collect();
        self.unfilled.truncate(before);
        for (&rule, &nonempty) in group.iter().zip(&stand_ins) {
            let nonempty_or_nothing = vec![vec![Symbol::Rule(nonempty)], Vec::new()];
            let bodies = std::mem::replace(&mut self.draft.rules[rule].bodies, nonempty_or_nothing);
            self.draft.rules[nonempty].bodies = self.without_empty(rule, &bodies)?;
        }
        Ok(stand_ins)
    }

    fn nonempty(&mut self, rule: RuleId) -> RuleId {
        if !self.draft.rules[rule].is_nullable {
            return rule;
        }
        *self.nonempty.entry(rule).or_insert_with(|| {
            let nonempty = self.draft.add_rule(rule, false);
            self.unfilled.push((rule, nonempty));
            nonempty
        })
    }

    /// Alternatives for the same sentences but the empty one. None begins with a nullable rule.
    pub(super) fn without_empty(
        &mut self,
        owner: RuleId,
        bodies: &[Body],
    ) -> Result<Vec<Body>, TooLarge> {
        let mut result = Vec::new();
        for body in bodies {
            for (index, &symbol) in body.iter().enumerate() {
                let head = match symbol {
                    Symbol::Rule(rule) => Symbol::Rule(self.nonempty(rule)),
                    terminal => terminal,
                };
                result.push(self.draft.join(owner, &[head], &body[index + 1..])?);
                if head == symbol {
                    break;
                }
            }
        }
        Ok(result)
    }

    pub(super) fn fill_nonempty_rules(&mut self) -> Result<(), TooLarge> {
        while let Some((rule, nonempty)) = self.unfilled.pop() {
            let bodies = self.draft.rules[rule].bodies.clone();
            self.draft.rules[nonempty].bodies = self.without_empty(rule, &bodies)?;
        }
        Ok(())
    }
}
