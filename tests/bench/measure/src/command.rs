//! The `lrbuild` command of this checkout, as a subject.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::package::repository;
use crate::run;

/// Builds it under a Cargo profile, and gives its path.
pub fn build(profile: &str) -> PathBuf {
    let target = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/cli");
    run(Command::new(env!("CARGO"))
        .args(["build", "--package=lrbuild", "--features=cli"])
        .args(["--profile", profile])
        .current_dir(repository())
        .env("CARGO_TARGET_DIR", &target));
    let directory = if profile == "dev" { "debug" } else { profile };
    target.join(directory).join("lrbuild")
}

/// Writes the parser beside its grammar, and gives the peak of memory in bytes.
pub fn generate(program: &Path, grammar: &Path) -> u64 {
    let report = grammar.with_extension("kilobytes");
    run(Command::new("time")
        .args(["-f", "%M", "-o"])
        .args([&report, program])
        .arg("generate")
        .arg(grammar)
        .arg("-o")
        .arg(grammar.with_extension("rs")));
    let kilobytes = std::fs::read_to_string(report).unwrap();
    kilobytes.trim().parse::<u64>().unwrap() * 1024
}
