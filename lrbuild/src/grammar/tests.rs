use pretty_assertions::assert_eq;

use super::*;
use crate::diagnostic::Diagnostics;
use crate::testing::{grammar, rule, spell};

fn faults(text: &str) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    check(&grammar(text), &mut diagnostics);
    let lines = diagnostics.iter();
    lines
        .map(|it| format!("{:?}: {}", it.severity, it.message))
        .collect()
}

#[test]
fn first_and_follow_are_the_textbook_sets() {
    let grammar =
        grammar("E: T E1 ; E1: + T E1 | ; T: F T1 ; T1: * F T1 | ; F: ( E ) | id ; Unused: F id ;");
    let analysis = Analysis::new(&grammar);
    let nullable: Vec<_> = analysis.nullable.iter().collect();
    assert_eq!(nullable, [rule(&grammar, "E1"), rule(&grammar, "T1")]);
    let first = &analysis.first[rule(&grammar, "E")];
    assert_eq!(spell(&grammar, first.iter()), "( id");
    let follow = &analysis.follow(&grammar)[rule(&grammar, "F")];
    assert_eq!(spell(&grammar, follow.iter()), "$ + * )");
}

#[test]
fn shortest_sentences_avoid_the_error_terminal() {
    let grammar = grammar("S: error | A A | a a a a a ; A: A a | a b ;");
    let cost = Shortest::new(&grammar).cost(Symbol::Rule(rule(&grammar, "S")));
    assert_eq!(cost, 4);
}

#[test]
fn only_the_causes_of_deriving_nothing_are_blamed() {
    assert_eq!(
        faults("S: S a | A | L ; A: a B ; B: b A ; L: L x C ; C: C c ; U: U u ;"),
        [
            "Error: rule `A` derives nothing: no finite input matches it",
            "Error: rule `L` derives nothing: no finite input matches it",
            "Error: rule `C` derives nothing: no finite input matches it",
            "Warning: rule `U` derives nothing: no finite input matches it",
        ]
    );
}

#[test]
fn a_cycle_is_named_by_its_path() {
    assert_eq!(
        faults("S: A | L ; A: N B N | a ; B: A ; N: | n ; L: L N | l ;"),
        [
            "Error: rule `A` derives itself: cycle A → B → A",
            "Error: rule `L` derives itself: cycle L → L",
        ]
    );
}

#[test]
fn a_long_cycle_needs_no_call_stack() {
    let chain = (0..20_000).map(|index| format!("R{index}: R{} ; ", index + 1));
    assert_eq!(
        faults(&(chain.collect::<String>() + "R20000: R0 | a ;")),
        ["Error: rule `R0` derives itself: cycle R0 → R1 → R2 → R3 → R4 → R5 → … → R0"]
    );
}
