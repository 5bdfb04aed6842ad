//! General advice for a conflict, shown when no fix was found that keeps every sentence.

use super::Wording;
use crate::Algorithm;
use crate::conflict::{Explanation, Verdict};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

impl Wording<'_> {
    pub fn help(&self, explanation: &Explanation) -> String {
        let reduced = explanation.clash.reductions().into_iter();
        let list = reduced
            .map(|it| self.grammar.productions[it].rule)
            .find(|&it| is_list(self.grammar, it));
        match (explanation.verdict, list) {
            (Verdict::Algorithm, _) => format!(
                "use the algorithm `{}`, which does not have this conflict",
                explanation.sufficient.keyword()
            ),
            (Verdict::Lookahead(_), _) => {
                "let both readings use the same rules up to the token that tells them apart"
                    .to_owned()
            }
            (_, Some(list)) => format!(
                "mark where `{}` and its items end, with a separator or a closing token",
                self.rule(list)
            ),
            (_, None) => {
                "remove one of the two readings, or add a token that tells them apart".to_owned()
            }
        }
    }
}

/// Whether the rule looks like a list: it has two productions, and one of them is left-recursive
/// but not right-recursive.
fn is_list(grammar: &Grammar, rule: RuleId) -> bool {
    let productions = &grammar.rules[rule].productions;
    let extends = |&production: &ProductionId| {
        let symbols = &grammar.productions[production].symbols;
        let [first, last] =
            [symbols.first(), symbols.last()].map(|it| it == Some(&Symbol::Rule(rule)));
        first && !last
    };
    productions.len() == 2 && productions.iter().any(extends)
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
