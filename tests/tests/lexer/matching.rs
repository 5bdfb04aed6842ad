//! Longest match, and what the lexer makes of odd input.

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

use crate::listed;
use crate::openers::CountParser;

lrbuild_runtime::include_parser!(any_text, "lexer/any_text.rs");

#[test]
fn a_failed_match_falls_back_to_the_last_complete_token() {
    for (input, tokens) in [
        ("1.", &["NUMBER:1", r#"".":."#][..]),
        ("1.5e", &["NUMBER:1.5", "NAME:e"]),
        ("..", &[r#"".":."#, r#"".":."#]),
        (
            "1....2",
            &["NUMBER:1", r#""...":..."#, r#"".":."#, "NUMBER:2"],
        ),
        ("/* é", &[r#""/":/"#, r#""*":*"#, "NAME:é"]),
        ("/* a */ b /**/", &["NAME:b"]),
    ] {
        assert_eq!(listed(CountParser::new().tokens(input)), tokens);
        assert_eq!(CountParser::new().parse(input), Ok(tokens.len()));
    }
}

#[test]
fn invalid_text_is_reported_where_its_token_would_start() {
    // `×` shares its first byte with letters.
    for (input, location) in [("é×", 2), ("a \"é", 2), ("a\0", 1), ("a😀", 1)] {
        let error = ParseError::InvalidToken { location };
        assert_eq!(CountParser::new().parse(input), Err(error), "{input}");
    }
}

#[test]
fn the_stream_goes_on_after_an_error_and_then_stays_ended() {
    let mut tokens = CountParser::new().tokens("a 😀b");
    assert_eq!(tokens.by_ref().count(), 3);
    assert!(tokens.next().is_none());
    assert_eq!(
        listed(CountParser::new().tokens("a 😀b").with_skipped()),
        ["NAME:a", "_: ", "Invalid token at 2", "NAME:b"]
    );
}

#[test]
fn a_leading_byte_order_mark_is_skipped_and_counted() {
    let parser = CountParser::new();
    assert_eq!(parser.parse("\u{feff}"), Ok(0));
    assert_eq!(parser.parse("\u{feff}a b"), Ok(2));
    let invalid = |location| Err(ParseError::InvalidToken { location });
    assert_eq!(parser.parse("\u{feff}a ?"), invalid(5));
    assert_eq!(parser.parse("\u{feff}\u{feff}"), invalid(3));
    assert_eq!(parser.parse(" \u{feff}"), invalid(1));
    let tokens = parser.tokens("\u{feff}a").with_skipped();
    assert_eq!(listed(tokens), ["_:\u{feff}", "NAME:a"]);
}

#[test]
fn a_token_that_matches_a_byte_order_mark_keeps_it() {
    let words = any_text::WordsParser::new().parse("\u{feff}a b");
    assert_eq!(words.unwrap(), ["\u{feff}a", "b"]);
}

#[test]
fn a_token_of_ten_megabytes_fits_a_small_stack() {
    let test = || {
        let string = format!("\"{}\"", "text é ".repeat(1_250_000));
        assert_eq!(CountParser::new().parse(&string), Ok(1));
        // The tables finish a name that is not ASCII.
        let name = "é".repeat(5_000_000);
        assert_eq!(CountParser::new().parse(&name), Ok(1));
    };
    let thread = std::thread::Builder::new().stack_size(64 * 1024);
    thread.spawn(test).unwrap().join().unwrap();
}
