use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{folder_with, lrbuild, lrbuild_in};

#[test]
fn a_good_grammar_gets_one_line() {
    let output = lrbuild("check @sums.y --algorithm slr", "");
    assert_eq!(output.stderr, "");
    assert!(
        output
            .fine()
            .ends_with("sums.y: 9 states (slr), no conflicts\n")
    );
}

#[test]
fn json_is_printed_on_conflicts_too() {
    let output = lrbuild("check @dangling.lr --json", "");
    output.fails(1, "dangling.lr:3:");
    let json = output.json();
    let counts = ["states", "shift_reduce", "reduce_reduce"].map(|key| json[key].clone());
    assert_eq!(counts, [7, 1, 0]);
    let first = &json["diagnostics"][0];
    assert_eq!(
        [&first["severity"], &first["line"]],
        [&json!("error"), &json!(3)]
    );
}

#[test]
fn json_is_printed_for_a_file_that_cannot_be_read() {
    let folder = folder_with(&[("bad.y", "%% s: t")]);
    std::fs::write(folder.path().join("latin.y"), b"\n/* \xe9 */ %% s:").unwrap();
    for (name, status, line) in [
        ("bad.y", 1, json!(1)),
        ("latin.y", 1, json!(2)),
        ("no.y", 2, json!(null)),
    ] {
        let output = lrbuild_in(folder.path(), &format!("check --json %{name}"), "");
        output.fails(status, name);
        assert_eq!(output.json()["states"], json!(null));
        assert_eq!(output.json()["diagnostics"][0]["line"], line);
    }
}

#[test]
fn yacc_conflicts_are_warnings_unless_expected_otherwise() {
    let rules = "%% s: 'i' s 'e' s | 'i' s | 'a';";
    for (header, status, speaks) in [
        ("", 0, true),
        ("%expect 1", 0, false),
        ("%expect 0", 1, true),
    ] {
        let folder = folder_with(&[("g.y", &format!("{header} {rules}"))]);
        let output = lrbuild_in(folder.path(), "check %g.y", "");
        assert_eq!(
            (output.status, !output.stderr.is_empty()),
            (status, speaks),
            "{header}"
        );
    }
}

#[test]
fn expect_counts_as_bison_does_whatever_splits_the_states() {
    for (algorithm, count) in [("lalr", 1), ("lr1", 2)] {
        let output = lrbuild(
            &format!("check @split.y --json --algorithm {algorithm}"),
            "",
        );
        assert_eq!(
            (output.status, &output.json()["shift_reduce"]),
            (0, &json!(count))
        );
    }
    lrbuild("check @split.y --algorithm lr0", "").fine();
}

#[test]
fn features_reach_cfg() {
    let productions = |line| lrbuild(line, "").json()["productions"].clone();
    assert_eq!(productions("check @calc.lr --json"), 6);
    assert_eq!(
        productions("check @calc.lr --json --features other,groups"),
        7
    );
}
