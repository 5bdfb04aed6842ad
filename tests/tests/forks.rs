//! `#[fork]`

use lrbuild_runtime::{ParseError, include_parser};

include_parser!(external, "forks/external.rs");
include_parser!(log, "forks/log.rs");
include_parser!(nested, "forks/nested.rs");

/// It is not `Clone`.
#[derive(Debug)]
enum Token {
    Name(String),
    Comma,
    Bang,
}

fn statement(input: &str) -> (&'static str, Vec<&'static str>) {
    let mut log = Vec::new();
    (
        log::StatementParser::new().parse(&mut log, input).unwrap(),
        log,
    )
}

#[test]
fn only_the_winner_runs_its_actions() {
    assert_eq!(statement("a < b"), ("comparison", vec!["value"; 2]));
    assert_eq!(
        statement("a < b < c > > d"),
        ("declaration", vec!["type"; 3])
    );
}

#[test]
fn of_two_readings_the_higher_rank_wins_and_then_the_earlier_alternative() {
    assert_eq!(statement("a < b > c").0, "declaration");
    let ranked = log::RankedParser::new().parse(&mut Vec::new(), "a < b > c");
    assert_eq!(ranked, Ok("comparison"));
    let sum = log::SumParser::new().parse(&mut Vec::new(), "a + b + c + d");
    assert_eq!(sum.unwrap(), "(((a+b)+c)+d)");
}

#[test]
fn a_contextual_token_matches_if_any_reading_accepts_it() {
    assert_eq!(statement("a < b as as").0, "cast");
    assert_eq!(statement("a < as").0, "comparison");
}

#[test]
fn the_error_is_at_the_furthest_token_and_expects_what_any_reading_takes() {
    let (parser, mut log) = (log::StatementParser::new(), Vec::new());
    let Err(ParseError::UnrecognizedToken { token, expected }) =
        parser.parse(&mut log, "a < b + c")
    else {
        panic!();
    };
    assert_eq!(
        (token.0, expected.join(" ")),
        (6, r#""<" ">" "as""#.to_owned())
    );
    assert_eq!(log, [""; 0]);
    let repaired = parser.repair(&mut log, "a < b < c > d");
    assert_eq!(
        (repaired.value, repaired.mistakes.len()),
        (Some("declaration"), 1)
    );
}

#[test]
fn tokens_of_an_external_lexer_are_replayed_with_their_places() {
    let parse = |last| {
        let tokens = [
            Token::Name("a".into()),
            Token::Comma,
            Token::Name("b".into()),
            last,
        ];
        external::NamesParser::new().parse((0..).zip(tokens).map(|(at, it)| (at, it, at + 1)))
    };
    assert_eq!(parse(Token::Comma).unwrap(), ["a0", "b2"]);
    assert_eq!(parse(Token::Bang).unwrap(), ["A", "B"]);
}

#[test]
fn a_hundred_thousand_nested_forks_take_linear_time_and_little_stack() {
    const DEPTH: usize = 100_000;
    let work = || {
        let input = "(".repeat(DEPTH) + "x" + &")".repeat(DEPTH) + "r";
        assert_eq!(nested::DepthParser::new().parse(&input), Ok((DEPTH, false)));
        let input = "(".repeat(DEPTH) + "x" + &")]".repeat(DEPTH / 2);
        assert_eq!(nested::MixedParser::new().parse(&input), Ok(DEPTH));
        let input = "x".repeat(DEPTH) + "ey";
        assert_eq!(nested::ChainParser::new().parse(&input), Ok(DEPTH));
    };
    let thread = std::thread::Builder::new().stack_size(256 * 1024);
    thread.spawn(work).unwrap().join().unwrap();
}

#[test]
fn too_many_readings_are_a_clear_error() {
    let (parser, input) = (log::SumParser::new(), "a+".repeat(300) + "a");
    let error = parser.parse(&mut Vec::new(), &input).unwrap_err();
    let message = parser.explain(&error, &input);
    assert!(message.text().contains("256 readings"), "{message}");
}
