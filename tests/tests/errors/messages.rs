//! What people read.

use lrbuild_tests::mistakes::JSON;
use lrbuild_tests::random::Random;
use lrbuild_tests::{json, lua};
use pretty_assertions::assert_eq;

use crate::statements::StatementsParser;

fn explained(input: &str) -> lrbuild_runtime::Message {
    let parser = StatementsParser::new();
    parser.explain(&parser.parse(input).unwrap_err(), input)
}

fn report(input: &str) -> String {
    let repaired = StatementsParser::new().repair(input);
    repaired
        .messages(input)
        .map(|it| format!("{}\n", it.in_file("f")))
        .collect()
}

#[test]
fn the_headline_says_what_to_do_or_else_names_a_few_things() {
    for (input, text) in [
        ("f(;", "missing `)`"),
        ("x = [1, 2);", "`)` should be `]`"),
        ("x = 1);", "unmatched `)`"),
        ("x = 1)))]]; y = 2;", "unmatched `)))]]`"),
        ("retrun x;", "`retrun` should be `return`"),
        ("whlie f(a, b, c) + 1 { x; }", "`whlie` should be `while`"),
        ("if x = 1 { y; }", "`=` should be `==`"),
        ("f(a b);", "missing `,`"),
        ("x = $;", "expected an expression, found `$`"),
        ("x = Über;", "expected an expression, found `Über`"),
        ("x =", "expected an expression, found the end of input"),
        ("x . 3 = 1;", "expected a name, found a number `3`"),
        ("x = \"a;\ny;", "this string is never closed"),
        ("f(\"a, \"b\");", "this string is never closed"),
        ("x = \"a", "this string is never closed"),
        (r#"x = "a\qb";"#, r"`\q` is not a valid escape"),
        ("x /* a", "this comment is never closed"),
    ] {
        let messages = Vec::from_iter(StatementsParser::new().repair(input).messages(input));
        assert_eq!(messages, [explained(input)], "{input}");
        assert_eq!(messages[0].text(), text, "{input}");
    }
    assert_eq!(explained(r#"x = "a\qb";"#).span(), Some(6..8));
}

#[test]
fn each_repair_is_shown_where_it_was_made() {
    let input = "let a = 1\r\nlet b = [2, 3];\r\n\tf(a, b));\r\nx . 3 = 1;\r\nif a { g(b";
    let expected = "\
f:2:1: missing `;`
  |
1 | let a = 1
  |          ^ insert it here
2 | let b = [2, 3];
  | ^^^ noticed here
f:3:9: unmatched `)`
  |
3 |     f(a, b));
  |            ^ remove this
f:4:5: expected a name, found a number `3`
  |
4 | x . 3 = 1;
  |     ^ skipped
f:5:11: missing `)`, `;` and `}`
  |
5 | if a { g(b
  |      ^ this is never closed
  |         ^ this is never closed
  |           ^
";
    assert_eq!(report(input), expected);
}

#[test]
fn indentation_tells_which_block_has_lost_its_closer() {
    let input = "function f()\n  if a then\n    g()\n  h()\nend\nf()\n";
    let message = lua::ChunkParser::new()
        .repair(input)
        .messages(input)
        .next()
        .unwrap();
    assert_eq!(message.text(), "missing `end`");
    assert_eq!(&input[message.labels()[0].span.clone()], "if");
}

#[test]
fn a_long_repair_is_summed_up() {
    let report = report(&format!("{}1", "(".repeat(500)));
    assert!(
        report.starts_with("f:1:502: missing `)` 500 times and `;`\n"),
        "{report}"
    );
    assert!(report.lines().count() < 10, "{report}");
}

#[test]
fn colour_adds_only_escapes() {
    let message = explained("f(;");
    let coloured = message.clone().with_color(true).to_string();
    let pieces = coloured
        .split('\x1b')
        .skip(1)
        .map(|it| it.split_once('m').unwrap().1);
    assert!(pieces.clone().count() > 4);
    assert_eq!(
        format!("1:3: {}", String::from_iter(pieces)),
        message.to_string()
    );
}

#[test]
fn a_hook_that_fails_is_located() {
    let (parser, input) = (lua::ChunkParser::new(), "a = 1\nb = 3x");
    let message = parser.explain(&parser.parse(input).unwrap_err(), input);
    assert_eq!(
        (message.text(), message.span()),
        ("malformed number", Some(10..12))
    );
}

#[test]
fn every_start_of_a_valid_input_is_valid_or_incomplete() {
    let (parser, random) = (json::ValueParser::new(), &mut Random::new(1));
    let mut documents = vec![r#"[-1.5e+3, "é\u00e9\n", false]"#.to_owned()];
    documents.extend((0..5).map(|_| JSON.sentence(random).concat()));
    for document in documents {
        for (end, _) in document.char_indices() {
            let input = &document[..end];
            let error = parser.parse(input).unwrap_err();
            assert!(parser.explain(&error, input).is_incomplete(), "{input}");
            assert!(parser.repair(input).is_incomplete(), "{input}");
        }
    }
}

#[test]
fn a_wrong_input_is_not_incomplete() {
    let parser = json::ValueParser::new();
    for input in [
        "[1 2", "[1 \"a", "[\"a\n", "{tru", "[trx", "[1] -", "[,[", "$",
    ] {
        let error = parser.parse(input).unwrap_err();
        assert!(!error.is_incomplete(), "{input}");
        assert!(!parser.explain(&error, input).is_incomplete(), "{input}");
        assert!(!parser.repair(input).is_incomplete(), "{input}");
    }
}
