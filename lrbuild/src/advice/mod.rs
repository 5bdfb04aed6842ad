//! Fixes for conflicts, each tried before it is offered.
//!
//! A candidate is a set of text edits. [`trial`] applies it to a copy of the grammar, builds the
//! automaton again, and compares. What survives is a [`Fix`]. If the new parser rejects a sentence that
//! one of the old choices led to, the fix says so.
//!
//! For `Item = Prefix? NAME | NAME ":"` the first candidate is `#[inline]`, and it survives. For
//! `"if" S | "if" S "else" S` it is a precedence. No candidate is made unless there is a conflict.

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

/// All trials together may build so many states. One is always allowed.
const BUDGET: usize = 30_000;
/// So many fixes that lose sentences are offered, if none loses nothing.
const MAX_LOSSY: usize = 2;

/// Reads a grammar as the original was read. None if it is wrong.
pub(crate) type Reader<'a> = &'a dyn Fn(&Source) -> Option<Grammar>;

pub(crate) struct Adviser<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    read: Reader<'a>,
    /// The states built so far.
    work: Cell<usize>,
}

type Maker<'a> = fn(&Adviser<'a>, &Cause) -> Vec<Candidate>;

struct Candidate {
    title: String,
    edits: Vec<Edit>,
    promise: Promise,
}

/// What a candidate claims to do at the conflicts of its cause.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Promise {
    Shifts,
    /// It shifts or reduces, by the ranks of the operators.
    Ranks,
    Forks,
    /// It inlines rules, and so has no choice to make.
    Postpones,
    PostponesAndRanks,
    /// The first terminal is read as the second wherever the parser does not accept it.
    FallsBack(TerminalId, TerminalId),
}

impl<'a> Adviser<'a> {
    pub fn new(
        source: &'a Source,
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        read: Reader<'a>,
    ) -> Self {
        Self {
            source,
            grammar,
            automaton,
            read,
            work: Cell::new(0),
        }
    }

    /// The first fix that loses nothing, or else a few that do.
    pub fn fixes(&self, cause: &Cause, explanation: &Explanation) -> Vec<Fix> {
        let makers: &[Maker<'a>] = match explanation.verdict {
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
        for make in makers {
            let mut candidates = make(self, cause).into_iter();
            match candidates.find_map(|it| self.try_out(it, cause, explanation)) {
                Some(fix) if fix.loses.is_none() => return vec![fix],
                fix => lossy.extend(fix),
            }
        }
        lossy.truncate(MAX_LOSSY);
        lossy
    }

    /// Marks the alternative that goes on, if that is one, or else those that end.
    fn forks(&self, cause: &Cause) -> Vec<Candidate> {
        let place = |choice: Choice| self.grammar.productions[choice.production()].span.start;
        let sides = [0, 1].into_iter().filter(|_| !self.grammar.is_yacc).map(|side| {
            let places = cause.clashes.iter().map(|it| place(it.choices()[side]));
            Candidate {
                title: "mark it `#[fork]`, so that the parser follows both readings until the input decides".to_owned(),
                edits: insertions(places, "#[fork] "),
                promise: Promise::Forks,
            }
        });
        sides.collect()
    }

    /// The white space before the line in which `offset` lies, and whether only that is before it.
    fn margin(&self, offset: usize) -> (&'a str, bool) {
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

/// One at each place, however often that is given.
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
