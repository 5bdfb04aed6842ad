//! When actions run: after the next token is read, or with `#[early]` before.

use std::cell::RefCell;

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

crate::parsers!(early, early_text, timing);

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn note(event: impl Into<String>) {
    LOG.with_borrow_mut(|log| log.push(event.into()));
}

/// Everything that was noted since the last call.
fn log() -> String {
    LOG.take().join(" ")
}

/// Notes each token as it is read, and `$` for the end.
fn tokens(input: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut letters = input.char_indices().filter(|it| it.1 != ' ');
    std::iter::from_fn(move || {
        let next = letters.next();
        note(next.map_or('$', |it| it.1));
        next.map(|(at, letter)| (at, letter, at + 1))
    })
}

#[track_caller]
fn log_of(input: &str) -> String {
    assert_eq!(early::ProgramParser::new().parse(tokens(input)), Ok(()));
    log()
}

#[test]
fn an_action_does_not_run_on_a_token_that_is_not_its_lookahead() {
    let result = timing::LineParser::new().parse("999 1");
    assert!(matches!(result, Err(ParseError::UnrecognizedToken { .. })));
    let result = timing::SharedParser::new().parse("a n y");
    assert!(matches!(result, Err(ParseError::UnrecognizedToken { .. })));
}

#[test]
fn only_a_marked_action_runs_before_the_next_token_is_read() {
    assert_eq!(log_of(""), "start $");
    assert_eq!(
        log_of("x; tn; x;"),
        "start x ; t late n ; type@3 x ; $ late"
    );
}

#[test]
fn earliness_passes_through_rules_without_user_code() {
    assert_eq!(
        log_of("{  { }  } "),
        "start { enter@1 { enter@4 } leave@6 } leave@9 $"
    );
}

#[test]
fn an_inlined_action_runs_with_the_early_alternative_that_holds_it() {
    assert_eq!(log_of(" tx;"), "start t x ; kind type@1 $");
}

#[test]
fn tiers_can_be_early() {
    assert_eq!(
        log_of("=-n+n;"),
        "start = - n number negate + n number add ; $"
    );
}

#[test]
fn an_empty_early_rule_stands_at_the_end_of_the_last_token() {
    let spanned = early::SpannedParser::new().parse(tokens(" <   >"));
    assert_eq!(spanned, Ok((2, 7, 2)));
}

#[test]
fn a_failed_early_action_leaves_the_next_token_unread() {
    let result = early::ProgramParser::new().parse(tokens("f x;"));
    assert_eq!((result, log().as_str()), (Err("refused".into()), "start f"));
    let result = early_text::StatementsParser::new().parse("stop; $");
    assert_eq!(result, Err("stopped".into()));
}

#[test]
fn an_error_after_an_early_action_expects_what_could_follow() {
    let result = early::SpannedParser::new().parse(tokens("<;"));
    let (token, expected) = ((1, ';', 2), vec![r#"">""#.to_owned()]);
    assert_eq!(
        result,
        Err(ParseError::UnrecognizedToken { token, expected })
    );
}

#[test]
fn early_actions_run_once_around_a_recovery() {
    let result = early_text::StatementsParser::new().parse(" say a;  say say;  say b;  ");
    assert_eq!(result, Ok(()));
    assert_eq!(log(), "start@0 a@7 recovered b@25");
}

#[test]
fn repair_reads_no_token_sooner_than_parse_until_there_is_a_mistake() {
    let input = "{ tx; x; } =n;";
    let repaired = early::ProgramParser::new().repair(tokens(input));
    assert_eq!((repaired.value, repaired.mistakes.len()), (Some(()), 0));
    assert_eq!(log(), log_of(input));

    let repaired = early::ProgramParser::new().repair(tokens("{ tn }"));
    assert_eq!((repaired.value, repaired.mistakes.len()), (Some(()), 1));
    let log = log();
    let actions: Vec<_> = log.split(' ').filter(|it| it.len() > 1).collect();
    assert_eq!(actions, ["start", "enter@1", "type@2", "leave@6"]);
}

#[test]
fn repair_gives_early_actions_the_locations_that_parse_does() {
    let repaired = early_text::StatementsParser::new().repair(" say a;  say b;  ");
    assert_eq!(
        (repaired.value, log().as_str()),
        (Some(()), "start@0 a@7 b@15")
    );
}
