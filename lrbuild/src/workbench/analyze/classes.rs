//! Decides which classes a grammar is in: LL(1), LR(0), SLR(1), LALR(1), LR(1), simple precedence
//! and operator precedence.
//!
//! Each test builds the method's table, and reports its first conflict. Only the rules count:
//! `E → E + E | n` is in no LR class, even if a declared precedence settles its conflict.

use crate::Algorithm;
use crate::automaton::{self, Automaton, Conflict};
use crate::grammar::{Grammar, Symbol};
use crate::workbench::precedence::{MAX_SYMBOLS, Method, Refusal, Relations};
use crate::workbench::{ll1, notation};

pub(crate) struct GrammarClass {
    /// The class's name in JSON.
    pub key: &'static str,
    pub title: &'static str,
    pub verdict: Verdict,
    /// The number of states in an LR class's automaton, unless building it exceeded a limit.
    pub states: Option<usize>,
}

pub(crate) enum Verdict {
    Member,
    /// Holds a description of the conflict that excludes the grammar.
    Outside(String),
    /// Holds the message of the limit that was exceeded.
    Undecided(String),
}

pub(crate) fn classes(grammar: &Grammar) -> Vec<GrammarClass> {
    let mut bare = grammar.clone();
    bare.terminals.iter_mut().for_each(|it| it.level = None);
    let class = |key, title, (verdict, states)| GrammarClass {
        key,
        title,
        verdict,
        states,
    };
    let predictive = verdict(
        ll1::Table::new(grammar)
            .clash()
            .map(|it| it.describe(grammar)),
    );
    let (simple, operator) = (
        precedence(grammar, Method::Simple),
        precedence(grammar, Method::Operator),
    );
    vec![
        class("ll1", "LL(1)", (predictive, None)),
        class("lr0", "LR(0)", lr(&bare, Algorithm::Lr0)),
        class("slr", "SLR(1)", lr(&bare, Algorithm::Slr)),
        class("lalr", "LALR(1)", lr(&bare, Algorithm::Lalr)),
        class("lr1", "LR(1)", lr(&bare, Algorithm::Lr1)),
        class("simple_precedence", Method::Simple.title(), (simple, None)),
        class(
            "operator_precedence",
            Method::Operator.title(),
            (operator, None),
        ),
    ]
}

fn verdict(clash: Option<String>) -> Verdict {
    clash.map_or(Verdict::Member, Verdict::Outside)
}

fn lr(grammar: &Grammar, algorithm: Algorithm) -> (Verdict, Option<usize>) {
    match automaton::build(grammar, algorithm) {
        Ok(automaton) => {
            let clash = automaton.conflicts.first();
            let clash = clash.map(|conflict| describe(grammar, &automaton, conflict));
            (verdict(clash), Some(automaton.states.len()))
        }
        // IELR(1) is smaller, and has a conflict exactly when canonical LR(1) has one.
        Err(_) if algorithm == Algorithm::Lr1 => (lr(grammar, Algorithm::Ielr).0, None),
        Err(limit) => (Verdict::Undecided(limit.message), None),
    }
}

fn describe(grammar: &Grammar, automaton: &Automaton, conflict: &Conflict) -> String {
    let terminal = Symbol::Terminal(conflict.terminal);
    let mut items = automaton.states[conflict.state].items(grammar);
    let shift = items.find(|item| item.next(grammar) == Some(terminal));
    let shift = shift.map(|item| format!("shift in {}", notation::item(grammar, item)));
    let reductions = conflict.reductions.iter();
    let reductions = reductions.map(|&it| format!("reduce {}", notation::production(grammar, it)));
    let moves: Vec<_> = shift.into_iter().chain(reductions).take(2).collect();
    let (state, terminal) = (conflict.state.0, grammar.name(terminal));
    format!("in state {state} on {terminal}: {}", moves.join(", or "))
}

fn precedence(grammar: &Grammar, method: Method) -> Verdict {
    match Relations::for_parsing(grammar, method) {
        Ok(_) => Verdict::Member,
        Err(Refusal::Outside(reason, _)) => Verdict::Outside(reason),
        Err(Refusal::TooLarge) => {
            Verdict::Undecided(format!("the grammar has more than {MAX_SYMBOLS} symbols"))
        }
    }
}
