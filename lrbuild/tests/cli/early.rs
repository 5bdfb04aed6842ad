//! An `#[early]` that the automaton does not allow.
//!
//! Beside each `NAME.lr` in `tests/data/early` stands `NAME.txt`, what `check` says of it.
//! `LRBUILD_BLESS=1` rewrites those.

use std::fs;

use pretty_assertions::assert_eq;

use crate::lrbuild;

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
