//! Finds fixes for conflicts, and tests each one before it is offered.
//!
//! A *candidate* is a set of text edits, and the verdict on a cause determines which candidates are
//! made. [`trial`] applies a candidate to a copy of the grammar, rebuilds the automaton, and
//! compares it with the old one. A candidate that passes becomes a [`Fix`]. If the new parser
//! rejects a sentence that one of the conflicting moves allowed, the fix names that sentence.
//!
//! ```text
//! grammar                                              fix
//! Item = Prefix "n" | "n" ":";  Prefix = ε | "p"       #[inline] on Prefix
//! S = "if" S | "if" S "else" S | "x"                   precedence { right "if" "else"; }
//! ```
//!
//! None of this runs for a grammar without conflicts.

mod contextual;
mod inlining;
mod precedence;
mod ranking;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod trial;
mod witness;

use std::cell::Cell;

use crate::automaton::Automaton;
use crate::conflict::{Cause, Choice, Explanation, Verdict};
use crate::diagnostic::{Edit, Fix, Source, Span};
use crate::grammar::{Grammar, TerminalId};

/// Limits the states that all trials together may build. The first trial is always allowed.
const MAX_TRIAL_STATES: usize = 30_000;
/// How many fixes that lose sentences are offered, if there is no fix that loses none.
const MAX_LOSSY_FIXES: usize = 2;

/// Reads an edited grammar in the same way as the original. Returns `None` if it has errors.
pub(crate) type GrammarReader<'a> = &'a dyn Fn(&Source) -> Option<Grammar>;

pub(crate) struct Adviser<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    read: GrammarReader<'a>,
    /// The number of states that trials have built so far.
    work: Cell<usize>,
}

type Strategy<'a> = fn(&Adviser<'a>, &Cause) -> Vec<Candidate>;

struct Candidate {
    title: String,
    edits: Vec<Edit>,
    effect: Effect,
}

/// What a candidate is meant to do to the conflicts of its cause. The trial checks that it does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Shifts,
    /// The parser shifts or reduces, according to the precedence of the operators.
    Ranks,
    Forks,
    /// Rules are inlined, so the parser no longer has to choose at this point.
    Inlines,
    InlinesAndRanks,
    /// The first terminal is read as the second wherever the parser does not accept it.
    FallsBack(TerminalId, TerminalId),
}

impl<'a> Adviser<'a> {
    pub fn new(
        source: &'a Source,
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        read: GrammarReader<'a>,
    ) -> Self {
        Self {
            source,
            grammar,
            automaton,
            read,
            work: Cell::new(0),
        }
    }

    /// Returns the first fix that loses no sentence, or else a few fixes that do lose some.
    pub fn fixes(&self, cause: &Cause, explanation: &Explanation) -> Vec<Fix> {
        let strategies: &[Strategy<'a>] = match explanation.verdict {
            Verdict::Algorithm => &[],
            // A fork would only hide an ambiguity.
            Verdict::Ambiguous => &[
                Self::rankings,
                Self::inlined_operators,
                Self::preferred_shifts,
            ],
            Verdict::Undecided if cause.is_operators => {
                &[Self::rankings, Self::inlinings, Self::preferred_shifts]
            }
            Verdict::Undecided | Verdict::Lookahead(_) => &[
                Self::inlinings,
                Self::forks,
                Self::contextual_tokens,
                Self::rankings,
                Self::preferred_shifts,
            ],
        };
        let mut lossy = Vec::new();
        for strategy in strategies {
            let mut candidates = strategy(self, cause).into_iter();
            match candidates.find_map(|it| self.run_trial(it, cause, explanation)) {
                Some(fix) if fix.loses.is_none() => return vec![fix],
                fix => lossy.extend(fix),
            }
        }
        lossy.truncate(MAX_LOSSY_FIXES);
        lossy
    }

    /// Proposes `#[fork]`, first on the alternatives that win the clashes and then on those that
    /// lose.
    fn forks(&self, cause: &Cause) -> Vec<Candidate> {
        let place = |choice: Choice| self.grammar.productions[choice.production()].span.start;
        let sides = [0, 1].into_iter().filter(|_| !self.grammar.is_yacc).map(|side| {
            let places = cause.clashes.iter().map(|it| place(it.choices()[side]));
            Candidate {
                title: "mark it `#[fork]`, so that the parser follows both readings until the input decides".to_owned(),
                edits: insertions(places, "#[fork] "),
                effect: Effect::Forks,
            }
        });
        sides.collect()
    }

    /// Returns the indentation of the line that holds `offset`, and whether only white space
    /// precedes `offset` on that line.
    fn indentation(&self, offset: usize) -> (&'a str, bool) {
        let line = self.source.text[..offset]
            .rsplit('\n')
            .next()
            .unwrap_or_default();
        (
            &line[..line.len() - line.trim_start().len()],
            line.trim().is_empty(),
        )
    }
}

/// Inserts `text` once at each distinct offset.
fn insertions(places: impl Iterator<Item = usize>, text: &str) -> Vec<Edit> {
    let places = indexmap::IndexSet::<_>::from_iter(places);
    places.into_iter().map(|at| insertion(at, text)).collect()
}

fn insertion(at: usize, text: impl Into<String>) -> Edit {
    Edit {
        span: Span::new(at, at),
        text: text.into(),
    }
}
