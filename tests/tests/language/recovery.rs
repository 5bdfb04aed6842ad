//! Recovery with `!`.

use std::cell::Cell;

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

crate::parsers!(external_recovery, recovery);

/// The statements, and for each error the texts of the tokens that it dropped.
fn statements(input: &str) -> (Vec<String>, Vec<String>) {
    let mut errors = Vec::new();
    let statements = recovery::StatementsParser::new().parse(&mut errors, input);
    let dropped = errors.iter().map(|error| {
        let tokens = error.dropped_tokens.iter();
        tokens.map(|(_, token, _)| token.1).collect()
    });
    (statements.unwrap(), dropped.collect())
}

#[test]
fn recovery_takes_the_nearest_error_symbol_and_spans_what_it_skips() {
    let (values, dropped) = statements("a=1; b 2 3; c=(=); d=4;");
    assert_eq!(values, ["a=1", "!5..10", "c=!15..16", "d=4"]);
    assert_eq!(dropped, ["23", "="]);
}

#[test]
fn recovery_gets_past_text_that_is_no_token() {
    assert_eq!(statements("a=é€; b=2;").0, ["!0..7", "b=2"]);
    let mut errors = Vec::new();
    recovery::StatementsParser::new()
        .parse(&mut errors, "a=$;")
        .unwrap();
    assert_eq!(errors[0].error, ParseError::InvalidToken { location: 2 });
}

#[test]
fn the_first_dropped_text_that_is_no_token_is_the_error() {
    let parser = recovery::StatementsParser::new();
    let invalid = ParseError::InvalidToken { location: 4 };
    let mut errors = Vec::new();
    parser.parse(&mut errors, "b 2 $ 3 $; c=4;").unwrap();
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].error, invalid);
    assert_eq!(errors[0].dropped_tokens.len(), 2);
    assert_eq!(parser.parse(&mut errors, "b 2 $ 3"), Err(invalid));
}

#[test]
fn where_nothing_can_resume_the_error_is_returned() {
    let result = recovery::StatementsParser::new().parse(&mut Vec::new(), "a=1; b 2");
    assert!(matches!(
        result,
        Err(ParseError::UnrecognizedToken {
            token: (7, _, 8),
            ..
        })
    ));
}

#[test]
fn recovery_ends_though_an_error_can_match_nothing() {
    let greedy = |input| recovery::GreedyParser::new().parse(&mut Vec::new(), input);
    assert_eq!(greedy("= ; ; = ("), Ok(4));
}

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, PartialEq)]
pub struct Counted(char);

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0)
    }
}

#[derive(Debug, PartialEq)]
pub struct Fault;

fn items(input: &str) -> Result<Vec<Option<usize>>, ParseError<usize, Counted, Fault>> {
    let tokens = input.char_indices().map(|(start, letter)| match letter {
        '#' => Err(Fault),
        _ => Ok((start, Counted(letter), start + 1)),
    });
    external_recovery::ItemsParser::new().parse(tokens)
}

#[test]
fn a_token_is_cloned_only_for_an_error() {
    assert_eq!(items("a;a;a;"), Ok(vec![None; 3]));
    assert_eq!(CLONES.get(), 0);
    assert_eq!(items("a;aaxa;a;"), Ok(vec![None, Some(3), None]));
    assert_eq!(CLONES.get(), 1);
}

#[test]
fn an_external_lexers_error_ends_the_parse() {
    assert_eq!(items("aa#;"), Err(Fault.into()));
}
