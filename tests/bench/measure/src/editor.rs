//! How long the language server takes from an edit of `python.lr` to its diagnostic.

#[path = "../../../../lrbuild/tests/cli/lsp/client.rs"]
#[expect(dead_code, reason = "the protocol's tests use the rest")]
mod client;

use std::fs;
use std::process::Command;
use std::time::Instant;

use serde_json::json;

use crate::package::repository;
use client::Client;

const URI: &str = "file:///python.lr";
const PLACE: &str = r#"#[node(Pass)] "pass","#;

/// A name, what replaces [`PLACE`], and a word of the diagnostic.
const EDITS: [(&str, &str, &str); 3] = [
    (
        "a wrong name",
        r#"#[node(Pass)] "pass" Expresion,"#,
        "Expresion",
    ),
    (
        "an ambiguity",
        r#"#[node(Pass)] "pass", #[node(Pass)] "pass" Expression "-" Expression,"#,
        "conflict",
    ),
    (
        "a need for lookahead",
        r#"#[node(Pass)] "pass" Expression ";" "pass" "pass", #[node(Pass)] "pass" Expression,"#,
        "conflict",
    ),
];

pub fn delays(rounds: usize) {
    let target = repository().join("tests/bench/target/command");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args("build --release --package lrbuild --features cli --target-dir".split(' '));
    crate::run(cargo.arg(&target).current_dir(repository()));
    let text = fs::read_to_string(repository().join("tests/grammars/python.lr")).unwrap();
    let (mut client, _) = Client::new(&target.join("release/lrbuild"), json!({}));
    client.open(URI, &text);
    assert!(client.diagnostics(URI, 1).is_empty());

    println!("\nFrom an edit of python.lr to its diagnostic: the median, and the longest");
    let mut version = 1;
    let mut edit = |text: &str, word: Option<&str>| {
        version += 1;
        let start = Instant::now();
        client.change(URI, version, json!([{ "text": text }]));
        let diagnostics = json!(client.diagnostics(URI, version)).to_string();
        assert!(
            word.map_or(diagnostics == "[]", |it| diagnostics.contains(it)),
            "{diagnostics}"
        );
        start.elapsed()
    };
    for (name, replacement, word) in EDITS {
        let mut round = || {
            edit(&text, None);
            edit(&text.replace(PLACE, replacement), Some(word))
        };
        let mut times = Vec::from_iter((0..rounds).map(|_| round()));
        times.sort();
        println!(
            "  {name:<24} {:>9.1?} {:>9.1?}",
            times[rounds / 2],
            times[rounds - 1]
        );
        edit(&text, None);
    }
}
