//! Explains why an `#[early]` action cannot run before the next token is read.

use std::collections::HashSet;

use crate::automaton::{Automaton, Early, Obstacle, ObstacleReason};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId, Timing};

/// Returns one error for each alternative, however many productions it was lowered to.
pub(super) fn check(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut obstacles = Early::new(grammar, automaton).obstacles;
    let mut reported = HashSet::new();
    obstacles.retain(|it| reported.insert(grammar.productions[it.marked].span));
    let explained = obstacles.iter().map(|it| explain(grammar, automaton, it));
    explained.collect()
}

fn explain(grammar: &Grammar, automaton: &Automaton, obstacle: &Obstacle) -> Diagnostic {
    let [marked, production] =
        [obstacle.marked, obstacle.production].map(|it| &grammar.productions[it]);
    let (name, text) = (
        &grammar.rules[marked.rule].name,
        grammar.describe(obstacle.production),
    );
    let error = |reason: &str| {
        let message = format!("this alternative of `{name}` cannot be `#[early]`: {reason}");
        Diagnostic::error(message).at(marked.span)
    };
    let after_production = |error: Diagnostic| match production.span == marked.span {
        true => error,
        false => error.label(production.span, "this has to be reduced first"),
    };
    match (obstacle.reason, production.timing) {
        (ObstacleReason::Choice, _) => {
            let error = after_production(error("the parser needs the next token to choose"));
            choice(error, grammar, automaton, obstacle).help(
                "end the alternative with a token that settles the choice, or remove `#[early]`",
            )
        }
        (ObstacleReason::Recovery, _) => after_production(error("it can come straight after `!`"))
            .note("error recovery reads tokens until it finds one that can follow `!`")
            .help("put a token after `!`"),
        (ObstacleReason::Timing, Timing::Action(code)) => {
            error(&format!("the action of `{text}` has to run first"))
                .label(code, "this waits for the next token")
                .help(format!("mark `{text}` `#[early]` too"))
        }
        (ObstacleReason::Timing, _) => {
            after_production(error(&format!("`{text}` needs the next token's location")))
                .note("an alternative that matches nothing stands where the next token starts")
                .help("use `@R` there, and mark it `#[early]` too")
        }
    }
}

/// Adds a note that names a terminal on which the parser reduces, and one on which it does
/// something else.
fn choice(
    error: Diagnostic,
    grammar: &Grammar,
    automaton: &Automaton,
    obstacle: &Obstacle,
) -> Diagnostic {
    let state = &automaton.states[obstacle.state];
    let on = |terminal| match terminal {
        TerminalId::END => "at the end of input".to_owned(),
        _ if Some(terminal) == grammar.error => "on a syntax error".to_owned(),
        _ => format!("on `{}`", grammar.terminals[terminal].name),
    };
    let reduces = |wanted: &dyn Fn(ProductionId) -> bool| {
        let mut reductions = state.reductions.iter().filter(|it| wanted(it.production));
        reductions.find_map(|it| Some((it.lookahead.iter().next()?, it.production)))
    };
    let shifts = state.shifts.first().and_then(|&(terminal, _)| {
        let mut items = state.items(grammar);
        let item = items.find(|it| it.next(grammar) == Some(Symbol::Terminal(terminal)))?;
        Some((terminal, item.production))
    });
    let (terminal, other, other_move) = if let Some((terminal, other)) = shifts {
        let other_move = format!("shifts, for `{}`", grammar.describe(other));
        (terminal, Some(other), other_move)
    } else if let Some((terminal, other)) = reduces(&|it| it != obstacle.production) {
        let other_move = format!("reduces `{}`", grammar.describe(other));
        (terminal, Some(other), other_move)
    } else if let Some(&terminal) = state.forbidden.first() {
        (terminal, None, "fails, because of `nonassoc`".to_owned())
    } else {
        (TerminalId::END, None, "accepts the input".to_owned())
    };

    let (own, _) = reduces(&|it| it == obstacle.production).expect("the state reduces it");
    let error = error.note(format!(
        "{} it reduces `{}`\n{} it {other_move}",
        on(own),
        grammar.describe(obstacle.production),
        on(terminal),
    ));
    let span = other.map(|it| grammar.productions[it].span);
    match span.filter(|&span| error.labels.iter().all(|it| it.span != span)) {
        Some(span) => error.label(span, format!("the other choice, {}", on(terminal))),
        None => error,
    }
}
