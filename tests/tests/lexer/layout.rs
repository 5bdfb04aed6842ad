//! Layout, and the lexer's fragments, includes and switches.

use lrbuild_runtime::include_parser;
use pretty_assertions::assert_eq;

include_parser!(apart, "lexer/apart.rs");
include_parser!(layout, "lexer/layout.rs");
include_parser!(switches, "lexer/switches.rs");

/// Generated code and the table scanner, which `repair` uses, must agree.
fn lines(input: &str) -> String {
    let repaired = layout::LinesParser::new().repair(input);
    assert_eq!(repaired.mistakes, [], "{input:?}");
    assert_eq!(layout::LinesParser::new().parse(input).ok(), repaired.value);
    repaired.value.unwrap()
}

fn messages(input: &str) -> Vec<String> {
    let repaired = layout::LinesParser::new().repair(input);
    assert_eq!(repaired.value, Some(lines(&repaired.mended(input))));
    repaired.messages(input).map(|it| it.to_string()).collect()
}

#[test]
fn blocks_follow_the_indentation_however_a_file_is_saved() {
    let text = "a:\n  b:\n    c\n\n # note\n  d\ne:\n  f";
    for variant in [
        text.to_owned(),
        format!("\u{feff}\n \n{text}\n\n  "),
        text.replace('\n', "\r\n") + "\r\n",
        text.replace("  ", "\t"),
        text.replace("\ne", "\n \u{c}e") + " # end",
    ] {
        assert_eq!(lines(&variant), "a{b{c};d};e{f}", "{variant:?}");
    }
    assert_eq!(lines(" # only a comment"), "");
    assert_eq!(lines("é:\n é\nü"), "é{é};ü");
}

#[test]
fn brackets_and_continuations_join_lines() {
    assert_eq!(
        lines("a:\n  b (c\nd (\n      e))\n  f \\\ng # \\\n  h"),
        "a{bcde;fg;h}"
    );
}

#[test]
fn uneven_indentation_is_one_error_that_shows_both_lines() {
    let expected = "\
3:3: this line's indentation matches no open block
  |
2 |     b
  |     ^ the block is indented like this
3 |   c
  |   ^";
    assert_eq!(messages("a:\n    b\n  c\n  d\n    e\nf"), [expected]);
    // A tab is eight spaces only for some readers.
    assert_eq!(messages("a:\n\tb\n        c\n").len(), 1);
}

#[test]
fn repair_mends_the_layout_with_one_mistake() {
    for input in [
        "a:\nb\nc\n",
        "a\n  b\n  c:\n    d\ne\n",
        "a:\n  b (c\n  d:\n    e\nf\n",
        "a:\n  ) b\n  c\n",
        "  a\nb\n",
        "a:\n  b:",
    ] {
        assert_eq!(messages(input).len(), 1, "{:#?}", messages(input));
    }
}

#[test]
fn recovery_resumes_at_a_line_end_though_a_bracket_is_open() {
    let parsed = layout::LinesParser::new().parse("a:\n  b (c :\n      d\n  e\nf");
    assert_eq!(parsed.unwrap(), "a{?;e};f");
}

#[test]
fn a_switch_replaces_the_innermost_mode() {
    let parser = switches::LetterParser::new();
    let letter = parser.parse("é-{} < a b | 1 c > --- <");
    assert_eq!(letter, Ok((vec!["é-{}", " a b "], Some(" <"))));
    assert!(parser.parse("< a | c").unwrap_err().is_incomplete());
    assert!(parser.parse("1").is_err());
}

#[test]
fn contextual_tokens_that_are_never_accepted_together_need_no_tiers() {
    let parser = apart::NumberParser::new();
    assert_eq!(
        (parser.parse("#:10"), parser.parse("+:10")),
        (Ok(16), Ok(10))
    );
}
