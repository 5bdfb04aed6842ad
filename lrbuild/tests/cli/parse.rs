use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{folder_with, lrbuild, lrbuild_in};

#[test]
fn prints_the_tree_that_precedence_chose() {
    let expected = r##"  Expr
⇒ Expr "+" Expr
⇒ Expr "+" Expr "*" Expr
"##;
    let derivation = lrbuild("parse @calc.lr --derivation rightmost", "1 + 2 * 3").fine();
    assert!(derivation.starts_with(expected), "{derivation}");
    let tree = lrbuild("parse @calc.lr --start Atom", "12").fine();
    assert_eq!(tree, "Atom\n└─r\"[0-9]+\" \"12\"\n");
    lrbuild("parse @calc.lr --start Atmo", "").fails(2, "no rule `Atmo`");
}

#[test]
fn a_rejection_has_its_place_prefix_and_followers() {
    let output = lrbuild("parse @calc.lr --json", "\u{feff}1 <\r\n 2 < 3 ?");
    output.fails(1, "<stdin>:2:4");
    output.fails(1, r#"longest viable prefix: r"[0-9]+" "<" r"[0-9]+""#);
    output.fails(1, r#"expected next: "*" "+" $"#);
    let error = &output.json()["errors"][0];
    assert_eq!([&error["start"], &error["tokens_before"]], [11, 3]);
    lrbuild("parse @calc.lr", "1 + é").fails(1, "found `é`");
    lrbuild("parse @calc.lr", "1 é").fails(1, "<stdin>:1:3");
    lrbuild("parse @calc.lr", "").fails(1, "found the end of input");
    lrbuild("parse @calc.lr", b"1 + \xff").fails(1, "not UTF-8");
}

#[test]
fn tokens_go_by_name_alias_or_bare_text() {
    for input in [
        "NUMBER '+' NUMBER",
        "\"number\" + number $",
        "NUMBER\n\"+\"\tNUMBER\r\n",
    ] {
        let tree = lrbuild("parse @sums.y --tokens --json", input).json();
        assert_eq!(tree["children"][1]["token"], "'+'", "{input}");
    }
    lrbuild("parse @calc.lr --tokens", r#"r"[0-9]+" + "not a number""#).fine();
    lrbuild("parse @sums.y --tokens", "NUMBRE").fails(1, "did you mean `NUMBER`?");
}

#[test]
fn lexes_with_modes_and_contextual_tokens() {
    for algorithm in ["ielr", "lalr"] {
        let line = format!("parse @modes.lr --algorithm {algorithm}");
        let tree = lrbuild(&line, r#"say "a {say} b""#).fine();
        assert!(
            tree.contains(r#"NAME "say""#) && tree.contains(r#"TEXT " b""#),
            "{tree}"
        );
    }
    let unclosed = lrbuild("parse @modes.lr", "say\n \"a");
    unclosed.fails(1, "never closed");
    unclosed.fails(1, "<stdin>:2:2");
}

#[test]
fn refuses_a_lexer_that_needs_rust() {
    lrbuild("parse @hook.lr", "nil").fails(2, "#[scan(raw_string)]");
    lrbuild("parse @external.lr", "1").fails(2, "external lexer");
    lrbuild("parse @hook.lr --tokens", "RAW").fine();
    lrbuild("parse @external.lr --tokens", "Number + Number").fine();
}

#[test]
fn refuses_conflicts_that_are_errors() {
    lrbuild("parse @dangling.lr", "other").fails(1, "conflict");
}

#[test]
fn lalr_can_change_the_language() {
    let rules = "%left 'a' %% s: 'a' x 'a' | 'b' x 'b'; x: 'a' | 'a' 'a';";
    let folder = folder_with(&[("g.y", rules), ("input", "b a a b")]);
    let run = |line| lrbuild_in(folder.path(), line, "");
    run("parse %g.y %input --tokens").fine();
    run("parse %g.y %input --tokens --algorithm lalr").fails(1, "input:1:5");
    run("parse %g.y %absent").fails(2, "absent");
}

#[test]
fn the_predictive_parser_runs_on_a_rewritten_grammar() {
    lrbuild("parse @sums.y --algorithm ll1", "NUMBER").fails(1, "not LL(1)");
    let folder = folder_with(&[(
        "g.lr",
        &lrbuild("rewrite @sums.y --left-recursion", "").fine(),
    )]);
    let run = |line, input| lrbuild_in(folder.path(), line, input);
    let input = "(NUMBER + NUMBER)";
    assert_eq!(
        run("parse %g.lr --algorithm ll1", input).fine(),
        run("parse %g.lr", input).fine()
    );
    let trace = run("parse %g.lr --algorithm ll1 --trace", input).fine();
    assert!(trace.contains("expand sum → term sum1"), "{trace}");
    let recovered = run(
        "parse %g.lr --algorithm ll1 --json",
        "(NUMBER + ) + + NUMBER",
    )
    .json();
    let places = recovered["errors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["start"].clone());
    assert_eq!(places.collect::<Vec<_>>(), [json!(10), json!(14)]);
}

#[test]
fn a_deep_input_needs_no_deep_stack() {
    let input = format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000));
    let work = move || lrbuild("parse @calc.lr --features groups --json", &input).fine();
    let thread = std::thread::Builder::new()
        .stack_size(512 << 10)
        .spawn(work);
    assert_eq!(
        thread.unwrap().join().unwrap().matches("Expr").count(),
        20_001
    );
}

#[test]
fn every_mistake_is_shown_in_the_words_of_a_compiled_parser() {
    let grammar = r#"grammar; pub S = ("f" "(" "x" ")" ";")*;
        messages { "f()" => "`f` takes an argument" }"#;
    let folder = crate::folder_with(&[("g.lr", grammar)]);
    let input = "f(x;\nf(x); f(x);\nf();";
    let output = crate::lrbuild_in(folder.path(), "parse %g.lr --json", input);
    output.fails(1, "error: <stdin>:1:4: missing `)`");
    output.fails(1, "error: <stdin>:3:3: `f` takes an argument");
    let second = &output.json()["errors"][1];
    assert_eq!([&second["line"], &second["tokens_before"]], [3, 16]);
}

#[test]
fn messages_know_precedence_tabs_and_misspelt_keywords() {
    let grammar = r#"#[tree] grammar;
        match { r"[a-z]+" => NAME, _ }
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
        precedence { right "not"; nonassoc "<" ">"; left "+" "-"; left "*" "/"; }
        pub File = Statement*;
        Statement = { "return"? Expr NEWLINE, "if" Expr ":" NEWLINE INDENT Statement+ DEDENT };
        Expr = { NAME, "not" Expr, Expr ("<" | ">" | "+" | "-" | "*" | "/") Expr };
        messages { "a b" => "one value is enough" }"#;
    let folder = crate::folder_with(&[("g.lr", grammar)]);
    for (input, message) in [
        ("if a < b > c:\n d", "`>` cannot be chained"),
        ("if a < b ? ?\n d", "expected `:`, found `?`"),
        (
            "if a:\n    b\n\tc",
            "only one of the two lines is indented with tabs",
        ),
        ("retrun a", "`retrun` should be `return`"),
        ("print a", "one value is enough"),
    ] {
        crate::lrbuild_in(folder.path(), "parse %g.lr", input).fails(1, message);
    }
}
