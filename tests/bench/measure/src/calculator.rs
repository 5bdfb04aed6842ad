//! What a small parser costs to build, and adds to a program.

use std::fs;
use std::process::Command;

use crate::package::{Generator, Package, print_sizes, size};
use crate::race::{Race, waited};
use crate::run;

const GRAMMAR: &str = include_str!("../../grammars/arithmetic.lr");

fn program(declaration: &str, value: &str) -> String {
    format!(
        "{declaration}\nfn main() {{ for it in std::env::args().skip(1) {{ println!(\"{{}}\", {value}); }} }}"
    )
}

fn calculator(generator: Generator, declaration: &str) -> Package {
    let package = Package::new(generator, "calc", "2024", "");
    package.write("src/calc.lalrpop", GRAMMAR);
    package.write(
        "src/main.rs",
        &program(declaration, "calc::SumParser::new().parse(&it).unwrap()"),
    );
    package.cargo("fetch");
    package
}

pub fn costs(rounds: usize) {
    let lalrpop = calculator(Generator::Lalrpop, "lalrpop_util::lalrpop_mod!(calc);");
    let lrbuild = calculator(
        Generator::Lrbuild,
        "lrbuild_runtime::include_parser!(calc);",
    );
    let vendored = calculator(Generator::Vendored, "mod calc;");
    lrbuild.cargo("build");
    fs::copy(lrbuild.built("out/calc.rs"), vendored.path("src/calc.rs")).unwrap();

    let clean_build = |package: &Package| {
        package.cargo("clean");
        let (_, time) = waited(|| package.cargo("build --offline"));
        (
            run(Command::new(package.path("target/debug/subject")).arg("1 + 2 * 3")),
            time,
        )
    };
    Race::new()
        .enter_timed("lalrpop", || clean_build(&lalrpop))
        .enter_timed("lrbuild", || clean_build(&lrbuild))
        .enter_timed("lrbuild, vendored", || clean_build(&vendored))
        .run(rounds.min(3))
        .print("A clean debug build of a calculator");

    let bare = Package::new(Generator::Vendored, "", "2024", "");
    bare.write("src/main.rs", &program("", "it"));
    let [bare, lalrpop, lrbuild] = [bare, lalrpop, vendored].map(|package| {
        package.cargo("build --release");
        size(&package.path("target/release/subject"))
    });
    let added = [("lalrpop", lalrpop - bare), ("lrbuild", lrbuild - bare)];
    print_sizes("What it adds to a stripped release binary", &added);
}
