//! Turns a cause into a verdict and its examples.

use std::cell::OnceCell;

use super::derivation::Builder;
use super::search::{
    Goal, Moves, Prefix, Reach, Sentences, Survey, Unifier, lookahead_needed, spine,
};
use super::{Cause, Choice, Clash, Derivation};
use crate::Algorithm;
use crate::automaton::Automaton;
use crate::collections::StableSort;
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// The clashes of one cause that are tried, nearest first, for one that some input reaches.
const MAX_CLASHES_TRIED: usize = 8;

/// The ambiguous forms that are tried for one that some input reaches.
const MAX_FORMS_TRIED: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// The clash that stands for the cause.
    pub clash: Clash,
    pub verdict: Verdict,
    /// One for each choice, the winner first. Under [`Verdict::Algorithm`] a choice that is never
    /// right has none, and there are none if the shortest is too long to show.
    pub examples: Vec<Example>,
    /// Under [`Verdict::Algorithm`], one that has no such conflict.
    pub sufficient: Algorithm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Both examples are of one input.
    Ambiguous,
    /// No input allows both choices. This many tokens would tell, if a number is known.
    Lookahead(Option<usize>),
    /// The searches ran out of work. As for `Lookahead`, the examples agree up to the terminal.
    Undecided,
    /// What was read before tells which choice is right, but the algorithm has forgotten it.
    Algorithm,
}

/// An input for which one choice is right.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub choice: Choice,
    /// An index into the grammar's entries.
    pub entry: usize,
    /// If not, no input was found that the settling of other cells lets get as far as the mark.
    pub is_reached: bool,
    pub derivation: Derivation,
}

pub(crate) struct Explainer<'a> {
    survey: Survey<'a>,
    resolved: Reach<'a>,
    unresolved: OnceCell<Reach<'a>>,
}

/// A clash, and the way to it in the parser or else in the grammar alone.
struct Approach<'a> {
    clash: Clash,
    reach: &'a Reach<'a>,
    prefix: Prefix,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let survey = Survey::new(grammar, automaton);
        Self {
            resolved: Reach::new(&survey, Moves::Winning),
            unresolved: OnceCell::new(),
            survey,
        }
    }

    pub fn explain(&self, cause: &Cause) -> Explanation {
        let candidates = self.candidates(cause);
        let (clash, verdict, examples) = match self.approach(cause, &candidates, Clash::reductions)
        {
            Ok(approach) => {
                let (verdict, examples) = self.compare(cause, &approach);
                (approach.clash, verdict, examples)
            }
            Err(verdict) => {
                let mut found = candidates
                    .iter()
                    .map(|&it| (it, self.separate_examples(cause, it)));
                let found = found.find(|(_, examples)| !examples.is_empty());
                let (clash, examples) = found.unwrap_or((candidates[0], Vec::new()));
                (clash, verdict, examples)
            }
        };
        Explanation {
            clash,
            verdict,
            examples,
            sufficient: match self.survey.automaton.algorithm {
                Algorithm::Ielr => Algorithm::Lr1,
                _ => Algorithm::Ielr,
            },
        }
    }

    /// Whether some input brings the parser to the cause, as the other cells are settled.
    pub fn is_reached(&self, cause: &Cause) -> bool {
        cause
            .clashes
            .iter()
            .any(|it| self.resolved.distance_to(it.state, it.terminal).is_some())
    }

    /// The clash that stands for the cause and the tokens before it, for far less work.
    pub fn locate(&self, cause: &Cause) -> (Clash, Option<Vec<TerminalId>>) {
        let candidates = self.candidates(cause);
        match self.approach(cause, &candidates, Clash::reductions) {
            Ok(Approach { clash, prefix, .. }) => (clash, Some(prefix.phrases.concat())),
            Err(_) => (candidates[0], None),
        }
    }

    /// The nearest clashes that differ in more than their state.
    fn candidates(&self, cause: &Cause) -> Vec<Clash> {
        let Survey {
            grammar, follow, ..
        } = &self.survey;
        let mut clashes = cause.clashes.clone();
        clashes.stable_sort_by_key(|clash| {
            let follows = follow[grammar.productions[clash.loser].rule].contains(clash.terminal);
            let distance = self.resolved.distance_to(clash.state, clash.terminal);
            let is_error = Some(clash.terminal) == grammar.error;
            (
                !follows,
                is_error,
                distance.unwrap_or(u64::MAX),
                clash.loser,
                clash.winner,
            )
        });
        let mut candidates = Vec::new();
        for clash in clashes {
            if candidates.len() < MAX_CLASHES_TRIED
                && !candidates.iter().any(|it| is_like(it, &clash))
            {
                candidates.push(clash);
            }
        }
        candidates
    }

    /// Finds a shortest prefix after which the reductions that `viable` picks can all be right.
    /// Without one, gives the verdict that follows from that.
    fn approach(
        &self,
        cause: &Cause,
        candidates: &[Clash],
        viable: impl Fn(&Clash) -> Vec<ProductionId>,
    ) -> Result<Approach<'_>, Verdict> {
        let mut is_certain = true;
        for moves in [Moves::Winning, Moves::All] {
            let reach = match moves {
                Moves::Winning => &self.resolved,
                Moves::All => self
                    .unresolved
                    .get_or_init(|| Reach::new(&self.survey, moves)),
            };
            is_certain = true;
            for &clash in candidates {
                let goal = Goal {
                    viable: viable(&clash),
                    ..goal(cause, clash)
                };
                match goal.search(&self.survey.flow, reach) {
                    Ok(Some(prefix)) => {
                        let state = prefix.states[prefix.states.len() - 1];
                        let clash = Clash { state, ..clash };
                        return Ok(Approach {
                            clash,
                            reach,
                            prefix,
                        });
                    }
                    Ok(None) => {}
                    Err(_) => is_certain = false,
                }
            }
        }
        Err(if is_certain {
            Verdict::Algorithm
        } else {
            Verdict::Undecided
        })
    }

    fn compare(&self, cause: &Cause, approach: &Approach) -> (Verdict, Vec<Example>) {
        let sentences = Sentences::new(&self.survey, approach.clash.terminal);
        let verdict = match lookahead_needed(&self.survey, approach.clash) {
            Some(verdict) => verdict,
            None => match self.unify(cause, approach, &sentences) {
                Ok(examples) => return (Verdict::Ambiguous, examples),
                Err(verdict) => verdict,
            },
        };
        let lookahead = match verdict {
            Verdict::Lookahead(Some(tokens)) => tokens,
            _ => 2,
        };
        let choices = approach.clash.choices().into_iter();
        let examples = choices.filter_map(|it| self.example(approach, it, &sentences, lookahead));
        let examples: Vec<_> = examples.collect();
        match examples.as_slice() {
            [one, other] if one.derivation.input() == other.derivation.input() => {
                (Verdict::Ambiguous, examples)
            }
            _ => (verdict, examples),
        }
    }

    /// Looks for one input with two trees: first after the shortest prefix, then after any.
    fn unify(
        &self,
        cause: &Cause,
        approach: &Approach,
        sentences: &Sentences,
    ) -> Result<Vec<Example>, Verdict> {
        let Approach {
            clash,
            reach,
            prefix,
        } = approach;
        let survey = &self.survey;
        let examples = |derivations: [Derivation; 2], prefix: &Prefix| {
            let pairs = clash.choices().into_iter().zip(derivations);
            let (entry, is_reached) = (prefix.entry, reach.moves == Moves::Winning);
            pairs
                .map(|(choice, derivation)| Example {
                    choice,
                    entry,
                    is_reached,
                    derivation,
                })
                .collect()
        };
        let form = Unifier::new(survey, sentences, *clash, Some(&prefix.states)).next();
        if let Some(derivations) = form.and_then(|it| it.derive(survey, sentences, prefix)) {
            return Ok(examples(derivations, prefix));
        }
        let mut unifier = Unifier::new(survey, sentences, *clash, None);
        for form in unifier.by_ref().take(MAX_FORMS_TRIED) {
            let goal = Goal {
                ending: Some((form.root, form.before.clone())),
                ..goal(cause, *clash)
            };
            if let Ok(Some(prefix)) = goal.search(&survey.flow, reach)
                && let Some(derivations) = form.derive(survey, sentences, &prefix)
            {
                return Ok(examples(derivations, &prefix));
            }
        }
        Err(if unifier.proves_none() {
            Verdict::Lookahead(None)
        } else {
            Verdict::Undecided
        })
    }

    /// For each choice, an input of its own.
    fn separate_examples(&self, cause: &Cause, clash: Clash) -> Vec<Example> {
        let sentences = Sentences::new(&self.survey, clash.terminal);
        let examples = clash.choices().into_iter().filter_map(|choice| {
            let approach = self.approach(cause, &[clash], |_| Vec::from_iter(choice.reduction()));
            self.example(&approach.ok()?, choice, &sentences, 1)
        });
        examples.collect()
    }

    fn example(
        &self,
        approach: &Approach,
        choice: Choice,
        sentences: &Sentences,
        lookahead: usize,
    ) -> Option<Example> {
        let Approach {
            clash,
            reach,
            prefix,
        } = approach;
        let Survey {
            grammar, automaton, ..
        } = self.survey;
        let items = choice.items(grammar, &automaton.states[clash.state], clash.terminal);
        let mut builder = Builder::new(grammar, sentences, prefix);
        spine::from_items(&self.survey, sentences, &prefix.states, &items)?.apply(&mut builder);
        Some(Example {
            choice,
            entry: prefix.entry,
            is_reached: reach.moves == Moves::Winning,
            derivation: builder.finish(1, lookahead),
        })
    }
}

/// Any state in which the cause has a clash like this one.
fn goal(cause: &Cause, clash: Clash) -> Goal {
    let alike = cause.clashes.iter().filter(|it| is_like(it, &clash));
    Goal::new(alike.map(|it| it.state).collect(), clash.terminal)
}

fn is_like(one: &Clash, other: &Clash) -> bool {
    one.terminal == other.terminal && one.choices() == other.choices()
}
