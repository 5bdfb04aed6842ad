//! Tokens that Rust finishes.

use lrbuild_runtime::ParseError;
use lrbuild_runtime::lexer::Opener;
use pretty_assertions::assert_eq;

use grammar::TextsParser;

lrbuild_runtime::include_parser!(grammar, "lexer/hooks.rs");

/// Where a count does not fit a `usize`.
#[derive(Debug, PartialEq)]
pub struct Failed(usize);

/// Trusts the count.
pub fn counted(opener: Opener<'_>) -> Result<usize, Failed> {
    let digits = opener.text.trim_matches(|it: char| !it.is_ascii_digit());
    digits.parse().or(Err(Failed(opener.start)))
}

#[test]
fn a_hook_finishes_tokens_skips_openers_and_contextual_tokens() {
    let texts = TextsParser::new().parse("3:1:a#2:é0:<1:>>==2:==2:é");
    assert_eq!(texts.unwrap(), ["3:1:a", "0:", "<1:>", "=2:==", "2:é"]);
}

#[test]
fn a_refused_token_does_not_run_its_hook() {
    let tokens = TextsParser::new().tokens("=1:a").map(|it| it.unwrap().text);
    assert_eq!(tokens.collect::<Vec<_>>(), ["=", "1:a"]);
}

#[test]
fn a_length_beyond_the_end_or_inside_a_character_is_an_invalid_token() {
    for input in [
        "0:2:a",
        "0:1:é",
        "0:#1:",
        "0:<9:>",
        &format!("0:{}:a", usize::MAX),
    ] {
        let error = ParseError::InvalidToken { location: 2 };
        assert_eq!(TextsParser::new().parse(input), Err(error), "{input}");
    }
}

#[test]
fn a_hooks_error_is_the_users() {
    let input = format!("1:a{}:0:", "9".repeat(30));
    let error = || ParseError::User { error: Failed(3) };
    assert_eq!(TextsParser::new().parse(&input), Err(error()));
    let tokens = TextsParser::new().tokens(&input).map(|it| Ok(it?.text));
    assert_eq!(
        tokens.collect::<Vec<_>>(),
        [Ok("1:a"), Err(error()), Ok("0:")]
    );
}
