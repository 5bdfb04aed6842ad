//! Explains a cause of conflicts: finds its [`Verdict`], and an example input for each choice.
//!
//! 1. Look for a shortest prefix after which both choices of a clash can be right. If there is
//!    none, the algorithm has merged contexts that the grammar keeps apart.
//! 2. Try to prove that no input allows both choices. Then more lookahead would decide.
//! 3. Otherwise look for one input with two parse trees.
//!
//! ```text
//! grammar                                       examples             verdict
//! S = a X d | a Y e | b X e | b Y d             a c • d, b c • d     Algorithm, under LALR
//!     with X = c; Y = c
//! S = A x y | B x z with A = a; B = a           a • x y, a • x z     Lookahead(Some(2))
//! E = E + E | n                                 n + n • + n          Ambiguous
//! ```
//!
//! The `•` is called the *mark*: it is the point of the input at which the parser has to choose.

use std::cell::OnceCell;

use super::derivation::Builder;
use super::search::{
    AllowedMoves, Goal, Prefix, ReachGraph, SearchContext, Sentences, Unifier, lookahead_needed,
    spine,
};
use super::{Cause, Choice, Clash, Derivation};
use crate::Algorithm;
use crate::automaton::Automaton;
use crate::collections::StableSort;
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// How many clashes of a cause are tried, closest to a start state first, in search of one that
/// some input reaches.
const MAX_CLASHES_TRIED: usize = 8;

/// How many ambiguous sentential forms are tried in search of one that some input reaches.
const MAX_FORMS_TRIED: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// The clash that represents the cause.
    pub clash: Clash,
    pub verdict: Verdict,
    /// One example for each choice, the winner first. Under [`Verdict::Algorithm`], a choice that
    /// is never right has no example. The list is empty if the shortest example is too long to
    /// show.
    pub examples: Vec<Example>,
    /// The algorithm to suggest under [`Verdict::Algorithm`], which does not have this conflict.
    pub sufficient: Algorithm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The examples are two parse trees of the same input.
    Ambiguous,
    /// No input allows both choices. The number, if known, is how many tokens of lookahead would
    /// decide.
    Lookahead(Option<usize>),
    /// The searches reached their limits. As for `Lookahead`, the examples are the same up to the
    /// conflict's terminal.
    Undecided,
    /// The input before the mark determines the right choice, but the algorithm has merged the
    /// states that would tell.
    Algorithm,
}

/// An input for which one choice is right.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub choice: Choice,
    /// An index into the grammar's entries.
    pub entry: usize,
    /// Whether the resolved parser reaches the mark. If false, no input was found that gets there
    /// without making a move that was overruled in some other cell.
    pub is_reached: bool,
    pub derivation: Derivation,
}

pub(crate) struct Explainer<'a> {
    context: SearchContext<'a>,
    resolved: ReachGraph<'a>,
    unresolved: OnceCell<ReachGraph<'a>>,
}

/// A clash, with a prefix that reaches it: in the resolved parser if possible, and otherwise with
/// overruled moves allowed.
struct ReachedClash<'a> {
    clash: Clash,
    reach: &'a ReachGraph<'a>,
    prefix: Prefix,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let context = SearchContext::new(grammar, automaton);
        Self {
            resolved: ReachGraph::new(&context, AllowedMoves::Winning),
            unresolved: OnceCell::new(),
            context,
        }
    }

    pub fn explain(&self, cause: &Cause) -> Explanation {
        let candidates = self.candidates(cause);
        let (clash, verdict, examples) =
            match self.find_prefix(cause, &candidates, Clash::reductions) {
                Ok(reached) => {
                    let (verdict, examples) = self.compare(cause, &reached);
                    (reached.clash, verdict, examples)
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
            sufficient: match self.context.automaton.algorithm {
                Algorithm::Ielr => Algorithm::Lr1,
                _ => Algorithm::Ielr,
            },
        }
    }

    /// Whether some input brings the resolved parser to a clash of the cause.
    pub fn is_reached(&self, cause: &Cause) -> bool {
        cause
            .clashes
            .iter()
            .any(|it| self.resolved.distance_to(it.state, it.terminal).is_some())
    }

    /// Returns the clash that represents the cause, and the tokens that lead to it. This is far
    /// cheaper than [`Self::explain`].
    pub fn locate(&self, cause: &Cause) -> (Clash, Option<Vec<TerminalId>>) {
        let candidates = self.candidates(cause);
        match self.find_prefix(cause, &candidates, Clash::reductions) {
            Ok(ReachedClash { clash, prefix, .. }) => (clash, Some(prefix.phrases.concat())),
            Err(_) => (candidates[0], None),
        }
    }

    /// Returns the clashes to try, most promising first. Of the clashes that differ only in their
    /// state, it keeps one.
    fn candidates(&self, cause: &Cause) -> Vec<Clash> {
        let SearchContext {
            grammar, follow, ..
        } = &self.context;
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

    /// Finds a shortest prefix after which the reductions that `viable` selects can all be right.
    /// If it finds none, the error is the verdict that this implies.
    fn find_prefix(
        &self,
        cause: &Cause,
        candidates: &[Clash],
        viable: impl Fn(&Clash) -> Vec<ProductionId>,
    ) -> Result<ReachedClash<'_>, Verdict> {
        let mut is_certain = true;
        for moves in [AllowedMoves::Winning, AllowedMoves::All] {
            let reach = match moves {
                AllowedMoves::Winning => &self.resolved,
                AllowedMoves::All => self
                    .unresolved
                    .get_or_init(|| ReachGraph::new(&self.context, moves)),
            };
            is_certain = true;
            for &clash in candidates {
                let goal = Goal {
                    viable: viable(&clash),
                    ..goal(cause, clash)
                };
                match goal.search(&self.context.flow, reach) {
                    Ok(Some(prefix)) => {
                        let state = prefix.states[prefix.states.len() - 1];
                        let clash = Clash { state, ..clash };
                        return Ok(ReachedClash {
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

    fn compare(&self, cause: &Cause, reached: &ReachedClash) -> (Verdict, Vec<Example>) {
        let sentences = Sentences::new(&self.context, reached.clash.terminal);
        let verdict = match lookahead_needed(&self.context, reached.clash) {
            Some(verdict) => verdict,
            None => match self.unify(cause, reached, &sentences) {
                Ok(examples) => return (Verdict::Ambiguous, examples),
                Err(verdict) => verdict,
            },
        };
        let lookahead = match verdict {
            Verdict::Lookahead(Some(tokens)) => tokens,
            _ => 2,
        };
        let choices = reached.clash.choices().into_iter();
        let examples = choices.filter_map(|it| self.example(reached, it, &sentences, lookahead));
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
        reached: &ReachedClash,
        sentences: &Sentences,
    ) -> Result<Vec<Example>, Verdict> {
        let ReachedClash {
            clash,
            reach,
            prefix,
        } = reached;
        let context = &self.context;
        let examples = |derivations: [Derivation; 2], prefix: &Prefix| {
            let pairs = clash.choices().into_iter().zip(derivations);
            let (entry, is_reached) = (prefix.entry, reach.moves == AllowedMoves::Winning);
            pairs
                .map(|(choice, derivation)| Example {
                    choice,
                    entry,
                    is_reached,
                    derivation,
                })
                .collect()
        };
        let form = Unifier::new(context, sentences, *clash, Some(&prefix.states)).next();
        if let Some(derivations) = form.and_then(|it| it.derive(context, sentences, prefix)) {
            return Ok(examples(derivations, prefix));
        }
        let mut unifier = Unifier::new(context, sentences, *clash, None);
        for form in unifier.by_ref().take(MAX_FORMS_TRIED) {
            let goal = Goal {
                ending: Some((form.root, form.before.clone())),
                ..goal(cause, *clash)
            };
            if let Ok(Some(prefix)) = goal.search(&context.flow, reach)
                && let Some(derivations) = form.derive(context, sentences, &prefix)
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

    /// Finds an example for each choice separately, for a clash whose choices have no known prefix
    /// in common.
    fn separate_examples(&self, cause: &Cause, clash: Clash) -> Vec<Example> {
        let sentences = Sentences::new(&self.context, clash.terminal);
        let examples = clash.choices().into_iter().filter_map(|choice| {
            let reached = self.find_prefix(cause, &[clash], |_| Vec::from_iter(choice.reduction()));
            self.example(&reached.ok()?, choice, &sentences, 1)
        });
        examples.collect()
    }

    fn example(
        &self,
        reached: &ReachedClash,
        choice: Choice,
        sentences: &Sentences,
        lookahead: usize,
    ) -> Option<Example> {
        let ReachedClash {
            clash,
            reach,
            prefix,
        } = reached;
        let SearchContext {
            grammar, automaton, ..
        } = self.context;
        let items = choice.items(grammar, &automaton.states[clash.state], clash.terminal);
        let mut builder = Builder::new(grammar, sentences, prefix);
        spine::from_items(&self.context, sentences, &prefix.states, &items)?.apply(&mut builder);
        Some(Example {
            choice,
            entry: prefix.entry,
            is_reached: reach.moves == AllowedMoves::Winning,
            derivation: builder.finish(1, lookahead),
        })
    }
}

/// The goal of reaching any state in which the cause has a clash with this terminal and these
/// choices.
fn goal(cause: &Cause, clash: Clash) -> Goal {
    let alike = cause.clashes.iter().filter(|it| is_like(it, &clash));
    Goal::new(alike.map(|it| it.state).collect(), clash.terminal)
}

fn is_like(one: &Clash, other: &Clash) -> bool {
    one.terminal == other.terminal && one.choices() == other.choices()
}
