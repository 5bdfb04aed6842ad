//! Candidates that inline rules, which lets the parser postpone its choice.
//!
//! Inlining the rule that a conflict reduces often just moves the conflict to the rule that used
//! it. That rule is then inlined too, and so on for a few rounds.
//!
//! ```text
//! S = B x y | a x z        round 1: inlining A leaves a conflict on `B = a`
//! B = A                    round 2: inlining A and B gives `S = a x y | a x z`,
//! A = a                             which has no conflict
//! ```

use indexmap::IndexSet;

use super::trial::EditedGrammar;
use super::{Adviser, Candidate, Effect, insertion};
use crate::conflict::{Cause, Choice, causes, list};
use crate::diagnostic::{Edit, Span, original_offset};
use crate::grammar::{Origin, ProductionId, RuleId, Symbol};

const MAX_ROUNDS: usize = 6;
/// Limits the alternatives that one yacc alternative may be expanded into.
const MAX_COPIES: usize = 32;

impl Adviser<'_> {
    pub(super) fn inlinings(&self, cause: &Cause) -> Vec<Candidate> {
        let reduced = cause.clashes.iter().flat_map(|it| it.reductions());
        let mut rules = IndexSet::from_iter(
            reduced.filter_map(|it| self.inlinable(self.grammar.productions[it].rule)),
        );
        for _ in 0..MAX_ROUNDS {
            let Some(edits) = self.inline_edits(&rules) else {
                break;
            };
            let Some(rebuilt) = self.rebuild(&edits) else {
                break;
            };
            let (moved, count) = (self.new_conflicts(&rebuilt, &edits), rules.len());
            if moved.is_empty() {
                let title = format!(
                    "{}, so that the parser can choose later",
                    self.inline_words(&rules)
                );
                return vec![Candidate {
                    title,
                    edits,
                    effect: Effect::Inlines,
                }];
            }
            rules.extend(moved.into_iter().filter_map(|it| {
                let name = &rebuilt.grammar.rules[rebuilt.grammar.productions[it].rule].name;
                self.inlinable(
                    self.grammar
                        .rules
                        .enumerate()
                        .find(|it| it.1.name == *name)?
                        .0,
                )
            }));
            if rules.len() == count {
                break;
            }
        }
        Vec::new()
    }

    /// Proposes to inline `Op` in `Expr Op Expr` and then to add precedence. The alternative can
    /// take the precedence of its operators only once `Op` is inlined.
    pub(super) fn inlined_operators(&self, cause: &Cause) -> Vec<Candidate> {
        let grammar = self.grammar;
        let is_one_terminal = |&it: &ProductionId| {
            matches!(grammar.productions[it].symbols[..], [Symbol::Terminal(_)])
        };
        let middles = cause.clashes.iter().filter_map(|clash| {
            match (&grammar.productions[clash.loser].symbols[..], clash.winner) {
                (&[_, Symbol::Rule(middle), _], Choice::Shift(item))
                    if item.rule(grammar) == middle
                        || grammar.rules[middle]
                            .productions
                            .iter()
                            .all(is_one_terminal) =>
                {
                    self.inlinable(middle)
                }
                _ => None,
            }
        });
        let rules = IndexSet::from_iter(middles);
        let Some((edits, rebuilt)) = self
            .inline_edits(&rules)
            .and_then(|it| Some((it.clone(), self.rebuild(&it)?)))
        else {
            return Vec::new();
        };
        let EditedGrammar {
            source,
            grammar,
            automaton,
        } = &rebuilt;
        let inner = Adviser::new(source, grammar, automaton, self.read);
        let rankings = causes(grammar, automaton)
            .into_iter()
            .flat_map(|it| inner.rankings(&it));
        let candidates = rankings.take(1).map(|ranking| {
            let moved = ranking.edits.into_iter().map(|Edit { span, text }| {
                let [start, end] = [span.start, span.end].map(|it| original_offset(&edits, it));
                Edit {
                    span: Span::new(start, end),
                    text,
                }
            });
            Candidate {
                title: format!("{}, and {}", self.inline_words(&rules), ranking.title),
                edits: moved.chain(edits.iter().cloned()).collect(),
                effect: Effect::InlinesAndRanks,
            }
        });
        let alone = Candidate {
            title: format!(
                "{}, so that the declared precedence applies",
                self.inline_words(&rules)
            ),
            edits: edits.clone(),
            effect: Effect::InlinesAndRanks,
        };
        // If the operators have their levels already, inlining is all that is missing.
        let has_levels = self.grammar.levels.len() > 0;
        has_levels
            .then_some(alone)
            .into_iter()
            .chain(candidates)
            .collect()
    }

    fn inlinable(&self, id: RuleId) -> Option<RuleId> {
        let (grammar, rule) = (self.grammar, &self.grammar.rules[id]);
        let recurs =
            |&it: &ProductionId| grammar.productions[it].symbols.contains(&Symbol::Rule(id));
        let is_entry = grammar.entries.iter().any(|entry| entry.rule == id);
        (rule.origin == Origin::Written && !is_entry && !rule.productions.iter().any(recurs))
            .then_some(id)
    }

    fn inline_words(&self, rules: &IndexSet<RuleId>) -> String {
        let names = rules
            .iter()
            .map(|&it| format!("`{}`", self.grammar.rules[it].name));
        format!("inline {}", list(&Vec::from_iter(names)))
    }

    fn inline_edits(&self, rules: &IndexSet<RuleId>) -> Option<Vec<Edit>> {
        if rules.is_empty() {
            return None;
        } else if self.grammar.is_yacc {
            return self.yacc_inline_edits(rules);
        }
        let places =
            IndexSet::<_>::from_iter(rules.iter().map(|&it| self.grammar.rules[it].span.start));
        let edits = places.into_iter().map(|at| match self.indentation(at) {
            (margin, true) => insertion(at, format!("#[inline]\n{margin}")),
            (_, false) => insertion(at, "#[inline] "),
        });
        Some(edits.collect())
    }

    /// yacc has no `#[inline]`, so this expands each use of the rules in the text, and deletes the
    /// rules. It returns `None` if an action or a `%prec` would have to be moved or copied.
    fn yacc_inline_edits(&self, rules: &IndexSet<RuleId>) -> Option<Vec<Edit>> {
        let (grammar, text) = (self.grammar, &self.source.text);
        let follower = |production: ProductionId| {
            text[grammar.productions[production].span.end..].trim_start()
        };
        let is_bare =
            |production| !follower(production).starts_with(['{', '%', '=', '<', '[', '/']);
        let mut edits = Vec::new();
        for (id, production) in grammar
            .productions
            .enumerate()
            .filter(|it| !rules.contains(&it.1.rule))
        {
            if production
                .symbols
                .iter()
                .any(|it| matches!(it, Symbol::Rule(rule) if rules.contains(rule)))
            {
                let copies = self
                    .copies(&production.symbols, rules, MAX_ROUNDS)
                    .filter(|_| is_bare(id))?;
                let copies = Vec::from_iter(copies.iter().map(|it| {
                    if it.is_empty() {
                        "%empty"
                    } else {
                        it.trim_start()
                    }
                }));
                edits.push(Edit {
                    span: production.span,
                    text: copies.join("\n    | "),
                });
            }
        }
        for &rule in rules {
            let productions = &grammar.rules[rule].productions;
            let is_whole = productions.windows(2).all(|it| it[0].0 + 1 == it[1].0);
            let last = *productions
                .last()
                .filter(|_| is_whole && productions.iter().all(|&it| is_bare(it)))?;
            let rest = follower(last)
                .strip_prefix(';')
                .unwrap_or(follower(last))
                .trim_start();
            let span = Span::new(grammar.rules[rule].span.start, text.len() - rest.len());
            edits.push(Edit {
                span,
                text: String::new(),
            });
        }
        Some(edits)
    }

    /// Returns the text of each way to expand `rules` in `symbols`, with a space before every
    /// symbol.
    fn copies(
        &self,
        symbols: &[Symbol],
        rules: &IndexSet<RuleId>,
        depth: usize,
    ) -> Option<Vec<String>> {
        let mut copies = vec![String::new()];
        for &symbol in symbols {
            let mut endings = Vec::new();
            match symbol {
                Symbol::Rule(rule) if rules.contains(&rule) => {
                    for &production in &self.grammar.rules[rule].productions {
                        endings.extend(self.copies(
                            &self.grammar.productions[production].symbols,
                            rules,
                            depth.checked_sub(1)?,
                        )?);
                    }
                }
                // A mid-rule action has a generated name, which cannot be written in a grammar.
                _ => endings.push(format!(
                    " {}",
                    Some(self.grammar.name(symbol)).filter(|it| !it.starts_with('$'))?
                )),
            }
            copies = copies
                .iter()
                .flat_map(|start| endings.iter().map(move |it| format!("{start}{it}")))
                .collect();
            if copies.len() > MAX_COPIES {
                return None;
            }
        }
        Some(copies)
    }
}
