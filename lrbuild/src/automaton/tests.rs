use pretty_assertions::assert_eq;

use super::*;
use crate::Algorithm::{Ielr, Lalr, Lr0, Lr1, Slr};
use crate::interpret::parse;
use crate::testing::{grammar, random_grammars, random_inputs, terminals};

const ETF: &str = "E: E + T | T ; T: T * F | F ; F: ( E ) | id ;";
const LVALUE: &str = "S: L = R | R ; L: * R | id ; R: L ;";
const LR1_NOT_LALR: &str = "S: a A d | b B d | a B e | b A e ; A: c ; B: c ;";
const CHANGES_LANGUAGE: &str = "%left a ; S: a A a | b A b ; A: a | a a ;";
const DANGLING_ELSE: &str = "S: i S e S | i S | a ;";

/// States, shift/reduce and reduce/reduce conflicts.
fn facts(text: &str, algorithm: Algorithm) -> (usize, usize, usize) {
    let automaton = build(&grammar(text), algorithm).unwrap();
    let counts = automaton.counts();
    (
        automaton.states.len(),
        counts.shift_reduce,
        counts.reduce_reduce,
    )
}

#[test]
fn textbook_grammars_have_their_known_counts() {
    let operators = "%left + ; %left * ; E: E + E | E * E | ( E ) | id ;";
    for (text, lalr, lr1) in [
        (operators, (10, 0, 0), (18, 0, 0)),
        (DANGLING_ELSE, (7, 1, 0), (12, 1, 0)),
        (ETF, (12, 0, 0), (22, 0, 0)),
        (CHANGES_LANGUAGE, (10, 0, 0), (12, 0, 0)),
        (LR1_NOT_LALR, (13, 0, 2), (14, 0, 0)),
        (LVALUE, (10, 0, 0), (14, 0, 0)),
        ("S: C C ; C: c C | d ;", (7, 0, 0), (10, 0, 0)),
    ] {
        assert_eq!((facts(text, Lalr), facts(text, Lr1)), (lalr, lr1), "{text}");
    }
}

#[test]
fn the_weaker_algorithms_have_more_conflicts() {
    assert_eq!(facts(ETF, Lr0), (12, 2, 0));
    assert_eq!(facts(ETF, Slr), (12, 0, 0));
    assert_eq!(facts(LVALUE, Slr), (10, 1, 0));
}

#[test]
fn states_are_numbered_as_in_the_textbooks() {
    let grammar = grammar(ETF);
    let automaton = build(&grammar, Slr).unwrap();
    let symbols = automaton.states.iter().filter_map(|state| state.symbol);
    let names: Vec<_> = symbols.map(|symbol| grammar.name(symbol)).collect();
    assert_eq!(names.join(" "), "E T F ( id + * E T F )");
}

#[test]
fn accepting_counts_as_a_shift() {
    assert_eq!(facts("S: A b | a ; A: S ;", Lr0), (5, 1, 0));
}

#[test]
fn a_tie_without_associativity_stays_a_conflict() {
    assert_eq!(facts("%precedence + ; E: E + E | n ;", Lalr), (5, 1, 0));
}

#[test]
fn a_winning_reduction_spares_later_ones_the_comparison() {
    let rules = "S: A t | B t | x t t ; A: x %prec hi ; B: x %prec lo ;";
    let levels = |order: [&str; 3]| format!("%left {} ; {rules}", order.join(" ; %left "));
    assert_eq!(facts(&levels(["lo", "t", "hi"]), Lalr), (9, 0, 1));
    assert_eq!(facts(&levels(["hi", "t", "lo"]), Lalr), (9, 0, 0));
}

#[test]
fn ielr_splits_only_what_it_must() {
    assert_eq!(facts(LR1_NOT_LALR, Ielr), (14, 0, 0));
    assert_eq!(facts(CHANGES_LANGUAGE, Ielr), (11, 0, 0));
    assert_eq!(facts(DANGLING_ELSE, Ielr), (7, 1, 0));
    let grammar = grammar(CHANGES_LANGUAGE);
    let input = terminals(&grammar, "b a a b");
    let accepts = |it| parse(&grammar, &build(&grammar, it).unwrap(), 0, &input).is_ok();
    assert_eq!([Lalr, Ielr, Lr1].map(accepts), [false, true, true]);
}

/// Walks both automata together: wherever canonical LR(1) has a move, IELR must have the same.
fn assert_same_moves(text: &str, grammar: &Grammar, ielr: &Automaton, lr1: &Automaton) {
    let mut pairs: Vec<_> = lr1.starts.iter().map(|&it| (it, it)).collect();
    let mut seen = std::collections::BTreeSet::new();
    while let Some((merged, exact)) = pairs.pop() {
        if !seen.insert((merged, exact)) {
            continue;
        }
        let (merged, exact) = (&ielr.states[merged], &lr1.states[exact]);
        for terminal in grammar.terminals.ids() {
            match (merged.on(terminal), exact.on(terminal)) {
                (Move::Shift(merged), Move::Shift(exact)) => pairs.push((merged, exact)),
                (Move::Reduce(_), Move::Error) if !exact.forbidden.contains(&terminal) => {}
                (merged, exact) => assert_eq!(merged, exact, "{text}"),
            }
        }
        pairs.extend(
            merged
                .gotos
                .iter()
                .zip(&exact.gotos)
                .map(|(a, b)| (a.1, b.1)),
        );
    }
}

#[test]
fn ielr_behaves_as_canonical_lr1_on_random_grammars() {
    let mut split = 0;
    for (text, grammar) in random_grammars(0..2000) {
        let [lr0, ielr, lr1] = [Lr0, Ielr, Lr1].map(|it| build(&grammar, it).unwrap());
        assert_same_moves(&text, &grammar, &ielr, &lr1);
        assert_eq!(
            ielr.conflicts.is_empty(),
            lr1.conflicts.is_empty(),
            "{text}"
        );
        split += usize::from(ielr.states.len() > lr0.states.len());
        let entry = grammar.entries.len() - 1;
        for input in random_inputs(&grammar, entry, 4) {
            let [merged, exact] = [&ielr, &lr1].map(|it| parse(&grammar, it, entry, &input));
            assert_eq!(merged, exact, "{input:?}\n{text}");
        }
    }
    assert!(split > 150, "only {split} grammars had a state split");
}

#[test]
fn canonical_lr1_stops_at_its_limit() {
    // Each subset of the `t`s is the lookahead of some state.
    let rules =
        (0..17).map(|it| format!("R{it}: a R{0} | b R{0} N{it} ; N{it}: | t{it} ; ", it + 1));
    let grammar = grammar(&(rules.collect::<String>() + "R17: c ;"));
    assert!(
        build(&grammar, Lr1)
            .unwrap_err()
            .message
            .ends_with("use IELR instead")
    );
    assert!(build(&grammar, Ielr).unwrap().states.len() < 200);
}
