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
    std::fs::write(folder.path().join("latin.y"), b"\n%% s: \xe9").unwrap();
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

const SUMS: &str = "grammar; // é\npub E: () = {\n    E \"+\" E,\n    \"n\",\n};\n";

#[test]
fn the_edits_of_a_fix_count_the_bytes_of_the_file_as_stored() {
    let text = format!("\u{feff}{}", SUMS.replace('\n', "\r\n"));
    let folder = folder_with(&[("g.lr", &text)]);
    let json = lrbuild_in(folder.path(), "check --json %g.lr", "").json();
    let fix = &json["diagnostics"][0]["fixes"][0];
    assert_eq!(fix["loses"], json!(null));
    let mut fixed = text.clone();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|it| edit[it].as_u64().unwrap() as usize);
        fixed.replace_range(start..end, edit["text"].as_str().unwrap());
    }
    assert!(!fixed.replace("\r\n", "").contains('\n'), "{fixed:?}");

    let verdict = lrbuild_in(folder.path(), "check --fix %g.lr", "").fine();
    assert!(verdict.ends_with("no conflicts\n"), "{verdict}");
    let stored = std::fs::read_to_string(folder.path().join("g.lr")).unwrap();
    assert_eq!(stored, fixed);
}

#[test]
fn fix_applies_one_fix_after_another_but_none_that_gives_up_sentences() {
    let harmless = "%token I E X\n%%\ns: I s | I s E s | e;\ne: e '+' e | X;\n";
    let lossy = "%token N K\n%%\nlist: item | list ',' item;\nitem: N | N ',' K;\n";
    let folder = folder_with(&[("harmless.y", harmless), ("lossy.y", lossy)]);
    let output = lrbuild_in(folder.path(), "check --fix %harmless.y", "");
    assert_eq!(output.stderr.matches("fixed: ").count(), 2);
    assert!(output.fine().ends_with("no conflicts\n"));

    let output = lrbuild_in(folder.path(), "check --fix %lossy.y", "");
    assert!(output.stderr.contains("gives up sentences"));
    let stored = std::fs::read_to_string(folder.path().join("lossy.y")).unwrap();
    assert_eq!(stored, lossy);
}

#[test]
fn one_cause_in_many_states_is_one_report_without_advice_that_bison_refuses() {
    let rules = "%% s: 'a' t | 'b' t 'b' | 'c' t 'c'; t: x | y; x: 'n'; y: 'n';";
    let folder = folder_with(&[("g.y", rules)]);
    let output = lrbuild_in(folder.path(), "check %g.y --algorithm lr1", "");
    assert_eq!(output.stderr.matches("warning: ").count(), 1);
    assert!(!output.stderr.contains("%expect-rr"));
}

#[test]
fn alternatives_that_cannot_do_what_they_seem_to_are_warnings() {
    let unreducible = "%left LOW\n%left 'x'\n%%\ns: p 'x' | 'x' 'y';\np: %prec LOW;";
    let tiers = r#"grammar; pub E: () = {
        #[precedence(level = "0")] "n", "(" E ")" => (),
        #[precedence(level = "1")] #[assoc(side = "left")] E "+" E => (),
    };"#;
    let folder = folder_with(&[("g.y", unreducible), ("g.lr", tiers)]);
    for (name, warning, line) in [("g.y", "never be reduced", 5), ("g.lr", "brackets", 2)] {
        let json = lrbuild_in(folder.path(), &format!("check --json %{name}"), "").json();
        let first = &json["diagnostics"][0];
        assert!(first["message"].as_str().unwrap().contains(warning));
        assert_eq!((&json["ok"], &first["line"]), (&json!(true), &json!(line)));
    }
}

#[test]
fn comments_and_code_of_a_yacc_file_may_hold_what_c_allows() {
    let folder = folder_with(&[]);
    let text = b"/* \xe9 */\n%%\ns: 'a' { puts(\"\xff\"); // and \\\n } too\n };";
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let verdict = lrbuild_in(folder.path(), "check %g.y", "").fine();
    assert!(verdict.ends_with("no conflicts\n"));
}

#[test]
fn an_operator_rule_that_hides_the_declared_precedence_is_inlined() {
    let grammar = r#"grammar;
precedence { left "+"; left "*"; left "("; }
pub E: () = { E Op E, E "(" ")", "n" };
Op = { "+", "*" };
"#;
    let folder = crate::folder_with(&[("g.lr", grammar)]);
    let run = |line| crate::lrbuild_in(folder.path(), line, "");
    let output = run("check %g.lr");
    output.fails(1, "inline `Op`, so that the declared precedence applies");
    output.fails(1, "+ #[inline]\n");
    output.fails(1, "4   Op = {");
    assert!(!output.stderr.contains("always shift"), "{}", output.stderr);
    run("check %g.lr --fix").fine();
}
