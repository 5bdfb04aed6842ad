//! The manual's pages on the command line tell the truth.

use std::fs;

use pretty_assertions::assert_eq;

use crate::{folder_with, lrbuild, lrbuild_in};

fn pages() -> String {
    let read = |page| fs::read_to_string(format!("../docs/{page}.md")).unwrap();
    ["cli", "workbench"]
        .map(read)
        .concat()
        .replace("\r\n", "\n")
}

#[test]
fn every_verb_and_option_is_described() {
    let pages = pages();
    for verb in "check generate parse import analyze rewrite sample report".split(' ') {
        assert!(pages.contains(&format!("lrbuild {verb} ")), "{verb}");
        let help = lrbuild(&format!("{verb} --help"), "").fine();
        for option in help.split_whitespace().filter(|it| it.starts_with("--")) {
            assert!(
                pages.contains(option.trim_end_matches(']')),
                "{verb} {option}"
            );
        }
    }
}

/// In a `console` fence, `$ cat` makes a file and the other commands are run.
#[test]
fn every_transcript_is_what_the_command_prints() {
    let pages = pages();
    let fences = pages.split("```console\n$ ").skip(1);
    let steps = fences.flat_map(|it| it.split("```").next().unwrap().split("\n$ "));
    let steps: Vec<_> = steps.map(|it| it.split_once('\n').unwrap()).collect();
    let files = steps
        .iter()
        .filter_map(|&(line, text)| Some((line.strip_prefix("cat ")?, text)));
    let folder = folder_with(&files.collect::<Vec<_>>());
    let commands = steps
        .iter()
        .filter_map(|(line, text)| Some((line.split_once("lrbuild ")?, text)));
    assert!(commands.clone().count() >= 8);
    for ((echo, line), expected) in commands {
        let words = line.split(' ').map(|it| {
            if it.ends_with(".y") || it.ends_with(".lr") {
                format!("%{it}")
            } else {
                it.into()
            }
        });
        let stdin = echo.split('\'').nth(1).unwrap_or("");
        let output = lrbuild_in(folder.path(), &words.collect::<Vec<_>>().join(" "), stdin);
        let place = folder.path().join("").display().to_string();
        let printed = (output.stdout + &output.stderr).replace(&place, "");
        assert_eq!(printed.trim_end(), expected.trim_end(), "{line}");
    }
}
