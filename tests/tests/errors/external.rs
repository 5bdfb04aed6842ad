//! Repair with a lexer of the user's.

use pretty_assertions::assert_eq;

use crate::digits::QuotientsParser;
use crate::odd::{LongParser, RecoveringParser};
use crate::{Fault, Token, Word};

fn lex(input: &str) -> impl Iterator<Item = Result<(u32, Token, u32), Fault>> {
    input.chars().zip(0..).map(|(character, start)| {
        let token = match character.to_digit(10) {
            Some(digit) => Token::Digit(Box::new(digit)),
            None if character == '$' => return Err(Fault("a dollar")),
            None => Token::Sign(character),
        };
        Ok((start, token, start + 1))
    })
}

#[track_caller]
fn check(input: &str, value: Option<&[u32]>, texts: &[&str]) {
    let repaired = QuotientsParser::new().repair(lex(input));
    let found = Vec::from_iter(repaired.messages(input).map(|it| it.text().to_owned()));
    assert_eq!(
        (repaired.value.as_deref(), found.join("\n")),
        (value, texts.join("\n"))
    );
}

#[test]
fn a_token_that_cannot_be_cloned_is_reported_and_kept() {
    check("8;42;", Some(&[8, 4, 2]), &["missing `;`"]);
    check("((8", Some(&[8]), &["missing `)` twice and `;`"]);
}

#[test]
fn a_token_with_a_payload_is_never_made_up() {
    check("8/;2;", Some(&[4]), &["unexpected `;`"]);
    check(
        "8/",
        None,
        &["expected `(` or a digit, found the end of input"],
    );
}

#[test]
fn a_token_that_the_grammar_lacks_is_deleted() {
    check("8?;", Some(&[8]), &["expected `;`, found `?`"]);
}

#[test]
fn every_error_of_the_lexer_is_kept() {
    check(
        "8)$$;1;",
        Some(&[8, 1]),
        &["unmatched `)`", "a dollar", "a dollar"],
    );
}

#[test]
fn a_lexer_that_repeats_its_error_is_given_up() {
    let tokens = lex("8;").chain(std::iter::repeat_with(|| Err(Fault("stuck"))));
    assert_eq!(QuotientsParser::new().repair(tokens).mistakes.len(), 100);
}

#[test]
fn syntax_errors_are_still_found_after_an_action_fails() {
    let texts = ["unmatched `)`", "by zero", "unexpected `/`"];
    check("1);2;1/0;2;3//1;", None, &texts);
}

#[test]
fn explain_knows_the_display_names() {
    let (parser, input) = (QuotientsParser::new(), "8/)");
    let message = parser.explain(&parser.parse(lex(input)).unwrap_err(), input);
    assert_eq!(
        (message.text(), message.span()),
        ("expected `(` or a digit, found `)`", Some(2..3))
    );
}

#[test]
fn without_locations_a_message_names_the_terminal() {
    let repaired = LongParser::new().repair(&[Word::B, Word::Close]);
    let messages = Vec::from_iter(repaired.messages("").map(|it| it.to_string()));
    assert_eq!(messages, ["expected the end of input, found `)`"]);
}

#[test]
fn repair_does_not_use_the_grammars_own_recovery() {
    let tokens = [Word::Open, Word::Close];
    assert_eq!(RecoveringParser::new().parse(&tokens), Ok(vec![false]));
    let repaired = RecoveringParser::new().repair(&tokens);
    assert_eq!(
        (repaired.value, repaired.mistakes.len()),
        (Some(vec![true]), 1)
    );
}

#[test]
fn a_failing_action_has_the_span_of_its_alternative() {
    let input = "2;8/4/0;";
    let message = QuotientsParser::new()
        .repair(lex(input))
        .messages(input)
        .next()
        .unwrap();
    assert_eq!((message.text(), message.span()), ("by zero", Some(2..7)));
}

#[test]
fn completion_follows_tokens_with_a_mistake_in_them() {
    let tokens = QuotientsParser::new().complete(lex("1);(8")).tokens;
    assert_eq!(
        Vec::from_iter(tokens.iter().map(|it| it.terminal)),
        [r#"")""#, r#""/""#]
    );
}
