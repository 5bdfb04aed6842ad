//! The new subcommands, options and JSON keys.

use std::fs;

use serde_json::Value;

/// Runs the command on a file of this name and text, and gives its status, its output and the file.
fn run(name: &str, text: &str, line: &str, stdin: &str) -> (u8, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    let arguments = line.split(' ').map(Into::into).chain([path.clone().into_os_string()]);
    let (status, stdout) = crate::run_command(arguments.collect(), stdin);
    (status, stdout, fs::read_to_string(path).unwrap())
}

#[test]
fn fixes_are_listed_and_applied() {
    let text = "grammar;\npub E: () = { E \"+\" E, \"n\" };\n";
    let json: Value = serde_json::from_str(&run("g.lr", text, "check --json", "").1).unwrap();
    let fix = &json["diagnostics"][0]["fixes"][0];
    let edit = &fix["edits"][0];
    assert!(fix["title"].is_string() && edit["text"].is_string());
    assert!(edit["start"].is_u64() && edit["end"].is_u64());
    let (status, _, fixed) = run("g.lr", text, "check --fix", "");
    assert!(status == 0 && fixed != text);
}

#[test]
fn a_grammar_is_formatted() {
    let text = "grammar ;pub S=\"s\" ;";
    assert_eq!(run("g.lr", text, "fmt --check", "").0, 1);
    assert_eq!(run("g.lr", &run("g.lr", text, "fmt", "").2, "fmt --check", "").0, 0);
}

#[test]
fn a_tree_is_printed_as_json() {
    let text = "#[tree] grammar; pub S = \"(\" <name:\"n\"> \")\";";
    let (status, json, _) = run("g.lr", text, "parse --json", "(n");
    let json: Value = serde_json::from_str(&json).unwrap();
    assert_eq!(status, 1);
    assert_eq!((&json["node"], &json["start"], &json["end"]), (&"S".into(), &0.into(), &2.into()));
    let [_, name, closer] = &json["children"].as_array().unwrap()[..] else { panic!() };
    assert_eq!((&name["token"], &name["part"], &name["text"]), (&"NKeyword".into(), &"name".into(), &"n".into()));
    assert_eq!(closer["missing"], true);
    let error = &json["errors"][0];
    assert!(error["message"].is_string() && ["line", "column", "start", "end"].iter().all(|it| error[it].is_u64()));
}

#[test]
fn the_textbook_methods_run() {
    let text = "%% S: '(' S ')' | 'a';";
    for method in ["descent", "simple-precedence", "operator-precedence"] {
        let line = format!("parse --trace --algorithm {method}");
        assert_eq!([run("g.y", text, &line, "( a )").0, run("g.y", text, &line, "( a").0], [0, 1]);
    }
    for line in ["rewrite --left-recursion --method substitution", "rewrite --left-recursion --method matrix --matrices"] {
        assert_eq!(run("g.y", "%% S: S 'a' | 'b';", line, "").0, 0);
    }
    assert!(run("g.y", text, "generate --runtime crate::rt", "").1.contains("crate::rt::"));
}
