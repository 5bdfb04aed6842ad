//! Messages by example.

use pretty_assertions::assert_eq;

use crate::worded::FileParser;

#[test]
fn an_example_words_every_error_in_its_situation_and_no_other() {
    for (input, text) in [
        ("a, b\nuse as as (\n", "`as` needs a name"),
        ("if (a) = b:\n  a, b\n", "a condition assigns nothing"),
        ("if \"x\"\n  a, b\n", "a condition ends in `:`"),
        ("if a:\n  c, d =\n", "an assignment needs a value"),
        ("a, ((b) c)\n", "parentheses hold one value"),
        ("if a:\nb, c\n", "the body must be indented"),
        ("use a b\n", "missing `as`"),
    ] {
        let parser = FileParser::new();
        let first = parser.tree(input).messages().next().unwrap();
        assert_eq!(first.text(), text, "{input}");
        assert_eq!(
            parser.explain(&parser.parse(input).unwrap_err(), input),
            first
        );
    }
}

fn refusal(grammar: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.lr");
    std::fs::write(&path, grammar).unwrap();
    let result = lrbuild::Config::new().out_dir(folder.path()).process(&path);
    result.unwrap_err().to_string()
}

#[test]
fn an_example_that_a_wider_one_captures_fails_the_build() {
    let grammar = r#"grammar;
        precedence { right "+"; left "!"; }
        E: () = { "n", E "!", E "+" E };
        pub S: () = E ";";
        messages { "n + n n" => "wide", "n n" => "never shown" }"#;
    assert!(refusal(grammar).contains("would get the other message"));
}

#[test]
fn a_wrong_example_fails_the_build_at_its_place() {
    for (examples, error) in [
        (r#""a b" => "m""#, "this example has no syntax error"),
        (
            r#""a a" => "m", "a" => "n""#,
            "two examples go wrong in the same situation",
        ),
        (
            r#""a ?" => "m""#,
            "no token of this example begins with '?'",
        ),
        (r#"("a" "c") => "m""#, r#"the lexer has no token `"c"`"#),
        (r#"T: "a" => "m""#, "`T` is not a `pub` rule"),
        (r#""a" "m""#, "expected `=>`"),
    ] {
        let shown = refusal(&format!(
            "grammar; pub S = \"a\" \"b\";\nmessages {{ {examples} }}"
        ));
        assert!(
            shown.contains(error) && shown.contains("g.lr:2:"),
            "{shown}"
        );
    }
}
