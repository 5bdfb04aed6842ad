use pretty_assertions::assert_eq;

use super::{Failure, Parser, left_recursion};
use crate::testing::{
    Earley, assert_derives, grammar, random_grammars, random_inputs, short_inputs, terminals,
};
use crate::workbench::notation;

#[test]
fn accepts_what_earley_does_and_fails_at_the_same_token() {
    let (mut accepted, mut rejected) = (0, 0);
    for (text, grammar) in random_grammars(0..500) {
        let entry = grammar.entries.len() - 1;
        if left_recursion(&grammar, entry).is_some() {
            continue;
        }
        let mut inputs = random_inputs(&grammar, entry, 10);
        inputs.retain(|it| it.len() <= 12);
        for input in inputs.into_iter().chain(short_inputs(&grammar, 2)) {
            let expected = Earley::recognise(&grammar, entry, &input);
            match Parser::new(&grammar, entry, &input).finish() {
                Ok(tree) => {
                    assert_eq!(expected, Ok(()), "{text}{input:?}");
                    assert_derives(&grammar, entry, &tree, &input);
                    accepted += 1;
                }
                Err(failure) => {
                    assert_eq!(
                        expected.map_err(Failure::Rejected),
                        Err(failure),
                        "{text}{input:?}"
                    );
                    rejected += 1;
                }
            }
        }
    }
    assert!(accepted > 500 && rejected > 500, "{accepted} {rejected}");
}

#[test]
fn names_each_kind_of_left_recursion_that_the_entry_reaches() {
    for (text, expected) in [
        ("S: S a | a ;", "S → S a"),
        ("S: Q c | c ; Q: S b ;", "S → Q c; Q → S b"),
        ("S: N S a | a ; N: n | ;", "S → N S a"),
        ("%start S L ; S: a ; L: L a | a ;", ""),
    ] {
        let grammar = grammar(text);
        let cycle = left_recursion(&grammar, 0)
            .into_iter()
            .flat_map(|it| it.cycle);
        let cycle = Vec::from_iter(cycle.map(|it| notation::production(&grammar, it)));
        assert_eq!(cycle.join("; "), expected);
    }
}

#[test]
fn takes_deep_input_and_gives_up_on_exponential_work() {
    let nested = |depth| format!("{} n {}", "( ".repeat(depth), ") ".repeat(depth));
    let plain = grammar("E: ( E ) | n ;");
    let input = terminals(&plain, &nested(100_000));
    assert_derives(
        &plain,
        0,
        &Parser::new(&plain, 0, &input).finish().unwrap(),
        &input,
    );

    // Each level parses its `T` twice.
    let doubling = grammar("E: T + E | T ; T: ( E ) | n ;");
    let input = terminals(&doubling, &nested(40));
    let failure = Parser::new(&doubling, 0, &input).finish().unwrap_err();
    assert!(matches!(failure, Failure::GaveUp { .. }), "{failure:?}");
}
