//! Places where two features of the runtime meet.

mod growth;

use lrbuild_runtime::lexer::Opener;
use lrbuild_runtime::{ParseError, include_parser};

include_parser!(deep_context, "pairs/deep_context.rs");
include_parser!(glued, "pairs/glued.rs");
include_parser!(hook_incomplete, "pairs/hook_incomplete.rs");
include_parser!(made_up_value, "pairs/made_up_value.rs");
include_parser!(nested, "pairs/nested.rs");
include_parser!(open_mode, "pairs/open_mode.rs");
include_parser!(recovered, "pairs/recovered.rs");
include_parser!(reversed_span, "pairs/reversed_span.rs");
include_parser!(right_list, "pairs/right_list.rs");
include_parser!(stuck_tokens, "pairs/stuck_tokens.rs");

fn until_bar(opener: Opener<'_>) -> Result<usize, &'static str> {
    Ok(opener
        .rest
        .find('|')
        .map_or(Opener::UNFINISHED, |it| it + 1))
}

#[test]
fn an_insertion_before_a_contextual_token_keeps_spans_in_order() {
    let repaired = reversed_span::FileParser::new().repair("\n  a\n");
    assert_eq!(repaired.value, Some((0, 1)));
}

#[test]
fn an_action_is_not_blamed_for_a_value_that_repair_made_up() {
    let parser = made_up_value::SizesParser::new();
    let repaired = parser.repair("size 10, size , size 30");
    assert_eq!(repaired.mistakes.len(), 1);

    // The writer's own values are still judged, also beside an inserted delimiter.
    let mistakes = parser.repair("size 10 size 3").mistakes;
    assert_eq!(mistakes.len(), 2);
    assert_eq!(mistakes[1].error, ParseError::User { error: "too small" });
}

#[test]
fn recovery_closes_the_mode_of_a_discarded_token() {
    let items = open_mode::ItemsParser::new().parse("x; { x; x;");
    assert_eq!(items.unwrap(), ["x", "error", "x"]);
}

#[test]
fn an_open_mode_is_reported_after_the_mistakes_inside_it() {
    let mistakes = open_mode::ItemsParser::new().repair("{ ? x").mistakes;
    let starts = mistakes.iter().map(|it| it.error.span().unwrap().start);
    assert_eq!(Vec::from_iter(starts), [2, 5]);
}

#[test]
fn an_inserted_token_does_not_run_into_its_neighbour() {
    let parser = glued::LetParser::new();
    for input in ["let = 1", "let= 1", "x = 1", "let x 1", "let", ""] {
        let mended = parser.repair(input).mended(input);
        assert_eq!(parser.parse(&mended), Ok(()), "{mended}");
    }
    assert_eq!(parser.repair("let = 1").mended("let = 1"), "let a = 1");
}

#[test]
fn the_token_stream_finds_its_way_again_after_an_error() {
    let tokens = stuck_tokens::LinesParser::new().tokens("(a; use b as c; use as as e;");
    let words = tokens.flatten().filter(|it| it.text == "as");
    let terminals = Vec::from_iter(words.filter_map(|it| it.terminal));
    assert_eq!(terminals, [r#""as""#, "NAME", r#""as""#]);
}

#[test]
fn a_hook_can_say_that_the_input_ends_inside_its_token() {
    let (parser, input) = (hook_incomplete::TextsParser::new(), "|a| |bc");
    assert!(parser.repair(input).is_incomplete());
    let error = parser.parse(input).unwrap_err();
    assert_eq!(error, ParseError::InvalidToken { location: 4 });
    assert!(parser.explain(&error, input).is_incomplete());
    assert!(!parser.repair("|a| ?").is_incomplete());
}
