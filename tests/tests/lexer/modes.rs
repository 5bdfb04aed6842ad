//! The stack of modes, and a grammar that ignores case.

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

use crate::listed;
use grammar::DepthParser;

lrbuild_runtime::include_parser!(grammar, "lexer/modes.rs");

#[test]
fn each_mode_has_its_own_tokens() {
    let input = "a ' (* {b (* ' (* *) *)}'";
    assert_eq!(DepthParser::new().parse(input), Ok(1));
    assert_eq!(
        listed(DepthParser::new().tokens(input)).join("|"),
        r#"NAME:a|"'":'|TEXT: (* |"{":{|NAME:b|"}":}|"'":'"#
    );
}

#[test]
fn modes_nest_without_limit() {
    let input = "'{".repeat(20_000) + &"}'".repeat(20_000);
    assert_eq!(DepthParser::new().parse(&input), Ok(20_000));
}

#[test]
fn the_innermost_unclosed_mode_is_reported_where_it_opened() {
    for (input, location, closer) in [
        ("a 'b", 2, r#""'""#),
        ("'a{b 'c' ", 2, r#""}""#),
        ("a (* (* *) é", 2, r#""*)""#),
        ("(* (* ", 3, r#""*)""#),
    ] {
        let expected = vec![closer.to_owned()];
        let error = ParseError::UnrecognizedEof { location, expected };
        assert_eq!(DepthParser::new().parse(input), Err(error.clone()));
        let errors = DepthParser::new().tokens(input).filter_map(Result::err);
        assert_eq!(errors.collect::<Vec<_>>(), [error]);
    }
}

#[test]
fn a_closer_that_closes_nothing_is_a_token_like_any_other() {
    let error = DepthParser::new().parse("a }").unwrap_err();
    assert!(matches!(
        error,
        ParseError::UnrecognizedToken {
            token: (2, _, 3),
            ..
        }
    ));
    let tokens = listed(DepthParser::new().tokens("} a"));
    assert_eq!(tokens, [r#""}":}"#, "NAME:a"]);
}

#[test]
fn literals_match_in_any_case_and_keep_their_text() {
    let tokens = listed(DepthParser::new().tokens("SeLeCt ÉCRU KEYS \u{212a}ey"));
    let expected = [
        r#""select":SeLeCt"#,
        r#""écru":ÉCRU"#,
        "NAME:KEYS",
        "NAME:\u{212a}ey",
    ];
    assert_eq!(tokens, expected);
}
