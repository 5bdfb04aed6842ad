//! Paull's algorithm.
//!
//! Each rule in turn has the earlier ones substituted at its front. Then its direct recursion,
//! `A → A α | β`, becomes `A → β A1` and `A1 → α A1 | ε`. For the order `Q`, `S`:
//!
//! ```text
//! Q → S b | b                                  S → b c S1 | c S1
//! S → Q c | c    ⇒   S → S b c | b c | c   ⇒   S1 → b c S1 | ε
//! ```

use std::collections::HashSet;

use super::super::draft::TooLarge;
use super::Remover;
use crate::grammar::{RuleId, Symbol};

impl Remover<'_> {
    pub(super) fn substitute_group(&mut self, order: &[RuleId]) -> Result<(), TooLarge> {
        let mut finished = HashSet::new();
        for &rule in order {
            self.substitute(rule, &finished)?;
            self.remove_direct(rule)?;
            finished.insert(rule);
        }
        Ok(())
    }

    /// A finished rule begins only with later ones, so this ends.
    fn substitute(&mut self, rule: RuleId, finished: &HashSet<RuleId>) -> Result<(), TooLarge> {
        let mut pending = std::mem::take(&mut self.draft.rules[rule].bodies);
        pending.reverse();
        while let Some(body) = pending.pop() {
            match body.first() {
                Some(Symbol::Rule(first)) if finished.contains(first) => {
                    for head in self.draft.rules[*first].bodies.clone().iter().rev() {
                        pending.push(self.draft.join(rule, head, &body[1..])?);
                    }
                }
                _ => self.draft.rules[rule].bodies.push(body),
            }
        }
        Ok(())
    }

    fn remove_direct(&mut self, rule: RuleId) -> Result<(), TooLarge> {
        let (mut starts, mut repeats) = (Vec::new(), Vec::new());
        for mut body in std::mem::take(&mut self.draft.rules[rule].bodies) {
            if body.first() != Some(&Symbol::Rule(rule)) {
                starts.push(body);
            } else if self.draft.are_nullable(&body[1..]) {
                repeats.extend(self.without_empty(rule, &[body.split_off(1)])?);
            } else {
                repeats.push(body.split_off(1));
            }
        }
        if !repeats.is_empty() {
            let rest = self.draft.add_rule(rule, true);
            for body in starts.iter_mut().chain(&mut repeats) {
                body.push(Symbol::Rule(rest));
            }
            repeats.push(Vec::new());
            self.draft.rules[rest].bodies = repeats;
        }
        self.draft.rules[rule].bodies = starts;
        Ok(())
    }
}
