use pretty_assertions::assert_eq;

use super::*;
use crate::Algorithm;
use crate::automaton::build;
use crate::testing::{Earley, grammar, random_grammars, random_inputs, spell, terminals};

/// Each token with its depth in the tree, or the error.
fn run(text: &str, algorithm: Algorithm, input: &str) -> String {
    let grammar = grammar(text);
    let automaton = build(&grammar, algorithm).unwrap();
    match parse(&grammar, &automaton, 0, &terminals(&grammar, input)) {
        Ok(tree) => {
            let tokens = tree.preorder().filter_map(|(depth, node)| match *node {
                Node::Token { terminal, .. } => {
                    Some(format!("{}{depth}", spell(&grammar, [terminal])))
                }
                Node::Rule { .. } => None,
            });
            tokens.collect::<Vec<_>>().join(" ")
        }
        Err(error) => format!("at {}: {}", error.position, spell(&grammar, error.expected)),
    }
}

#[test]
fn precedence_shapes_the_tree() {
    let text = "%nonassoc < ; %left - ; %right ^ ; E: E < E | E - E | E ^ E | n ;";
    for algorithm in Algorithm::ALL {
        assert_eq!(run(text, algorithm, "n - n - n"), "n3 -2 n3 -1 n2");
        assert_eq!(run(text, algorithm, "n ^ n ^ n"), "n2 ^1 n3 ^2 n3");
        assert_eq!(run(text, algorithm, "n < n < n"), "at 3: $ - ^");
    }
}

#[test]
fn nonassoc_overrides_the_other_reductions() {
    let text = "%nonassoc x ; S: A x | B x | x x x ; A: x ; B: x %prec none ;";
    assert_eq!(run(text, Algorithm::Lalr, "x x"), "at 1: ");
}

#[test]
fn a_deep_input_needs_no_call_stack() {
    let input = "a ".repeat(50_000) + "b";
    assert!(run("S: a S | b ;", Algorithm::Lalr, &input).ends_with("a50000 b50001"));
}

#[test]
fn conflict_free_parsers_agree_with_earley() {
    let mut compared = 0;
    for (text, grammar) in random_grammars(0..400) {
        let entry = grammar.entries.len() - 1;
        let automata = Algorithm::ALL.map(|algorithm| build(&grammar, algorithm));
        let mut automata: Vec<_> = automata.into_iter().flatten().collect();
        automata.retain(|it| it.conflicts.is_empty() && it.decisions.is_empty());
        for input in random_inputs(&grammar, entry, if automata.is_empty() { 0 } else { 10 }) {
            let mut earley = Earley::new(&grammar, entry);
            let mut tokens = input.iter().chain(&[TerminalId::END]).enumerate();
            let wanted = tokens.find_map(|(position, &terminal)| {
                let expected = earley.expected();
                (!earley.feed(terminal)).then_some(Rejection { position, expected })
            });
            for automaton in &automata {
                let found = parse(&grammar, automaton, entry, &input).err();
                assert_eq!(
                    found, wanted,
                    "{:?} on {input:?}\n{text}",
                    automaton.algorithm
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 3000, "only {compared}");
}
