//! Repair with modes, contextual tokens and hooks.

use lrbuild_tests::random::Random;
use pretty_assertions::assert_eq;

use crate::mended;
use crate::template::ItemsParser;

/// The mended text, the value and the number of mistakes.
#[track_caller]
fn check(input: &str, text: &str, value: &str, count: usize) {
    let repaired = ItemsParser::new().repair(input);
    let found = (
        mended(input, &repaired, ""),
        repaired.value.as_deref(),
        repaired.mistakes.len(),
    );
    assert_eq!(found, (text.to_owned(), Some(value), count));
}

#[test]
fn an_inserted_closer_ends_its_mode() {
    check(
        r#""x{a y"; b;"#,
        r#""x{a} y"; b;"#,
        r#"string("x",a," y") b"#,
        1,
    );
    check(
        r#"a; "x{"y"#,
        r#"a; "x{"y"}";"#,
        r#"a string("x",string("y"))"#,
        1,
    );
}

#[test]
fn a_deleted_opener_opens_no_mode() {
    check(r#"a"; b; c;"#, "a; b; c;", "a b c", 1);
}

#[test]
fn an_open_mode_is_reported_at_its_opener() {
    let (parser, input) = (ItemsParser::new(), "a; (* b");
    check(input, input, "a", 1);
    let message = parser.explain(&parser.parse(input).unwrap_err(), input);
    let expected = "\
1:4: expected `*)`, found the end of input
  |
1 | a; (* b
  |    ^ this is never closed";
    assert_eq!(message.to_string(), expected);
    assert!(message.is_incomplete());
    assert_eq!(
        Vec::from_iter(parser.repair(input).messages(input)),
        [message]
    );
}

#[test]
fn a_contextual_token_is_read_as_the_repair_makes_it() {
    check(
        "a; b c / d / e;",
        "a; b; c / d / e;",
        "a b div(div(c,d),e)",
        1,
    );
    check("a; } /b/; c;", "a;  /b/; c;", "a regex/b/ c", 1);
}

#[test]
fn a_hook_that_fails_is_a_mistake_like_another() {
    let input = "a b; <c>; < d; e f;";
    check(input, "a; b; <c>;  d; e; f;", "a b raw<c> d e f", 3);
    let repaired = ItemsParser::new().repair(input);
    let message = repaired.messages(input).nth(1).unwrap();
    assert_eq!((message.text(), message.span()), ("no `>`", Some(10..11)));
}

#[test]
fn any_text_gives_a_value_and_the_error_of_parse_first() {
    let (parser, random) = (ItemsParser::new(), &mut Random::new(4));
    let pieces = [
        "a", " ", ";", ";", "/", "\"", "{", "}", "<", ">", "(*", "*)", "é", "\n",
    ];
    for _ in 0..400 {
        let input: String = (0..random.below(9))
            .map(|_| *random.pick(&pieces))
            .collect();
        let mut repaired = parser.repair(&input);
        assert!(repaired.value.is_some(), "{input}");
        assert!(
            repaired.messages(&input).all(|it| it.span().is_some()),
            "{input}"
        );
        let first = repaired
            .mistakes
            .drain(..)
            .next()
            .map(|it| it.error.map_token(drop));
        assert_eq!(
            first,
            parser.parse(&input).err().map(|it| it.map_token(drop)),
            "{input}"
        );
    }
}
