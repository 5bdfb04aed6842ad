//! Rejects `!` and `#[early]` in a grammar that forks. Both need the parser to be in one known
//! state at each token, and within a fork it is in several.

use crate::automaton::{Automaton, Move};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Timing};

pub(super) fn check(grammar: &Grammar, automaton: &Automaton) -> Option<Diagnostic> {
    let mut moves = automaton
        .states
        .iter()
        .flat_map(|it| &it.forks)
        .flat_map(|it| &it.1);
    let forked = moves.find_map(|it| match *it {
        Move::Reduce(production) => Some(grammar.productions[production].span),
        _ => None,
    })?;
    let early = grammar
        .productions
        .iter()
        .find(|it| it.timing == Timing::Early);
    let (feature, span, reason, help) = match (grammar.error, early) {
        (Some(error), _) => (
            "`!`",
            grammar.terminals[error].span,
            "`!` resumes from one stack, and within a fork there are several",
            "use `repair`, which gets past errors in forks too",
        ),
        (None, Some(early)) => (
            "`#[early]`",
            early.span,
            "a fork reads tokens ahead, before any action runs",
            "settle the conflict by precedence, or by rewriting the rules",
        ),
        (None, None) => return None,
    };
    let error = Diagnostic::error(format!("a grammar that forks cannot use {feature}"))
        .at(span)
        .label(forked, "the parser forks here");
    Some(error.note(reason).help(help))
}
