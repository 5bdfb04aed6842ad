use std::collections::BTreeSet;
use std::fs;

use pretty_assertions::{assert_eq, assert_ne};
use serde_json::json;

use crate::{folder_with, lrbuild, lrbuild_in};

#[test]
fn analyze_reads_either_kind_of_file_whatever_its_conflicts() {
    let json = lrbuild("analyze @sums.y --json", "").json();
    assert_eq!(json["follow"]["term"], json!(["'+'", "')'", "$"]));
    let text = lrbuild("analyze @dangling.lr", "").fine();
    assert!(
        text.contains(r#"S  2 alternatives begin with "if" S"#),
        "{text}"
    );
    let tables = lrbuild("analyze @dangling.lr --items --table --ll1 --relations", "").fine();
    for part in [
        "\nI6\n",
        "s5/r2",
        "LL(1) table",
        "Operator precedence relations",
    ] {
        assert!(tables.contains(part), "{part}\n{tables}");
    }
}

#[test]
fn a_cycle_can_be_studied_and_rewritten_away() {
    let folder = folder_with(&[("g.y", "%% a: b | 'x'; b: a | 'y';")]);
    let run = |line| lrbuild_in(folder.path(), line, "");
    run("check %g.y").fails(1, "derives itself");
    assert_eq!(
        run("analyze %g.y --json").json()["left_recursive"],
        json!(["a", "b"])
    );
    fs::write(
        folder.path().join("g.lr"),
        run("rewrite %g.y --left-recursion").fine(),
    )
    .unwrap();
    run("check %g.lr").fine();
}

#[test]
fn a_rewrite_of_any_grammar_passes_check() {
    for name in [
        "calc.lr",
        "dangling.lr",
        "external.lr",
        "hook.lr",
        "modes.lr",
        "sums.y",
    ] {
        let text = lrbuild(
            &format!("rewrite @{name} --left-recursion --left-factor"),
            "",
        )
        .fine();
        assert!(text.contains("Actions, types and precedence are not carried over"));
        let checked = lrbuild_in(folder_with(&[("g.lr", &text)]).path(), "check %g.lr", "");
        assert_eq!((checked.status, &*checked.stderr), (0, ""), "{text}");
    }
    lrbuild("rewrite @dangling.lr --left-factor", "").fails(0, "1 shift/reduce conflict");
    lrbuild("rewrite @sums.y", "").fails(2, "--left-recursion");
}

#[test]
fn samples_are_seeded_text_that_parses() {
    for (name, flags) in [
        ("calc.lr", ""),
        ("modes.lr", ""),
        ("sums.y", ""),
        ("external.lr", "--tokens"),
    ] {
        let sample =
            |seed| lrbuild(&format!("sample @{name} -n 15 --json --seed {seed}"), "").fine();
        assert_eq!(sample(1), sample(1));
        assert_ne!(sample(1), sample(2));
        let lines: BTreeSet<_> = sample(1).lines().map(str::to_owned).collect();
        assert!(lines.len() > 4, "{lines:?}");
        for line in lines {
            let sentence: String = serde_json::from_str(&line).unwrap();
            lrbuild(&format!("parse @{name} {flags}"), sentence).fine();
        }
    }
}

#[test]
fn cover_uses_every_alternative_or_says_which_not() {
    let covered = lrbuild("sample @calc.lr --cover --features groups", "");
    assert_eq!(covered.stderr, "");
    for token in ["<", "+", "*", "(", "not a number"] {
        assert!(covered.stdout.contains(token), "{}", covered.stdout);
    }
    let folder = folder_with(&[("g.y", "%% s: a | b; a: 'x'; b: 'x';")]);
    lrbuild_in(folder.path(), "sample %g.y --cover", "").fails(0, "no sentence uses b → 'x'");
    lrbuild("sample @hook.lr --cover", "").fails(0, "no sentence uses Value → RAW");
}

#[test]
fn a_report_is_html_or_graphviz_by_its_name() {
    let folder = folder_with(&[]);
    for (name, part) in [
        ("g.html", "<!DOCTYPE html>"),
        ("g.dot", "digraph automaton"),
    ] {
        for grammar in ["sums.y", "dangling.lr"] {
            lrbuild_in(folder.path(), &format!("report @{grammar} -o %{name}"), "").fine();
        }
        let text = fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(text.contains(part) && text.contains("else"), "{text}");
    }
}

#[test]
fn every_verb_copes_with_a_parser_that_rejects_every_input() {
    let folder = crate::folder_with(&[("g.lr", "grammar; pub A: () = { #[cfg(any())] \"a\" };")]);
    for (verb, status) in [
        ("check", 0),
        ("generate", 0),
        ("analyze", 0),
        ("analyze --table --items --ll1 --relations", 0),
        ("report -o %g.html", 0),
        ("parse", 1),
        ("parse --trace", 1),
        ("parse --algorithm ll1", 1),
        ("parse --algorithm descent --trace", 1),
        ("parse --algorithm simple-precedence --trace", 1),
        ("parse --algorithm operator-precedence --trace", 1),
        ("rewrite --left-recursion --method matrix", 1),
        ("sample", 1),
        ("rewrite --left-recursion --left-factor", 1),
    ] {
        let output = crate::lrbuild_in(folder.path(), &format!("{verb} %g.lr"), "");
        assert_eq!(output.status, status, "{verb}: {}", output.stderr);
    }
}
