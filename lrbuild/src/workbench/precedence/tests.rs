use pretty_assertions::assert_eq;

use super::{Fault, Method, Parser, Relations};
use crate::testing::{
    Earley, assert_derives, grammar, random_grammars, random_inputs, short_inputs, terminals,
};
use crate::workbench::notation;

#[test]
fn both_methods_accept_what_earley_does() {
    let grammars = Vec::from_iter(random_grammars(0..2500));
    for method in [Method::Simple, Method::Operator] {
        let (mut members, mut accepted, mut misfitting) = (0, 0, 0);
        for (text, grammar) in &grammars {
            let Ok(relations) = Relations::for_parsing(grammar, method) else {
                continue;
            };
            members += 1;
            for entry in 0..grammar.entries.len() {
                let inputs = random_inputs(grammar, entry, 12).into_iter();
                for input in inputs.chain(short_inputs(grammar, 3)) {
                    let result = Parser::new(&relations, entry, &input).finish();
                    let expected = Earley::recognise(grammar, entry, &input);
                    assert_eq!(
                        result.is_ok(),
                        expected.is_ok(),
                        "{method:?}\n{text}{input:?}"
                    );
                    match result.map_err(|it| it.fault) {
                        Ok(tree) => {
                            assert_derives(grammar, entry, &tree, &input);
                            accepted += 1;
                        }
                        Err(Fault::NoProduction(_)) => misfitting += 1,
                        Err(_) => {}
                    }
                }
            }
        }
        assert!(
            members > 50 && accepted > 500 && misfitting > 100,
            "{members} {accepted} {misfitting}"
        );
    }
}

#[test]
fn operator_precedence_tells_rules_apart_that_the_relations_do_not() {
    // In `( a + a ]` the relations mark off `a + a`, and `N + N` is the skeleton of a production.
    let grammar = grammar("S: ( P ) | [ Q ] ; P: A + B ; Q: B + A ; A: a ; B: b | C ; C: c ;");
    let relations = Relations::for_parsing(&grammar, Method::Operator)
        .ok()
        .unwrap();
    let parse = |text| Parser::new(&relations, 0, &terminals(&grammar, text)).finish();
    for text in ["( a + b )", "( a + c )", "[ c + a ]"] {
        assert_derives(
            &grammar,
            0,
            &parse(text).unwrap(),
            &terminals(&grammar, text),
        );
    }
    let failure = parse("( a + a ]").unwrap_err();
    let Fault::NoProduction(phrase) = &failure.fault else {
        panic!("{failure:?}")
    };
    assert_eq!(
        (failure.tokens, &*notation::symbols(&grammar, phrase)),
        (1..4, "A + A")
    );
}

#[test]
fn deep_input_needs_no_recursion() {
    let grammar = grammar("S: ( S ) | a ;");
    let text = format!("{} a {}", "( ".repeat(50_000), ") ".repeat(50_000));
    let input = terminals(&grammar, &text);
    for method in [Method::Simple, Method::Operator] {
        let relations = Relations::for_parsing(&grammar, method).ok().unwrap();
        assert_derives(
            &grammar,
            0,
            &Parser::new(&relations, 0, &input).finish().unwrap(),
            &input,
        );
    }
}
