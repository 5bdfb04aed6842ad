//! `parse` by backtracking and by precedence, and `rewrite` by matrices. The manual has their traces.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{Output, folder_with, lrbuild_in};

const METHODS: [&str; 3] = ["descent", "simple-precedence", "operator-precedence"];

fn parse(name: &str, grammar: &str, options: &str, input: &str) -> Output {
    let folder = folder_with(&[(name, grammar)]);
    lrbuild_in(folder.path(), &format!("parse %{name} {options}"), input)
}

#[test]
fn descent_goes_back_into_a_rule_that_had_succeeded() {
    let grammar = "%% S: 'c' A 'd'; A: 'a' | 'a' 'b';";
    let run = |input| parse("g.y", grammar, "--algorithm descent --trace", input);
    assert!(!run("c a d").fine().contains("retreat"));
    assert!(run("c a b d").fine().contains("retreat from A → 'a'\n"));
    run("c a b").fails(1, "expected next: 'd'");
}

#[test]
fn every_method_gives_the_trees_and_derivations_of_lr() {
    let grammar = "%% S: '(' L ')' | 'a'; L: T | T ',' L; T: '[' S ']';";
    for options in [
        "",
        "--json",
        "--format dot",
        "--derivation leftmost",
        "--derivation rightmost",
    ] {
        let input = "( [ a ] , [ ( [ a ] ) ] )";
        let expected = parse("g.y", grammar, options, input).fine();
        for method in ["descent", "operator-precedence"] {
            let options = format!("{options} --algorithm {method}");
            assert_eq!(
                parse("g.y", grammar, &options, input).fine(),
                expected,
                "{options}"
            );
        }
        let (grammar, input) = ("%% S: '(' S ')' | A; A: 'a';", "( ( a ) )");
        let simple = format!("{options} --algorithm simple-precedence");
        assert_eq!(
            parse("g.y", grammar, &simple, input).fine(),
            parse("g.y", grammar, options, input).fine()
        );
    }
}

#[test]
fn a_grammar_outside_the_class_is_refused_with_the_reason_and_its_place() {
    for (method, rules, reason) in [
        (
            "descent",
            "S: Q 'c' | 'c'; Q: S 'b';",
            "cycle S → Q 'c', Q → S 'b'",
        ),
        ("simple-precedence", "S: 'a' | ;", "S → ε is empty"),
        (
            "simple-precedence",
            "S: A 'x' | B 'y'; A: 'a'; B: 'a';",
            "have the same right side",
        ),
        (
            "operator-precedence",
            "S: A A; A: 'a';",
            "two rules side by side",
        ),
        (
            "operator-precedence",
            "E: E '+' E | 'n';",
            "'+' ⋖ '+' by E → E '+' E, and '+' ⋗ '+'",
        ),
    ] {
        let output = parse(
            "g.y",
            &format!("%%\n{rules}"),
            &format!("--algorithm {method}"),
            "",
        );
        output.fails(1, reason);
        output.fails(1, "g.y:2:");
    }
}

#[test]
fn ambiguity_is_no_obstacle_and_ignored_precedence_is_a_warning() {
    let grammar = "%right 'e'\n%% S: 'i' S | 'i' S 'e' S | 'x';";
    let output = parse(
        "g.y",
        grammar,
        "--algorithm descent --derivation leftmost",
        "i i x e x",
    );
    output.fails(0, "ignores the declared precedence");
    assert!(
        output.stdout.starts_with("  S\n⇒ 'i' S\n"),
        "{}",
        output.stdout
    );
}

#[test]
fn contextual_tokens_work_in_a_tree_grammar_that_is_not_lr() {
    let grammar = r#"#[tree] grammar;
match { #[contextual] "to" } else { r"[a-z]+" => Name, _ }
pub S = { A ":" Name "to" Name ".", B ":" Name "to" Name "?" };
A = "!";
B = "!";"#;
    for method in ["descent", "operator-precedence"] {
        let tree = parse(
            "g.lr",
            grammar,
            &format!("--algorithm {method}"),
            "! : to to to ?",
        )
        .fine();
        assert_eq!(tree.matches(r#"Name "to""#).count(), 2, "{tree}");
        assert!(tree.contains("├─B\n"), "{tree}");
    }
}

#[test]
fn errors_have_their_place_in_text_and_json() {
    let grammar = r#"grammar; pub S: () = { "(" S ")", "a" };"#;
    for method in METHODS {
        let run = |options, input| {
            parse(
                "g.lr",
                grammar,
                &format!("--algorithm {method} {options}"),
                input,
            )
        };
        let error = &run("--json", "(\na a)").json()["errors"][0];
        assert_eq!(
            [&error["line"], &error["column"]],
            [&json!(2), &json!(3)],
            "{method}"
        );
        run("--trace", "(a #").fails(1, "no token begins with");
        run("--trace", "").fails(1, "<stdin>:1:1");
    }
}

#[test]
fn descent_gives_up_with_a_short_trace() {
    let grammar = "%% E: T '+' E | T; T: '(' E ')' | 'n';";
    let input = format!("{}n{}", "( ".repeat(40), " )".repeat(40));
    let output = parse("g.y", grammar, "--algorithm descent --trace", &input);
    output.fails(1, "gave up after");
    assert_eq!(output.stdout.lines().count(), 1_001);
}

#[test]
fn a_grammar_rewritten_by_matrices_suits_descent() {
    let folder = folder_with(&[("g.y", "%% S: Q 'c' | 'c'; Q: R 'b' | 'b'; R: S 'a' | 'a';")]);
    let run = |line| lrbuild_in(folder.path(), line, "");
    let rewritten = run("rewrite %g.y --left-recursion --method matrix --matrices").fine();
    assert!(rewritten.contains("// X = XA + B"), "{rewritten}");
    parse("g.lr", &rewritten, "--algorithm descent", "bcabcabc").fine();
    parse("g.lr", &rewritten, "--algorithm descent", "bcab").fails(1, "unexpected end");
    run("rewrite %g.y --left-recursion --matrices").fails(2, "--method matrix");
    run("rewrite %g.y --left-factor --method matrix").fails(2, "--left-recursion");
}
