//! Paull's algorithm, within each group of rules that can begin with one another.
//!
//! Each rule in turn has the earlier ones substituted at its front, and then `A → A α | β` becomes
//! `A → β A1` and `A1 → α A1 | ε`. That misses recursion behind symbols that can be empty. Only
//! where there is some, a nullable `X` is first split into nothing and a new rule for the rest of
//! its sentences, which unlike dropping every empty rule is not exponential.

use std::collections::{HashMap, HashSet};

use super::draft::{Body, Draft, TooLarge};
use crate::grammar::{Grammar, RuleId, Symbol, nullable_rules};
use crate::workbench::analyze::recursion::LeftCorners;

pub(super) fn remove(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let mut remover = Remover {
        draft: Draft::new(grammar),
        solids: HashMap::new(),
        unfilled: Vec::new(),
    };
    let entries: HashSet<_> = grammar.entries.iter().map(|entry| entry.rule).collect();
    for group in LeftCorners::new(grammar, &nullable_rules(grammar)).groups() {
        let mut order = group.rules;
        order.reverse();
        order.sort_by_key(|rule| entries.contains(rule));
        if group.has_hidden_step {
            order = remover.expose(&order)?;
        }
        let mut finished = HashSet::new();
        for rule in order {
            remover.substitute(rule, &finished)?;
            remover.remove_direct(rule)?;
            finished.insert(rule);
        }
    }
    while let Some((rule, solid)) = remover.unfilled.pop() {
        let bodies = remover.draft.rules[rule].bodies.clone();
        remover.draft.rules[solid].bodies = remover.without_empty(rule, &bodies)?;
    }
    Ok(remover.draft.finish())
}

struct Remover<'a> {
    draft: Draft<'a>,
    /// For a nullable rule, the one that derives all its sentences but the empty one.
    solids: HashMap<RuleId, RuleId>,
    /// Those that get their alternatives last, from a rule that is by then free of left recursion.
    unfilled: Vec<(RuleId, RuleId)>,
}

impl Remover<'_> {
    /// Returns rules that stand for `group`, and in which nothing hides the recursion.
    fn expose(&mut self, group: &[RuleId]) -> Result<Vec<RuleId>, TooLarge> {
        let before = self.unfilled.len();
        let solids: Vec<_> = group.iter().map(|&rule| self.solid(rule)).collect();
        self.unfilled.truncate(before);
        for (&rule, &solid) in group.iter().zip(&solids) {
            let solid_or_nothing = vec![vec![Symbol::Rule(solid)], Vec::new()];
            let bodies = std::mem::replace(&mut self.draft.rules[rule].bodies, solid_or_nothing);
            self.draft.rules[solid].bodies = self.without_empty(rule, &bodies)?;
        }
        Ok(solids)
    }

    fn solid(&mut self, rule: RuleId) -> RuleId {
        if !self.draft.rules[rule].is_nullable {
            return rule;
        }
        *self.solids.entry(rule).or_insert_with(|| {
            let solid = self.draft.add_rule(rule, false);
            self.unfilled.push((rule, solid));
            solid
        })
    }

    /// Alternatives for the same sentences but the empty one. None begins with a nullable rule.
    fn without_empty(&mut self, owner: RuleId, bodies: &[Body]) -> Result<Vec<Body>, TooLarge> {
        let mut result = Vec::new();
        for body in bodies {
            for (index, &symbol) in body.iter().enumerate() {
                let head = match symbol {
                    Symbol::Rule(rule) => Symbol::Rule(self.solid(rule)),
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
            } else if body[1..].iter().all(|&it| self.draft.is_nullable(it)) {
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
