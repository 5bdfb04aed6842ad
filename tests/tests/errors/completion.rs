//! What may be typed at an offset.

use lrbuild_runtime::{Completions, ParseError};
use lrbuild_tests::mistakes::STATEMENTS;
use lrbuild_tests::random::Random;
use pretty_assertions::assert_eq;

use crate::statements::StatementsParser;
use crate::worded::FileParser;

fn terminals(found: &Completions) -> Vec<&str> {
    found.tokens.iter().map(|it| it.terminal).collect()
}

#[test]
fn between_right_tokens_it_offers_what_the_parser_expects() {
    let parser = StatementsParser::new();
    let tokens = STATEMENTS.sentence(&mut Random::new(2));
    for count in 0..tokens.len().min(150) {
        let before = tokens[..count].join(" ") + " ";
        let found = parser.complete(&format!("{before} ) ) $"), before.len());
        assert_eq!(found.may_end, parser.parse(&before).is_ok(), "{before}");
        if let Err(ParseError::UnrecognizedEof { expected, .. }) = parser.parse(&before) {
            assert_eq!(terminals(&found), expected, "{before}");
        }
    }
}

#[test]
fn it_sees_past_mistakes_and_replaces_the_word_that_is_being_typed() {
    let input = "f(1; retrun x; if a { } el";
    let found = StatementsParser::new().complete(input, input.len());
    assert_eq!(&input[found.typed.clone()], "el");
    assert!(found.tokens.iter().any(|it| it.text == Some("else")));
    assert_eq!(found.rules, ["Statement", "Expr"]);
}

#[test]
fn it_offers_nothing_within_a_string_or_a_comment() {
    for input in ["x = \"a ", "x = /* a "] {
        assert_eq!(
            StatementsParser::new().complete(input, input.len()).tokens,
            []
        );
    }
}

#[test]
fn it_follows_layout_forks_and_modes() {
    let at_end = |input: &str| FileParser::new().complete(input, usize::MAX);
    assert_eq!(at_end("if a:\n  ").rules, ["Line", "Target", "Value"]);
    assert_eq!(terminals(&at_end("a, b ")), [r#""=""#, "NEWLINE"]);
    assert_eq!(terminals(&at_end("use a ")), [r#""as""#]);
    assert_eq!(terminals(&at_end("a, \"")), ["TEXT", "CLOSE"]);
}

#[test]
fn no_offset_in_any_text_makes_it_panic() {
    let input = "\u{feff}if é:\r\n\t(a, \"{ b\n use";
    for offset in 0..input.len() + 2 {
        let typed = FileParser::new().complete(input, offset).typed;
        assert!(input.get(typed).is_some());
    }
}
