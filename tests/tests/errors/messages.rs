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
fn display_names_stand_in_for_terminals() {
    for (input, text) in [
        ("let = 1;", "expected a name, found `=`"),
        ("f(;", "expected an expression or `)`, found `;`"),
        ("if x { else", "expected a statement or `}`, found `else`"),
        ("x = $;", "expected an expression, found `$`"),
        ("x = Über;", "expected an expression, found `Über`"),
        ("x =", "expected an expression, found the end of input"),
        (
            "return a < b < c;",
            "expected `(`, `*`, `+`, `-`, `.`, `/`, `;` or `[`, found `<`",
        ),
        (
            "x = \"a\ny;",
            "expected the rest of a string, found a line break",
        ),
        (r#"x = "a\qb";"#, "expected the rest of a string, found `q`"),
        (
            "x = \"a",
            "expected the rest of a string, found the end of input",
        ),
        (
            "x /* a",
            "expected the rest of `/* a`, found the end of input",
        ),
    ] {
        assert_eq!(explained(input).text(), text, "{input}");
        let repaired = StatementsParser::new().repair(input);
        let texts = repaired.messages(input).map(|it| it.text().to_owned());
        assert_eq!(Vec::from_iter(texts), [text], "{input}");
    }
}

#[test]
fn each_repair_is_shown_where_it_was_made() {
    let input = "let a = 1\r\nlet b = [2, 3];\r\n\tf(a, b));\r\nx . 3 = 1;\r\nif a { g(b";
    let expected = "\
f:2:1: expected `(`, `*`, `+`, `-`, `.`, `/`, `;`, `<`, `==` or `[`, found `let`
  |
1 | let a = 1
  |          ^ missing `;`
2 | let b = [2, 3];
  | ^^^
f:3:9: expected `(`, `*`, `+`, `-`, `.`, `/`, `;`, `<`, `=`, `==` or `[`, found `)`
  |
3 |     f(a, b));
  |            ^ skipped
f:4:5: expected a name, found `3`
  |
4 | x . 3 = 1;
  |     ^ read as a name
f:5:11: expected `(`, `)`, `*`, `+`, `,`, `-`, `.`, `/`, `<`, `==` or `[`, found the end of input
  |
5 | if a { g(b
  |           ^ missing `)`, `;` and `}`
";
    assert_eq!(report(input), expected);
}

#[test]
fn a_long_repair_is_summed_up() {
    let report = report(&"(".repeat(500));
    assert!(
        report.ends_with("^ missing a number, `)` 500 times and `;`\n"),
        "{report}"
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
