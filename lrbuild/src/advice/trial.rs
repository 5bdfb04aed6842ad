//! Tests a candidate: applies it to a copy of the grammar, and compares the new automaton with the
//! old one.
//!
//! The candidate passes if the conflicts of its cause are gone, there are fewer conflicts in all,
//! none of them is new, the parser has no other error, and unrelated moves are unchanged. For
//! example, a level for `"else"` that settles the dangling `else` fails if it also turns some other
//! cell from a shift into a reduction.
//!
//! The two grammars number their symbols and productions differently. So terminals are compared by
//! name, and productions by their offset in the original text.

use std::collections::{HashMap, HashSet};

use super::witness::WitnessSearch;
use super::{Adviser, Candidate, Effect, MAX_TRIAL_STATES};
use crate::automaton::{self, Automaton, Conflict, Move, State, StateId};
use crate::collections::{IdVec, StableSort};
use crate::conflict::{self, Cause, Explanation, Wording};
use crate::diagnostic::{Edit, Fix, Source, original_offset};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// A grammar with a candidate's edits applied, and its automaton.
pub(super) struct EditedGrammar {
    pub source: Source,
    pub grammar: Grammar,
    pub automaton: Automaton,
}

/// Identifies a reduction on a terminal in both grammars: the terminal's name, and the offset of
/// the alternative in the original text.
type Site<'a> = (&'a str, usize);

fn sites<'a>(
    grammar: &'a Grammar,
    conflict: &'a Conflict,
    edits: &'a [Edit],
) -> impl Iterator<Item = Site<'a>> {
    conflict
        .reductions
        .iter()
        .map(|&it| site(grammar, conflict.terminal, it, edits))
}

fn site<'a>(
    grammar: &'a Grammar,
    terminal: TerminalId,
    production: ProductionId,
    edits: &[Edit],
) -> Site<'a> {
    (
        &grammar.terminals[terminal].name,
        original_offset(edits, grammar.productions[production].span.start),
    )
}

impl Adviser<'_> {
    /// Returns `None` if the edited grammar has errors, or if [`MAX_TRIAL_STATES`] is used up.
    pub(super) fn rebuild(&self, edits: &[Edit]) -> Option<EditedGrammar> {
        if self
            .work
            .replace(self.work.get() + self.automaton.states.len())
            > MAX_TRIAL_STATES
        {
            return None;
        }
        let source = self.source.edited(edits)?;
        let grammar = (self.read)(&source)?;
        let automaton = automaton::build(&grammar, self.automaton.algorithm).ok()?;
        Some(EditedGrammar {
            source,
            grammar,
            automaton,
        })
    }

    /// Returns the productions of `new` that have a conflict on a terminal on which they had none
    /// before.
    pub(super) fn new_conflicts(&self, new: &EditedGrammar, edits: &[Edit]) -> Vec<ProductionId> {
        let old = self
            .automaton
            .conflicts
            .iter()
            .flat_map(|it| sites(self.grammar, it, &[]));
        let old = HashSet::<_>::from_iter(old);
        let all = new
            .automaton
            .conflicts
            .iter()
            .flat_map(|it| it.reductions.iter().zip(sites(&new.grammar, it, edits)));
        all.filter(|it| !old.contains(&it.1))
            .map(|it| *it.0)
            .collect()
    }

    pub(super) fn run_trial(
        &self,
        candidate: Candidate,
        cause: &Cause,
        explanation: &Explanation,
    ) -> Option<Fix> {
        let Candidate {
            title,
            mut edits,
            effect,
        } = candidate;
        edits.stable_sort_by_key(|it| it.span);
        let new = &self.rebuild(&edits)?;
        let total = |it: &Automaton| it.counts().shift_reduce + it.counts().reduce_reduce;
        let own = HashSet::<_>::from_iter(
            cause
                .clashes
                .iter()
                .map(|it| site(self.grammar, it.terminal, it.loser, &[])),
        );
        let settled = match effect {
            Effect::Shifts | Effect::Ranks | Effect::Forks => {
                self.compare_states(new, cause, effect)?
            }
            _ => {
                let mut remaining = new
                    .automaton
                    .conflicts
                    .iter()
                    .flat_map(|it| sites(&new.grammar, it, &edits));
                let holds = !remaining.any(|it| own.contains(&it))
                    && self.keeps_decisions(new, &edits, effect);
                let cells = cause.clashes.iter().map(|it| (it.state, it.terminal));
                holds.then(|| cells.collect())?
            }
        };
        if total(&new.automaton) >= total(self.automaton)
            || !self.new_conflicts(new, &edits).is_empty()
            || conflict::is_refused(&new.grammar, &new.automaton)
        {
            return None;
        }
        let fallback = match effect {
            Effect::FallsBack(keyword, name) => Some((keyword, name)),
            _ => None,
        };
        let examples = explanation
            .examples
            .iter()
            .map(|it| (it.entry, it.derivation.input().concat()));
        let witnesses = WitnessSearch::new(self.grammar, self.automaton, settled);
        let lost = witnesses.lost(examples, new, &self.terminals_in(&new.grammar), fallback);
        let loses = lost.map(|it| Wording::new(self.grammar).tokens(&it));
        Some(Fix {
            title,
            edits,
            loses,
        })
    }

    fn terminals_in(&self, new: &Grammar) -> IdVec<TerminalId, Option<TerminalId>> {
        let ids =
            HashMap::<_, _>::from_iter(new.terminals.enumerate().map(|(id, it)| (&it.name, id)));
        self.grammar
            .terminals
            .iter()
            .map(|it| ids.get(&it.name).copied())
            .collect()
    }

    /// Whether precedence makes only the decisions that it made before, apart from those that the
    /// candidate is meant to add. This is the check for a candidate that changes the productions.
    fn keeps_decisions(&self, new: &EditedGrammar, edits: &[Edit], effect: Effect) -> bool {
        // An operator's precedence applies to all of its conflicts, also to those of other causes.
        let conflicts = self.automaton.conflicts.iter();
        let undecided =
            HashSet::<_>::from_iter(conflicts.flat_map(|it| sites(self.grammar, it, &[])));
        let old = self.automaton.decisions.iter().map(|it| {
            (
                site(self.grammar, it.terminal, it.production, &[]),
                it.winner,
            )
        });
        let old = HashSet::<_>::from_iter(old);
        new.automaton.decisions.iter().all(|it| {
            let site = site(&new.grammar, it.terminal, it.production, edits);
            old.contains(&(site, it.winner))
                || effect == Effect::InlinesAndRanks && undecided.contains(&site)
        })
    }

    /// Walks both automata in step. This is the check for a candidate that keeps the productions.
    ///
    /// Returns the old cells whose conflicts are now settled. Returns `None` if a conflict of the
    /// cause remains, or if a move has changed that should not have.
    fn compare_states(
        &self,
        new: &EditedGrammar,
        cause: &Cause,
        effect: Effect,
    ) -> Option<Vec<(StateId, TerminalId)>> {
        let (old, terminals) = (self.automaton, self.terminals_in(&new.grammar));
        if new.grammar.productions.len() != self.grammar.productions.len() {
            return None;
        }
        let cells = |it: &Automaton| {
            HashSet::<_>::from_iter(it.conflicts.iter().map(|it| (it.state, it.terminal)))
        };
        let (before, after) = (cells(old), cells(&new.automaton));
        let own = HashSet::<_>::from_iter(cause.clashes.iter().map(|it| (it.state, it.terminal)));
        let mut pending = Vec::from_iter(
            old.starts
                .iter()
                .copied()
                .zip(new.automaton.starts.iter().copied()),
        );
        let (mut seen, mut settled) =
            (HashSet::<_>::from_iter(pending.iter().copied()), Vec::new());
        while let Some((id, new_id)) = pending.pop() {
            let (state, new_state) = (&old.states[id], &new.automaton.states[new_id]);
            for terminal in contested(state) {
                let renamed = terminals[terminal]?;
                let (cell, remains) = ((id, terminal), after.contains(&(new_id, renamed)));
                let is_same = match (state.on(terminal), new_state.on(renamed)) {
                    (Move::Shift(_), Move::Shift(_)) => true,
                    // A split state has fewer lookaheads.
                    (Move::Reduce(_), Move::Error) => !new_state.forbidden.contains(&renamed),
                    (one, other) => one == other,
                };
                // A new precedence applies to all of an operator's conflicts, also to those of
                // other causes.
                let is_settled = before.contains(&cell) && !remains;
                let may_differ = is_settled && effect == Effect::Ranks;
                if own.contains(&cell) && remains || !(is_same || may_differ) {
                    return None;
                }
                settled.extend(is_settled.then_some(cell));
            }
            let shifts = state.shifts.iter().chain(&state.overruled_shifts);
            let shifts = shifts.filter_map(|it| {
                Some((
                    it.1,
                    new_state.successor(Symbol::Terminal(terminals[it.0]?))?,
                ))
            });
            let gotos = state
                .gotos
                .iter()
                .filter_map(|it| Some((it.1, new_state.goto(it.0)?)));
            pending.extend(shifts.chain(gotos).filter(|&it| seen.insert(it)));
        }
        Some(settled)
    }
}

/// The terminals on which a state had several moves before precedence and the defaults chose.
fn contested(state: &State) -> impl Iterator<Item = TerminalId> {
    let overruled = state
        .reductions
        .iter()
        .flat_map(|it| it.overruled.iter().copied());
    overruled.chain(state.overruled_shifts.iter().map(|it| it.0))
}
