//! The command on grammars with forks, layout and contextual ties.

use crate::{folder_with, lrbuild_in};

const FORKED: &str = r#"grammar; pub S: () = { A "x" "y", B "x" "z" }; #[fork] A = "a"; B = "a";"#;

fn run(grammar: &str, line: &str, input: &str) -> crate::Output {
    lrbuild_in(
        folder_with(&[("g.lr", grammar)]).path(),
        &format!("{line} %g.lr"),
        input,
    )
}

#[test]
fn parse_and_its_trace_follow_the_reading_that_wins() {
    let output = run(FORKED, "parse --trace", "a x z").fine();
    assert!(
        output.contains(r#"fork: reduce B → "a""#) && output.contains("├─B"),
        "{output}"
    );
    run(FORKED, "parse", "a x a").fails(1, r#"expected next: "y" "z""#);
    assert_eq!(run(FORKED, "sample --cover", "").fine(), "a x z\na x y\n");
    assert!(
        run(FORKED, "rewrite --left-factor", "")
            .fine()
            .contains("#[fork]")
    );
}

#[test]
fn a_conflict_between_unmarked_moves_is_still_an_error() {
    let third = FORKED.replace(r#"B "x" "z""#, r#"B "x" "z", "a" "x""#);
    run(&third, "check", "").fails(1, "conflict");
}

#[test]
fn forks_refuse_recovery_and_early_actions() {
    let with = |more: &str| {
        run(
            &FORKED.replace("{ A", &format!("{{ {more}, A")),
            "check",
            "",
        )
    };
    with(r#"! ";""#).fails(1, "a grammar that forks cannot use `!`");
    with(r#"#[early] ";" => ()"#).fails(1, "a grammar that forks cannot use `#[early]`");
}

#[test]
fn contextual_tokens_that_meet_still_need_tiers() {
    let grammar = r#"grammar; match { #[contextual] r"[ab]" => A, #[contextual] r"[ac]" => B } pub S = { A, B };"#;
    run(grammar, "check", "").fails(1, "the parser can accept both at one place");
}

#[test]
fn samples_of_python_and_go_parse() {
    for language in ["python", "go"] {
        let grammar = std::fs::read_to_string(format!("../tests/grammars/{language}.lr")).unwrap();
        let samples = run(&grammar, "sample --json --count 30 --length 60", "").fine();
        let samples = Vec::from_iter(
            samples
                .lines()
                .map(|it| serde_json::from_str::<String>(it).unwrap()),
        );
        let longest = samples
            .iter()
            .max_by_key(|it| it.matches("\n    ").count() * 100 + it.len())
            .unwrap();
        assert!(
            language == "go" || longest.contains("\n    "),
            "{samples:?}"
        );
        assert!(run(&grammar, "parse", longest).fine().lines().count() > 20);
    }
}
