//! Picks the change to the grammar that is most likely to remove a cause.

use super::{Cause, Choice, Clash, Verdict};
use crate::Algorithm;
use crate::automaton::Automaton;
use crate::collections::Arrange;
use crate::grammar::{
    Associativity, Grammar, LevelId, Origin, ProductionId, RuleId, Symbol, TerminalId,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fix {
    /// Say how tightly the operators bind.
    RankOperators(Ranking),
    /// Let precedence choose the shift.
    PreferShift(Ranking),
    /// The operators are in this rule, where they cannot rank the alternative that uses it.
    InlineOperators(RuleId),
    /// Inlined, these rules need no decision of their own.
    Inline(Vec<RuleId>),
    /// Rewrite so that the decision comes later.
    Postpone,
    /// Nothing marks where a list ends.
    Delimit(RuleId),
    /// Two alternatives match the same input.
    Distinguish,
    Use(Algorithm),
}

/// What precedence lacks in order to settle every clash of a cause.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ranking {
    /// New levels, loosest first.
    pub lines: Vec<(Associativity, Vec<TerminalId>)>,
    /// An alternative without a terminal, and one whose precedence it should take.
    pub marks: Vec<(ProductionId, TerminalId)>,
    /// Levels that need an associativity.
    pub ties: Vec<LevelId>,
}

/// How most languages rank their operators, loosest first. Others are put at `None`.
const CUSTOM: [(Associativity, Option<&str>); 13] = [
    (
        Associativity::Right,
        Some("= := += -= *= /= => -> ? : then else"),
    ),
    (Associativity::Left, Some("|| or")),
    (Associativity::Left, Some("&& and")),
    (Associativity::Right, Some("not")),
    (Associativity::Left, Some("== != <> < <= > >=")),
    (Associativity::Left, None),
    (Associativity::Left, Some("|")),
    (Associativity::Left, Some("&")),
    (Associativity::Left, Some("<< >>")),
    (Associativity::Left, Some("+ - plus minus")),
    (Associativity::Left, Some("* / % times star slash")),
    (Associativity::Right, Some("^ ** ! ~")),
    (Associativity::Left, Some(". ( [ ++ --")),
];

impl Fix {
    pub(super) fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        cause: &Cause,
        clash: Clash,
        verdict: Verdict,
    ) -> Self {
        let reduced = clash.reductions().into_iter();
        let mut reduced: Vec<_> = reduced.map(|it| grammar.productions[it].rule).collect();
        reduced.dedup();
        let inlinable: Vec<_> = reduced
            .iter()
            .copied()
            .filter(|&it| can_inline(grammar, it))
            .collect();
        match verdict {
            Verdict::Algorithm if automaton.algorithm == Algorithm::Ielr => {
                Self::Use(Algorithm::Lr1)
            }
            Verdict::Algorithm => Self::Use(Algorithm::Ielr),
            Verdict::Lookahead(_) if inlinable.is_empty() => Self::Postpone,
            Verdict::Lookahead(_) => Self::Inline(inlinable),
            _ if cause.is_operators => Self::RankOperators(Ranking::new(grammar, cause)),
            Verdict::Undecided if !inlinable.is_empty() => Self::Inline(inlinable),
            Verdict::Ambiguous | Verdict::Undecided => {
                Self::for_ambiguity(grammar, cause, clash, &reduced)
            }
        }
    }

    fn for_ambiguity(grammar: &Grammar, cause: &Cause, clash: Clash, reduced: &[RuleId]) -> Self {
        let list = reduced.iter().copied().find(|&it| is_list(grammar, it));
        let Choice::Shift(item) = clash.winner else {
            return list.map_or(Self::Distinguish, Self::Delimit);
        };
        let shifted = item.rule(grammar);
        match (grammar.productions[clash.loser].symbols.as_slice(), list) {
            (&[Symbol::Rule(_), Symbol::Rule(middle), Symbol::Rule(_)], _)
                if middle == shifted && can_inline(grammar, middle) =>
            {
                Self::InlineOperators(middle)
            }
            (_, Some(list)) => Self::Delimit(list),
            _ if clash.terminal == TerminalId::END => Self::Distinguish,
            _ => Self::PreferShift(Ranking::new(grammar, cause)),
        }
    }
}

impl Ranking {
    fn new(grammar: &Grammar, cause: &Cause) -> Self {
        let (mut unranked, mut ties, mut marks) = (grammar.no_terminals(), Vec::new(), Vec::new());
        for clash in &cause.clashes {
            let production = &grammar.productions[clash.loser];
            match grammar.terminals[clash.terminal].level {
                None => _ = unranked.insert(clash.terminal),
                Some(level) if production.level == Some(level) => ties.push(level),
                Some(_) => {}
            }
            if production.level.is_none() {
                let mut backwards = production.symbols.iter().rev();
                match backwards.find(|it| matches!(it, Symbol::Terminal(_))) {
                    Some(&Symbol::Terminal(last)) => _ = unranked.insert(last),
                    _ => marks.push((clash.loser, clash.terminal)),
                }
            }
        }
        ties.arrange();
        ties.dedup();
        marks.arrange_by(|it| it.0);
        marks.dedup_by_key(|it| it.0);
        let mut lines = CUSTOM.map(|line| (line.0, Vec::new()));
        for terminal in unranked.iter() {
            let name = &grammar.terminals[terminal].name;
            let line = if cause.is_operators {
                customary_line(name)
            } else {
                0
            };
            lines[line].1.push(terminal);
        }
        let lines = lines.into_iter().filter(|it| !it.1.is_empty()).collect();
        Self { lines, marks, ties }
    }
}

fn customary_line(name: &str) -> usize {
    let name = name.trim_matches(['"', '\'']).to_lowercase();
    let lists = |names: &str| names.split(' ').any(|it| it == name);
    let known = CUSTOM.iter().position(|line| line.1.is_some_and(lists));
    known
        .or(CUSTOM.iter().position(|line| line.1.is_none()))
        .unwrap_or(0)
}

fn can_inline(grammar: &Grammar, id: RuleId) -> bool {
    let rule = &grammar.rules[id];
    let recurs = |&it: &ProductionId| grammar.productions[it].symbols.contains(&Symbol::Rule(id));
    rule.origin == Origin::Written
        && !rule.productions.iter().any(recurs)
        && grammar.entries.iter().all(|entry| entry.rule != id)
}

/// Whether the rule is two alternatives of which one adds to it, at one end only.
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
