//! Orders the patterns that match the same text, and reports ties and patterns that can never win.
//!
//! An earlier tier wins. Within a tier a literal beats a regex, and after that a contextual pattern
//! beats an ordinary one. Within one tier:
//!
//! ```text
//! Patterns                          Text   The state's matches afterwards
//! "if", r"[a-z]+"                   if     "if"
//! #[contextual] "if", r"[a-z]+"     if     "if", then r"[a-z]+" if the parser refuses it
//! r"[a-z]+", r"[a-f0-9]+"           a      a tie, which is an error
//! ```

use indexmap::IndexMap;

use super::contextual_ties::ContextualTie;
use super::dfa::DfaState;
use super::nfa::Nfa;
use super::samples::ShortestPaths;
use super::{Lexer, PatternId};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::program::{Pattern, PatternText};

/// The best result that a pattern has had in any state.
#[derive(Clone, Copy)]
enum PatternStatus {
    NeverMatches,
    Loses { to: PatternId },
    Wins,
}

/// Sorts each state's matches, and cuts them off after the first that is not contextual, since the
/// scanner never tries a later one.
pub(super) fn rank(lexer: &mut Lexer, nfa: &Nfa, diagnostics: &mut Diagnostics) {
    let patterns = &lexer.patterns;
    let mut statuses = IdVec::filled(PatternStatus::NeverMatches, patterns.len());
    let mut ties: IndexMap<[PatternId; 2], DfaState> = IndexMap::new();
    for state in lexer.dfa.states.ids() {
        let matches = &mut lexer.dfa.states[state].matches;
        matches.stable_sort_by_key(|&id| (sort_key(&patterns[id]), id));
        let first_ordinary = matches.iter().position(|&id| !patterns[id].contextual);
        let tried = first_ordinary.map_or(matches.len(), |index| index + 1);
        let mut competitor = None;
        for (index, &id) in matches.iter().enumerate() {
            let tied = competitor
                .filter(|&competitor| sort_key(&patterns[competitor]) == sort_key(&patterns[id]));
            // The parser may refuse any contextual pattern, so a contextual one can tie with each
            // pattern before it.
            let competitors = if patterns[id].contextual {
                &matches[..index]
            } else {
                tied.as_slice()
            };
            for &competitor in competitors {
                let (one, other) = (&patterns[competitor], &patterns[id]);
                if sort_key(one) == sort_key(other) && !have_same_effect(one, other) {
                    ties.entry([competitor, id]).or_insert(state);
                }
            }
            if index < tried || tied.is_some() {
                statuses[id] = PatternStatus::Wins;
                competitor = tied.or(Some(id));
            } else if let PatternStatus::NeverMatches = statuses[id] {
                statuses[id] = PatternStatus::Loses {
                    to: matches[tried - 1],
                };
            }
        }
        matches.truncate(tried);
    }

    if !ties.is_empty() {
        let paths = ShortestPaths::new(&lexer.dfa);
        for (pair, state) in ties {
            let [one, other] = pair.map(|id| &patterns[id]);
            let error = tie([one, other], &paths.text(state));
            match one.terminal.zip(other.terminal).filter(|_| one.contextual) {
                Some(both) => lexer
                    .contextual_ties
                    .push(ContextualTie(both.into(), error)),
                None => diagnostics.push(error),
            }
        }
    }
    for (id, pattern) in patterns.enumerate().filter(|(_, it)| it.terminal.is_some()) {
        match statuses[id] {
            PatternStatus::NeverMatches if !nfa.broken.contains(id) => diagnostics.push(
                Diagnostic::warning("this token matches no text, or only the empty one")
                    .at(pattern.span)
                    .note(
                        "a token is at least one character long, so the lexer never gives this one",
                    ),
            ),
            PatternStatus::Loses { to } if !pattern.may_lose => {
                diagnostics.push(shadowed(pattern, &patterns[to]))
            }
            _ => {}
        }
    }
}

/// Smaller is better. A contextual pattern goes before an otherwise equal one, or it would never be
/// tried.
fn sort_key(pattern: &Pattern) -> (usize, bool, bool) {
    let is_regex = matches!(pattern.text, PatternText::Regex(_));
    (pattern.tier, is_regex, !pattern.contextual)
}

fn have_same_effect(one: &Pattern, other: &Pattern) -> bool {
    let has_hook = one.hook.is_some() || other.hook.is_some();
    (one.terminal, one.switch) == (other.terminal, other.switch) && !has_hook
}

fn tie(mut pair: [&Pattern; 2], text: &str) -> Diagnostic {
    pair.stable_sort_by_key(|it| it.span.start);
    let [first, second] = pair;
    Diagnostic::error(format!(
        "two tokens both match {text:?}, and neither comes first"
    ))
    .label(second.span, "and this one")
    .label(first.span, "this one")
    .help("put the one that should win in an earlier tier: `match { … } else { … }`")
}

fn shadowed(pattern: &Pattern, winner: &Pattern) -> Diagnostic {
    if winner.tier == Pattern::DEFAULT_SKIP_TIER {
        return Diagnostic::warning(
            "this token is never produced: white space is skipped by default",
        )
        .at(pattern.span)
        .help(r#"say in `match` what to skip instead, such as `r"[ \t]+" => {}`"#);
    }
    Diagnostic::warning("this token is never produced: another always wins its text")
        .at(pattern.span)
        .label(winner.span, "this one, for instance")
        .help("move it to an earlier tier of `match`")
}
