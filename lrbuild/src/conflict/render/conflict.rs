//! Writes the diagnostic for a cause of conflicts, and that for a wrong declared count of
//! conflicts.

use indexmap::IndexMap;

use super::{Wording, indented, list};
use crate::collections::StableSort;
use crate::conflict::{Cause, Choice, Clash, Example, Explainer, Explanation, Verdict};
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::grammar::{ConflictCounts, Origin, ProductionId, TerminalId};

/// How many alternatives get a label, besides the two in the example.
const MAX_OTHERS: usize = 4;

/// How many causes are listed, besides those that are explained in full.
const MAX_LISTED: usize = 10;

impl Wording<'_> {
    pub fn conflict(
        &self,
        cause: &Cause,
        explanation: &Explanation,
        fixes: Vec<Fix>,
    ) -> Diagnostic {
        let Explanation { clash, verdict, .. } = *explanation;
        let summary = match verdict {
            Verdict::Ambiguous => ": the grammar is ambiguous",
            Verdict::Lookahead(_) => ": more lookahead is needed",
            Verdict::Algorithm => ": the algorithm is too weak for this grammar",
            Verdict::Undecided => "",
        };
        let mut diagnostic = Diagnostic::error(self.headline(cause, clash) + summary);
        for (span, text) in self.labels(cause, explanation) {
            diagnostic = diagnostic.label(span, text);
        }
        diagnostic.notes = self.notes(explanation);
        diagnostic.help = fixes
            .iter()
            .all(|it| it.loses.is_some())
            .then(|| self.help(explanation).into());
        Diagnostic {
            fixes,
            ..diagnostic
        }
    }

    fn headline(&self, cause: &Cause, clash: Clash) -> String {
        let kind = match clash.winner {
            Choice::Shift(_) => "shift",
            Choice::Reduce(_) => "reduce",
        };
        let rules = clash
            .choices()
            .map(|it| format!("`{}`", self.rule_of(it.production())));
        let rules = match rules {
            [one, other] if one == other => format!("in {one}"),
            [one, other] => format!("between {one} and {other}"),
        };
        let mut terminals = cause.terminals();
        terminals.stable_sort_by_key(|&it| it != clash.terminal);
        let terminals: Vec<_> = terminals.into_iter().map(|it| self.terminal(it)).collect();
        format!("{kind}/reduce conflict {rules} on {}", list(&terminals))
    }

    fn labels(&self, cause: &Cause, explanation: &Explanation) -> IndexMap<Span, String> {
        let clash = explanation.clash;
        let span = |production: ProductionId| self.grammar.productions[production].span;
        let terminal = self.terminal(clash.terminal);
        let example = explanation
            .examples
            .iter()
            .find(|it| it.choice == clash.winner);
        let winning = example.map_or(clash.winner.production(), |it| {
            it.derivation.marked_production()
        });
        let ends =
            |production: ProductionId| match self.grammar.productions[production].symbols.len() {
                0 => format!("this can be empty before {terminal}"),
                _ => format!("this can end before {terminal}"),
            };
        let mut labels = IndexMap::from([(span(clash.loser), ends(clash.loser))]);
        let accepts =
            self.grammar.rules[self.grammar.productions[winning].rule].origin == Origin::Start;
        let (alone, joined) = match clash.winner {
            Choice::Shift(_) if accepts => (
                "this can be the whole input".to_owned(),
                ", or be the whole input",
            ),
            Choice::Shift(_) => (
                format!("this can go on with {terminal}"),
                ", or go on with it",
            ),
            Choice::Reduce(_) => (ends(winning), " in two ways"),
        };
        labels
            .entry(span(winning))
            .and_modify(|text| *text += joined)
            .or_insert(alone);
        let others = cause.clashes.iter().map(|it| span(it.loser));
        let mut others: Vec<_> = others.filter(|it| !labels.contains_key(it)).collect();
        others.stable_sort();
        others.dedup();
        for (index, &other) in others.iter().take(MAX_OTHERS).enumerate() {
            let text = match others.len() - index - 1 {
                more if more > 0 && index + 1 == MAX_OTHERS => {
                    format!("likewise here, and in {more} more")
                }
                _ => "likewise here".to_owned(),
            };
            labels.insert(other, text);
        }
        labels
    }

    fn notes(&self, explanation: &Explanation) -> Vec<String> {
        let Explanation {
            clash,
            verdict,
            examples,
            ..
        } = explanation;
        let mut notes = vec![self.verdict(explanation)];
        for example in examples {
            let choice = self.choice(*clash, example);
            let tree = indented(&self.tree(&example.derivation));
            notes.push(match verdict {
                Verdict::Ambiguous => format!("{choice} gives{tree}"),
                _ => format!(
                    "{choice} is right in this input{}{tree}",
                    self.input(example)
                ),
            });
        }
        if examples.iter().any(|it| !it.is_reached) {
            notes.push(
                "as other choices are settled now, the parser does not get this far".to_owned(),
            );
        }
        notes
    }

    /// States the verdict in one sentence. For an ambiguity, the ambiguous input follows.
    pub fn verdict(&self, explanation: &Explanation) -> String {
        let terminal = self.terminal(explanation.clash.terminal);
        match (explanation.verdict, explanation.examples.first()) {
            (Verdict::Ambiguous, Some(example)) => format!("there are two trees for this input{}", self.input(example)),
            (Verdict::Lookahead(Some(tokens)), _) => format!("at • the parser sees only {terminal}, but would need {tokens} tokens to choose"),
            (Verdict::Lookahead(None), _) => format!("at • the parser sees only {terminal}, but what decides comes further on"),
            (Verdict::Algorithm, _) => format!("after any one input, only one choice is right on {terminal}, but this algorithm does not keep those cases apart"),
            (_, Some(_)) => "the search for an input with two trees gave up: the grammar may be ambiguous, or need more lookahead".to_owned(),
            (_, None) => "the search for an input that reaches this conflict gave up".to_owned(),
        }
    }

    fn input(&self, example: &Example) -> String {
        format!(
            "{}:{}",
            self.as_entry(example.entry),
            indented(&self.marked(&example.derivation.input()))
        )
    }

    /// `shifting "else"`, or ``reducing to `Stmt` ``.
    pub fn choice(&self, clash: Clash, example: &Example) -> String {
        match example.choice {
            Choice::Shift(_) if clash.terminal == TerminalId::END => "accepting".to_owned(),
            Choice::Shift(_) => format!("shifting {}", self.terminal(clash.terminal)),
            Choice::Reduce(production) => format!("reducing to `{}`", self.rule_of(production)),
        }
    }

    /// One diagnostic for all the causes that are not explained.
    pub(in crate::conflict) fn remainder(
        &self,
        causes: &[Cause],
        explainer: &Explainer,
    ) -> Option<Diagnostic> {
        let count = match causes.len() {
            0 => return None,
            1 => "1 more cause of conflicts is".to_owned(),
            count => format!("{count} more causes of conflicts are"),
        };
        let mut diagnostic = Diagnostic::error(format!("{count} not explained in full"));
        for cause in causes.iter().take(MAX_LISTED) {
            let (clash, prefix) = explainer.locate(cause);
            let mut text = self.headline(cause, clash);
            if let Some(prefix) = prefix {
                text += &format!(", as in {}", self.stopped_at(prefix, clash.terminal));
            }
            diagnostic = diagnostic.label(self.grammar.productions[clash.loser].span, text);
        }
        Some(diagnostic.help("mend those above, and the next are explained"))
    }

    pub(in crate::conflict) fn how_to_accept(&self, counts: ConflictCounts) -> Option<String> {
        let statement = indented(&self.statement(counts)?);
        Some(format!(
            "to let the shift, or else the earlier alternative, win every conflict, state them:{statement}"
        ))
    }

    pub(in crate::conflict) fn miscount(
        &self,
        stated: ConflictCounts,
        found: ConflictCounts,
        span: Span,
    ) -> Diagnostic {
        let spell = |it: ConflictCounts| {
            format!(
                "{} shift/reduce and {} reduce/reduce",
                it.shift_reduce, it.reduce_reduce
            )
        };
        let help = match self.statement(found) {
            _ if found == ConflictCounts::default() => "remove this".to_owned(),
            Some(statement) => format!(
                "if they are all intended, state them:{}",
                indented(&statement)
            ),
            None => "mend the reduce/reduce conflicts, or remove this to make all of them warnings"
                .to_owned(),
        };
        Diagnostic::error(format!(
            "the grammar has {} conflicts, not as stated",
            spell(found)
        ))
        .label(span, format!("this states {}", spell(stated)))
        .help(help)
    }

    /// Returns the declaration that accepts these conflicts. A yacc grammar with a reduce/reduce
    /// conflict has none, as Bison lets only a GLR parser declare one.
    fn statement(&self, counts: ConflictCounts) -> Option<String> {
        let ConflictCounts {
            shift_reduce,
            reduce_reduce,
        } = counts;
        match self.grammar.is_yacc {
            true => (reduce_reduce == 0).then(|| format!("%expect {shift_reduce}")),
            false => Some(format!(
                "#[conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})] grammar;"
            )),
        }
    }
}
