//! Inputs on which quadratic work would take many minutes. `tests/bench/repair` times them at two sizes.

use crate::{deep_context, nested, recovered, right_list};

const SIZE: usize = 30_000;

#[test]
fn recovery_and_repair_in_deep_brackets() {
    let input = ["[", "x x,"].map(|it| it.repeat(SIZE)).concat() + "x" + &"]".repeat(SIZE);
    let parser = nested::ListParser::new();
    assert_eq!(parser.parse(&input), Ok(()));
    assert_eq!(parser.repair(&input).value, Some(()));
}

#[test]
fn recovery_and_repair_in_a_right_recursive_list() {
    let (parser, input) = (right_list::LinesParser::new(), "x;;".repeat(SIZE));
    assert_eq!(parser.parse(&input), Ok(()));
    assert_eq!(parser.repair(&input).value, Some(()));
}

#[test]
fn contextual_tokens_in_a_right_recursive_list() {
    let parser = deep_context::BlockParser::new();
    let input = format!("({})", "end ".repeat(SIZE));
    assert_eq!(parser.parse(&input), Ok(SIZE));
    assert_eq!(parser.repair(&input[1..]).mistakes.len(), 1);
    assert_eq!(parser.tokens(&input).count(), SIZE + 2);
}

#[test]
fn explaining_every_recovered_error() {
    let (parser, input) = (recovered::ErrorsParser::new(), "?;\n".repeat(SIZE));
    let (errors, explainer) = (parser.parse(&input).unwrap(), parser.explainer(&input));
    let messages = Vec::from_iter(errors.iter().map(|it| explainer.explain(it)));
    assert_eq!(messages[SIZE - 1].position().unwrap().line, SIZE);
    for index in [0, 1, SIZE - 1] {
        let alone = parser.explain(&errors[index], &input);
        assert_eq!(alone.to_string(), messages[index].to_string());
    }
}
