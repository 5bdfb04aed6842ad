//! The `lrbuild` command: its verbs, options, exit statuses and JSON keys.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

const SUMS: &str = r#"grammar;
pub E: () = { E "+" T, T };
T: () = { "n", "n" "!", #[cfg(feature = "x")] "x" };
"#;

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in [
            ("sums.lr", SUMS),
            ("list.lr", "grammar; pub L: () = { \"n\" L, \".\" };"),
            ("wrong.lr", "grammar;\npub E = Missing;\n"),
            ("sums.y", "%token N\n%%\ne: e '+' N | N;\n"),
            ("input.txt", "n + n"),
        ] {
            fs::write(folder.0.path().join(name), text).unwrap();
        }
        folder
    }

    /// Gives the status and the standard output. `@name` is a file in the folder.
    fn run(&self, line: &str, stdin: &str) -> (u8, String) {
        let arguments = line.split(' ').map(|word| match word.strip_prefix('@') {
            Some(name) => self.0.path().join(name).into_os_string(),
            None => word.into(),
        });
        crate::run_command(arguments.collect(), stdin)
    }

    fn json(&self, line: &str, stdin: &str) -> Value {
        serde_json::from_str(&self.run(line, stdin).1).unwrap()
    }
}

/// Later releases may add keys. A `null` that is wanted stands for any value.
#[track_caller]
fn assert_includes(actual: &Value, wanted: &Value) {
    match wanted {
        Value::Null => {}
        Value::Object(fields) => {
            for (key, wanted) in fields {
                assert!(actual.get(key).is_some(), "no {key} in {actual}");
                assert_includes(&actual[key], wanted);
            }
        }
        Value::Array(items) => {
            assert_eq!(
                actual.as_array().map(Vec::len),
                Some(items.len()),
                "{actual}"
            );
            for (index, wanted) in items.iter().enumerate() {
                assert_includes(&actual[index], wanted);
            }
        }
        _ => assert_eq!(actual, wanted),
    }
}

#[test]
fn every_option_is_taken() {
    let folder = Folder::new();
    let mut lines = [
        "--help",
        "-h",
        "--version",
        "-V",
        "help check",
        "check @sums.lr --color never",
        "check @sums.lr --color always",
        "--color auto check @sums.y",
        "generate @sums.lr",
        "generate @sums.y -o -",
        "parse @sums.lr @input.txt",
        "parse @sums.lr --start T",
        "parse @sums.lr --tokens --trace --full",
        "parse @sums.lr --format text",
        "parse @sums.lr --format dot",
        "parse @sums.lr --derivation left",
        "parse @sums.lr --derivation leftmost",
        "parse @sums.lr --derivation right",
        "parse @sums.lr --derivation rightmost",
        "import @sums.y --algorithm lalr",
        "analyze @sums.lr --items --table --ll1 --relations",
        "rewrite @sums.lr --left-recursion --features x",
        "rewrite @sums.lr --left-factor",
        "sample @sums.lr -n 2 --seed 7 --length 5 --start T --tokens",
        "sample @sums.lr --cover",
        "report @sums.lr --output -",
    ]
    .map(String::from)
    .to_vec();
    for verb in [
        "check",
        "generate",
        "parse",
        "analyze",
        "sample",
        "report -o -",
    ] {
        for algorithm in ["slr", "lalr", "ielr", "LR1"] {
            lines.push(format!(
                "{verb} @sums.lr --algorithm {algorithm} --features x,y"
            ));
        }
    }
    for line in lines {
        let (status, output) = folder.run(&line, "n");
        assert!(status == 0 && !output.is_empty(), "`{line}` gave {status}");
    }
    assert_eq!(folder.run("parse @list.lr --algorithm ll1", "n n .").0, 0);
    assert_eq!(folder.run("parse @list.lr --algorithm lr0", "n n .").0, 0);
}

#[test]
fn the_status_tells_wrong_files_from_wrong_calls() {
    let folder = Folder::new();
    for (line, stdin, status) in [
        ("check @wrong.lr", "", 1),
        ("check @sums.lr --algorithm lr0", "", 1),
        ("parse @sums.lr", "x", 1),
        ("parse @sums.lr --features x", "x", 0),
        ("generate @sums.lr -o @sums.rs --check", "", 1),
        ("generate @sums.lr --output @sums.rs", "", 0),
        ("generate @sums.lr -o @sums.rs --check", "", 0),
        ("generate @sums.lr -o @sums.rs --check --features x", "", 1),
        ("generate @sums.lr -o @input.txt", "", 1),
        ("check @missing.lr", "", 2),
        ("check @sums.lr --no-such-option", "", 2),
        ("parse @sums.lr --start Missing", "", 2),
    ] {
        assert_eq!(folder.run(line, stdin).0, status, "{line}");
    }
}

#[test]
fn a_report_has_the_form_of_its_extension() {
    let folder = Folder::new();
    for (name, mark) in [
        ("a.html", "<html"),
        ("a.dot", "digraph"),
        ("a.gv", "digraph"),
    ] {
        assert_eq!(folder.run(&format!("report @sums.lr -o @{name}"), "").0, 0);
        assert!(
            fs::read_to_string(folder.0.path().join(name))
                .unwrap()
                .contains(mark)
        );
    }
}

#[test]
fn check_has_its_keys() {
    let folder = Folder::new();
    let fine = json!({
        "ok": true, "algorithm": "ielr", "productions": 4, "states": 7, "shift_reduce": 0,
        "reduce_reduce": 0, "diagnostics": [], "diagnostics_left_out": 0,
    });
    assert_includes(&folder.json("check @sums.lr --json", ""), &fine);

    let label = json!({ "text": null, "line": 2, "column": 9, "end_line": 2, "end_column": 16 });
    let diagnostic = json!({
        "severity": "error", "message": null, "file": null, "line": 2, "column": 9,
        "labels": [label], "notes": null, "help": null, "rendered": null,
    });
    let wrong = folder.json("check @wrong.lr --json", "");
    assert_includes(
        &wrong,
        &json!({ "ok": false, "states": null, "diagnostics": [diagnostic] }),
    );
    assert!(wrong["states"].is_null());
}

#[test]
fn parse_has_its_keys() {
    let folder = Folder::new();
    let token = json!({ "token": "\"n\"", "text": "n", "start": 1, "end": 2 });
    let tree = json!({ "rule": "E", "children": [{ "rule": "T", "children": [token] }] });
    assert_includes(&folder.json("parse @sums.lr --json", " n"), &tree);
    assert_includes(&folder.json("parse @sums.lr --format json", " n"), &tree);

    let error = json!({
        "message": null, "line": 1, "column": 5, "start": 4, "end": 5, "tokens_before": 2,
        "expected": ["\"n\""],
    });
    assert_includes(
        &folder.json("parse @sums.lr --json", "n + + n"),
        &json!({ "errors": [error] }),
    );
}

#[test]
fn analyze_has_its_keys() {
    let summary = json!({
        "nullable": [],
        "first": { "E": ["\"n\""] },
        "follow": { "T": ["\"+\"", "$"] },
        "left_recursive": ["E"],
        "left_recursion": [{ "rule": "E", "kind": "direct", "cycle": [null] }],
        "common_prefixes": [{ "rule": "T", "prefix": ["\"n\""], "alternatives": 2 }],
        "classes": {
            "ll1": false, "lr0": false, "slr": true, "lalr": true, "lr1": true,
            "operator_precedence": true, "simple_precedence": true,
        },
        "states": { "lr0": 7, "slr": 7, "lalr": 7, "lr1": 7 },
        "clashes": { "ll1": null, "lr0": null },
    });
    assert_includes(&Folder::new().json("analyze @sums.lr --json", ""), &summary);
}

#[test]
fn sample_prints_a_json_string_for_each_sentence() {
    let folder = Folder::new();
    let (_, output) = folder.run("sample @sums.lr --json --count 3", "");
    assert_eq!(output.lines().count(), 3);
    for line in output.lines() {
        let sentence: String = serde_json::from_str(line).unwrap();
        assert_eq!(folder.run("parse @sums.lr", &sentence).0, 0);
    }
}
