//! A contextual token matches exactly where the parser can accept it.

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

use crate::listed;
use crate::random::Random;
pub use grammar::ChainParser;
use grammar::{LinesParser, MergedParser};

lrbuild_runtime::include_parser!(grammar, "lexer/contextual.rs");

#[test]
fn merged_states_do_not_blur_the_context() {
    let parser = MergedParser::new();
    assert_eq!(parser.parse("a x of"), Ok("keyword"));
    assert_eq!(parser.parse("b x of"), Ok("name"));
    assert_eq!(parser.parse("b x x of"), Ok("name"));
    assert_eq!(listed(parser.tokens("a x of"))[2], r#""of":of"#);
    assert_eq!(listed(parser.tokens("b x of"))[2], "NAME:of");
}

#[test]
fn a_longer_match_still_wins() {
    let error = MergedParser::new().parse("a x off").unwrap_err();
    assert!(matches!(
        error,
        ParseError::UnrecognizedToken {
            token: (4, _, 7),
            ..
        }
    ));
}

#[test]
fn a_refused_token_with_no_rival_is_named_in_the_error() {
    assert_eq!(MergedParser::new().parse("b x . !"), Ok("bang"));
    let error = MergedParser::new().parse("a x x !").unwrap_err();
    assert_eq!(
        error.to_string(),
        "Unrecognized token `!` found at 6:7\nExpected one of \"of\""
    );
}

#[test]
fn recovery_sees_a_contextual_token_that_it_can_resume_with() {
    let lines = LinesParser::new().parse("p =\n q\nr = = s\n\nt = u\n");
    assert_eq!(lines.unwrap(), [Some("p"), None, Some("t")]);
}

/// Appends a chain of random depth, and gives its number of names. Within `(…)`, `of` is a name.
fn chain(depth: usize, text: &mut String, random: &mut Random) -> usize {
    let (opener, words, closer) =
        random.pick(&[("(", ["of ", "n "], ")"), ("[", ["off ", "n "], "of]")]);
    *text += opener;
    let mut names = 1;
    for _ in 0..random.pick(&[0, 3, 40, 80]) {
        if depth > 0 && random.below(25) == 0 {
            names += chain(depth - 1, text, random);
        } else {
            *text += random.pick(&words);
            names += 1;
        }
    }
    *text += "n ";
    *text += closer;
    names
}

#[test]
fn what_was_found_deep_in_one_stack_is_not_believed_of_another() {
    for seed in 0..60 {
        let mut text = String::new();
        let names = chain(3, &mut text, &mut Random(seed));
        assert_eq!(ChainParser::new().parse(&text), Ok(names), "{text}");
        let tokens = ChainParser::new().tokens(&text).flatten();
        let lexed = tokens.filter(|it| it.terminal == Some("NAME")).count();
        assert_eq!(lexed, names, "{text}");
    }
}
