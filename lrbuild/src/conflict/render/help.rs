//! The fix to try, in the notation of the user's file.

use super::{Wording, indented, list};
use crate::Algorithm;
use crate::conflict::{Explanation, Fix, Ranking};
use crate::grammar::{Associativity, RuleId};

impl Wording<'_> {
    pub fn help(&self, explanation: &Explanation) -> String {
        let terminal = self.terminal(explanation.clash.terminal);
        match &explanation.fix {
            Fix::RankOperators(ranking) => self.ranking(
                "to say how tightly the operators bind",
                ranking,
                "where later lines bind tighter",
            ),
            Fix::PreferShift(ranking) => {
                let place = match self.grammar.terminals[explanation.clash.terminal].level {
                    Some(_) => format!("before the line of {terminal}"),
                    None => "as the last line".to_owned(),
                };
                self.ranking(&format!("to always shift {terminal}"), ranking, &place)
            }
            Fix::InlineOperators(rule) => format!(
                "{}, and give its operators a precedence",
                self.inline(&[*rule])
            ),
            Fix::Inline(rules) => format!(
                "{}, so that the parser can choose later",
                self.inline(rules)
            ),
            Fix::Postpone => {
                "let both readings use the same rules up to the token that tells them apart"
                    .to_owned()
            }
            Fix::Delimit(rule) => format!(
                "mark where `{}` and its items end, with a separator or a closing token",
                self.rule(*rule)
            ),
            Fix::Distinguish => {
                "remove one of the two readings, or add a token that tells them apart".to_owned()
            }
            Fix::Use(algorithm) => format!(
                "use the algorithm `{}`, which does not have this conflict",
                algorithm.keyword()
            ),
        }
    }

    fn inline(&self, rules: &[RuleId]) -> String {
        let names: Vec<_> = rules
            .iter()
            .map(|&it| format!("`{}`", self.rule(it)))
            .collect();
        match self.grammar.is_yacc {
            true => format!(
                "inline {} by writing out the alternatives at each use",
                list(&names)
            ),
            false => format!("mark {} `#[inline]`", list(&names)),
        }
    }

    /// `place` says where new levels go among those that there are.
    fn ranking(&self, purpose: &str, ranking: &Ranking, place: &str) -> String {
        let is_yacc = self.grammar.is_yacc;
        let mut steps = Vec::new();
        if !ranking.ties.is_empty() {
            let (tie, sides) = match is_yacc {
                true => ("%precedence", "`%right` (shift) or `%left` (reduce)"),
                false => ("level", "`right` (shift) or `left` (reduce)"),
            };
            steps.push(format!("change their `{tie}` to {sides}"));
        }
        if let Some(&(production, like)) = ranking.marks.first() {
            let (rule, like) = (self.rule_of(production), self.terminal(like));
            steps.push(match is_yacc {
                true => format!("end the alternative of `{rule}` with `%prec {like}`"),
                false => format!("mark the alternative of `{rule}` `#[prec({like})]`"),
            });
        }
        if !ranking.lines.is_empty() {
            steps.push(self.levels(ranking, place));
        }
        format!("{purpose}, {}", steps.join(", and "))
    }

    fn levels(&self, ranking: &Ranking, place: &str) -> String {
        let lines = ranking.lines.iter().map(|(associativity, terminals)| {
            let side = if *associativity == Associativity::Left {
                "left"
            } else {
                "right"
            };
            match self.grammar.is_yacc {
                true => format!("%{side} {}", self.tokens(terminals)),
                false => format!("{side} {};", self.tokens(terminals)),
            }
        });
        let lines = lines.collect::<Vec<_>>().join("\n");
        let order = if ranking.lines.len() > 1 {
            ", loosest first"
        } else {
            ""
        };
        match (self.grammar.levels.len(), self.grammar.is_yacc) {
            (0, true) => format!("add a precedence{order}:{}", indented(&lines)),
            (0, false) => {
                let block = format!(
                    "precedence {{{}\n}}",
                    indented(&lines).replace("\n  ", "\n    ")
                );
                format!("add a precedence{order}:{}", indented(&block))
            }
            _ => format!("add to the precedence, {place}:{}", indented(&lines)),
        }
    }
}

/// The name of an algorithm in a sentence.
pub(super) fn title(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Lr0 => "LR(0)",
        Algorithm::Slr => "SLR(1)",
        Algorithm::Lalr => "LALR(1)",
        Algorithm::Ielr => "IELR(1)",
        Algorithm::Lr1 => "canonical LR(1)",
    }
}
