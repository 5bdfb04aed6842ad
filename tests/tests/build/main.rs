//! The build step and vendoring, through real Cargo and the command line.

mod directory;
mod encodings;
mod files;
mod grmtools;
mod guest;
mod lalrpop;
mod limits;
mod mutation;
mod script;
mod vendoring;
mod walkthroughs;

use std::ffi::OsStr;
use std::path::Path;
use std::time::SystemTime;
use std::{fs, io};

use lrbuild_tests::Outcome;

/// Runs the `lrbuild` command.
fn lrbuild(arguments: &[&dyn AsRef<OsStr>]) -> Outcome {
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let arguments = arguments.iter().map(|it| it.as_ref());
    let status = lrbuild::cli::run(arguments, &mut io::empty(), &mut stdout, &mut stderr);
    Outcome {
        status: Some(status.into()),
        stdout: String::from_utf8(stdout).unwrap(),
        stderr: String::from_utf8(stderr).unwrap(),
    }
}

fn generate(grammar: &Path, parser: &Path) -> Outcome {
    lrbuild(&[&"generate", &grammar, &"-o", &parser])
}

fn check(grammar: &Path, parser: &Path) -> Outcome {
    lrbuild(&[&"generate", &grammar, &"-o", &parser, &"--check"])
}

/// A grammar that gives `value` for the input `x`.
fn answering(value: u32) -> String {
    format!("grammar;\n\npub Answer: u32 = \"x\" => {value};\n")
}

/// A program that prints what the parser of [`answering`] gives.
fn printing_answer(declaration: &str) -> String {
    let call = r#"lang::AnswerParser::new().parse("x").unwrap()"#;
    format!("{declaration}\n\nfn main() {{\n    print!(\"{{}}\", {call});\n}}\n")
}

const INCLUDE: &str = "lrbuild_runtime::include_parser!(lang);";

fn modified(path: &Path) -> SystemTime {
    fs::metadata(path).unwrap().modified().unwrap()
}

/// The names in a directory, sorted.
fn listing(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    let names = entries.map(|it| it.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.collect();
    names.sort();
    names
}
