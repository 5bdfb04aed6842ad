//! `starlark_syntax` has a lalrpop grammar and its hand-written successor, on one lexer and one tree.
//! A copy of the crate gets lrbuild, and its grammar stays as it is.

use std::fs;

use crate::package::{Generator, Package, copy, published_sources, repository};

const DEPENDENCIES: &str = r#"cpu-time = "1.0"
ported = { path = "ported" }
starlark_syntax = "=0.14.0""#;

pub fn speed(rounds: usize) {
    let package = Package::new(Generator::Vendored, "", "2024", DEPENDENCIES).kept_as("starlark");
    let sources = published_sources("starlark_syntax", "0.14.0");
    for folder in ["src", "testcases"] {
        copy(&sources, folder, &mut |path, text| {
            // The crate was written for lalrpop 0.19.
            let text = text.replace("UnrecognizedEOF", "UnrecognizedEof");
            package.write(&format!("ported/{path}"), &text)
        });
    }
    let manifest = fs::read_to_string(sources.join("Cargo.toml")).unwrap();
    let tables = manifest.split("\n[").map(|table| {
        let (head, _) = table.split_once('\n').unwrap_or_default();
        let path = |name| format!("path = {:?}", repository().join(name));
        match head {
            "dependencies.lalrpop-util]" => format!(
                "{head}\npackage = \"lrbuild-runtime\"\n{}\n",
                path("lrbuild-runtime")
            ),
            "build-dependencies.lalrpop]" => {
                format!("{head}\npackage = \"lrbuild\"\n{}\n", path("lrbuild"))
            }
            _ => table.replace("name = \"starlark_syntax\"", "name = \"ported\""),
        }
    });
    package.write("ported/Cargo.toml", &Vec::from_iter(tables).join("\n["));
    package.write(
        "ported/build.rs",
        &fs::read_to_string(sources.join("build.rs")).unwrap(),
    );
    let race = repository().join("tests/bench/measure/src/race.rs");
    let program = include_str!("../../grammars/starlark_race.rs");
    package.write(
        "src/main.rs",
        &format!("{program}\n#[path = {race:?}]\nmod race;\n"),
    );
    print!("{}", package.cargo(&format!("run --release -- {rounds}")));
}
