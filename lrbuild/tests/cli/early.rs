//! An `#[early]` that the automaton does not allow.
//!
//! Beside each `NAME.lr` in `tests/data/early` stands `NAME.txt`, what `check` says of it.
//! `LRBUILD_BLESS=1` rewrites those.

use std::fs;

use pretty_assertions::assert_eq;

use crate::{folder_with, lrbuild, lrbuild_in};

#[test]
fn every_algorithm_and_verb_gives_the_recorded_errors() {
    for name in ["choices", "recovery", "waiting"] {
        let path = format!("tests/data/early/{name}");
        let output = lrbuild(&format!("check {path}.lr"), "");
        if std::env::var_os("LRBUILD_BLESS").is_some() {
            fs::write(format!("{path}.txt"), &output.stderr).unwrap();
        }
        let recorded = fs::read_to_string(format!("{path}.txt")).unwrap();
        for verb in ["check", "generate", "parse"] {
            for algorithm in ["lalr", "ielr", "lr1"] {
                let output = lrbuild(&format!("{verb} {path}.lr --algorithm {algorithm}"), "");
                assert_eq!(
                    (output.status, &output.stderr),
                    (1, &recorded),
                    "{verb} {algorithm}"
                );
            }
        }
    }
}

#[test]
fn the_command_parses_with_early_alternatives_and_samples_what_repair_may_not_insert() {
    let grammar = r#"grammar;
        match { #[no_insert] "x" => X, _ }
        pub Block: () = "{" Enter X "}";
        Enter: () = #[early] => enter();"#;
    let folder = folder_with(&[("block.lr", grammar)]);
    let run = |line, input| lrbuild_in(folder.path(), line, input).fine();
    assert!(run("parse %block.lr", "{ x }").contains("Enter"));
    assert!(run("sample %block.lr", "").contains('x'));
    assert!(run("rewrite %block.lr --left-factor", "").contains(r#"#[no_insert] "x" => X"#));
}
