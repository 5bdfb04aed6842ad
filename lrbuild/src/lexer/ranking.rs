//! Chooses among patterns that match the same text, and reports where no choice can be made.

use indexmap::IndexMap;

use super::contextual_ties::ContextualTie;
use super::dfa::DfaState;
use super::nfa::Nfa;
use super::samples::Paths;
use super::{Lexer, PatternId};
use crate::collections::{IdVec, StableSort};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::program::{Pattern, PatternText};

#[derive(Clone, Copy)]
enum Fate {
    NeverMatches,
    Loses { to: PatternId },
    Wins,
}

/// Leaves in each state the contextual patterns that may be tried, and then the best other one.
pub(super) fn rank(lexer: &mut Lexer, nfa: &Nfa, diagnostics: &mut Diagnostics) {
    let patterns = &lexer.patterns;
    let mut fates = IdVec::filled(Fate::NeverMatches, patterns.len());
    let mut ties: IndexMap<[PatternId; 2], DfaState> = IndexMap::new();
    for state in lexer.dfa.states.ids() {
        let matches = &mut lexer.dfa.states[state].matches;
        matches.stable_sort_by_key(|&id| (order(&patterns[id]), id));
        let sure = matches.iter().position(|&id| !patterns[id].contextual);
        let tried = sure.map_or(matches.len(), |index| index + 1);
        let mut rival = None;
        for (index, &id) in matches.iter().enumerate() {
            let tied = rival.filter(|&rival| order(&patterns[rival]) == order(&patterns[id]));
            // The parser may refuse any contextual rival, so each of those counts.
            let rivals = if patterns[id].contextual {
                &matches[..index]
            } else {
                tied.as_slice()
            };
            for &rival in rivals {
                let (one, other) = (&patterns[rival], &patterns[id]);
                if order(one) == order(other) && !do_the_same(one, other) {
                    ties.entry([rival, id]).or_insert(state);
                }
            }
            if index < tried || tied.is_some() {
                fates[id] = Fate::Wins;
                rival = tied.or(Some(id));
            } else if let Fate::NeverMatches = fates[id] {
                fates[id] = Fate::Loses {
                    to: matches[tried - 1],
                };
            }
        }
        matches.truncate(tried);
    }

    if !ties.is_empty() {
        let paths = Paths::new(&lexer.dfa);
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
        match fates[id] {
            Fate::NeverMatches if !nfa.broken.contains(id) => diagnostics.push(
                Diagnostic::warning("this token matches no text, or only the empty one")
                    .at(pattern.span)
                    .note(
                        "a token is at least one character long, so the lexer never gives this one",
                    ),
            ),
            Fate::Loses { to } if !pattern.may_lose => {
                diagnostics.push(shadowed(pattern, &patterns[to]))
            }
            _ => {}
        }
    }
}

/// Smaller is better. A contextual pattern goes before its like, or it would never be tried.
fn order(pattern: &Pattern) -> (usize, bool, bool) {
    let is_regex = matches!(pattern.text, PatternText::Regex(_));
    (pattern.tier, is_regex, !pattern.contextual)
}

fn do_the_same(one: &Pattern, other: &Pattern) -> bool {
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
