//! What a large grammar costs: that of the published crate `solang-parser`.

use std::fs;
use std::process::Command;

use crate::package::{Generator, Package, copy, print_sizes, published_sources, size};
use crate::race::{Race, waited};
use crate::run;

const DEPENDENCIES: &str = r#"itertools = "0.12"
phf = { version = "0.11", features = ["macros"] }
thiserror = "1"
unicode-xid = "0.2""#;

/// Stands in for the generated parser, to time the rest of the crate.
const NO_PARSER: &str = "use crate::{lexer::*, pt::SourceUnit};
use lrbuild_runtime::{ErrorRecovery, ParseError};
pub struct SourceUnitParser;
impl SourceUnitParser {
    pub fn new() -> Self { Self }
    pub fn parse<'a>(
        &self, _: &'a str, _: usize, _: &mut Vec<ErrorRecovery<usize, Token<'a>, LexicalError>>,
        _: impl Iterator,
    ) -> Result<SourceUnit, ParseError<usize, Token<'a>, LexicalError>> { std::hint::black_box(None).unwrap() }
}";

pub fn costs(rounds: usize) {
    let (sources, rounds) = (published_sources("solang-parser", "0.3.5"), rounds.min(3));
    let [lalrpop, lrbuild, bare] = [Generator::Lalrpop, Generator::Lrbuild, Generator::Vendored]
        .map(|generator| {
            let package = Package::new(generator, "solidity", "2021", DEPENDENCIES);
            copy(&sources, "src", &mut |path, text| {
                package.write(path, &edited(text, generator))
            });
            package.cargo("build");
            package.cargo("build --release");
            package
        });

    Race::new()
        .enter_timed("lalrpop", || build_script(&lalrpop))
        .enter_timed("lrbuild", || build_script(&lrbuild))
        .run(rounds)
        .print("solang-parser's grammar in an unoptimised build script");
    let bytes = |package: &Package| size(&package.built("out/solidity.rs"));
    print_sizes(
        "Its generated source",
        &[("lalrpop", bytes(&lalrpop)), ("lrbuild", bytes(&lrbuild))],
    );

    for (profile, command) in [("debug", "build"), ("release", "build --release")] {
        let compile = |package: &Package| {
            let library = package.path("src/lib.rs");
            fs::write(&library, fs::read(&library).unwrap()).unwrap();
            waited(|| drop(package.cargo(command)))
        };
        let mut times = Race::new()
            .enter_timed("lalrpop", || compile(&lalrpop))
            .enter_timed("lrbuild", || compile(&lrbuild))
            .enter_timed("no parser", || compile(&bare))
            .run(rounds);
        times.print(&format!("rustc on the whole crate, {profile}"));
        let (_, rest) = times.0.pop().unwrap();
        times
            .0
            .iter_mut()
            .for_each(|(_, time)| *time = time.saturating_sub(rest));
        times.print(&format!("rustc on the generated source alone, {profile}"));
    }
}

/// A file of the published crate, with the edits that the generator needs.
fn edited(mut text: String, generator: Generator) -> String {
    text = text.replace(r#"#![doc = include_str!("../README.md")]"#, "");
    if generator != Generator::Lalrpop {
        text = text.replace("lalrpop_util", "lrbuild_runtime");
    }
    if generator == Generator::Vendored {
        text = text.replace(
            r#"include!(concat!(env!("OUT_DIR"), "/solidity.rs"));"#,
            NO_PARSER,
        );
    }
    text
}

/// Runs it with an empty `OUT_DIR`, so that it has all its work to do.
fn build_script(package: &Package) -> (bool, std::time::Duration) {
    let out_dir = tempfile::tempdir().unwrap();
    let mut script = Command::new(package.built("build-script-build"));
    script
        .current_dir(package.path(""))
        .env("OUT_DIR", out_dir.path());
    let (_, time) = waited(|| run(&mut script));
    (out_dir.path().join("solidity.rs").exists(), time)
}
