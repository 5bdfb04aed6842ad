//! Measures lrbuild beside its peers: `cargo run --release [-- PART…]`.
//!
//! `ROUNDS` sets how often each parser runs. `docs/performance.md` has the method.

mod bison;
mod calculator;
mod chart;
mod command;
mod editor;
mod growth;
mod inputs;
#[path = "../../../src/lua_hooks.rs"]
#[expect(dead_code, reason = "the tree grammar has only one of the hooks")]
mod lua_hooks;
#[path = "../../grammars/lua_source.rs"]
mod lua_source;
mod package;
mod postgres;
mod race;
mod solidity;
mod speed;
mod starlark;
#[path = "../../grammars/tokens.rs"]
mod tokens;

use std::process::{Command, ExitCode};

use peers::{json_value, lua_tree};

mod ours {
    use lrbuild_runtime::include_parser;

    include_parser!(pub json_count);
    include_parser!(pub json_count_logos);
    include_parser!(pub json_tree);
    include_parser!(pub json_tree_logos);
    include_parser!(pub arithmetic);
    include_parser!(pub arithmetic_logos);
    include_parser!(pub lua);
    include_parser!(pub lua_contextual);
    include_parser!(pub lua_keywords);
    include_parser!(pub lua_mode);
    include_parser!(pub lua_recovery);
    include_parser!(pub lua_tables);
    include_parser!(pub lua_tree);
    include_parser!(pub lua_unicode);
    include_parser!(pub openers);
}

/// A name, and a function that takes the number of rounds.
type Part = (&'static str, fn(usize));

const PARTS: &[Part] = &[
    ("speed", speed::large_inputs),
    ("lua", speed::lua),
    ("tree", speed::lua_tree),
    ("starlark", starlark::speed),
    ("python", |_| sibling("run --release --package python")),
    ("python-memory", |_| {
        sibling("run --release --package python --features memory")
    }),
    ("small", speed::small_document),
    ("scaling", speed::scaling),
    ("memory", |_| sibling("run --release --bin memory")),
    ("repair", |_| sibling("run --release --package repair")),
    ("lexer-build", |_| sibling("run --package lexer-build")),
    ("calculator", calculator::costs),
    ("solidity", solidity::costs),
    ("postgres", postgres::costs),
    ("growth", growth::costs),
    ("editor", editor::delays),
];

fn main() -> ExitCode {
    let rounds = std::env::var("ROUNDS").map_or(21, |it| it.parse().expect("ROUNDS is a number"));
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    let names: Vec<_> = PARTS.iter().map(|part| part.0).collect();
    if !wanted.iter().all(|it| names.contains(&it.as_str())) {
        eprintln!("the parts are: {}", names.join(", "));
        return ExitCode::from(2);
    }
    for (name, measure) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            measure(rounds);
        }
    }
    ExitCode::SUCCESS
}

/// Runs another program of this workspace.
fn sibling(arguments: &str) {
    let mut cargo = Command::new(env!("CARGO"));
    let output = run(cargo
        .args(arguments.split(' '))
        .current_dir(env!("CARGO_MANIFEST_DIR")));
    // The generator's directives are meant for Cargo.
    for line in output.lines().filter(|it| !it.starts_with("cargo:")) {
        println!("{line}");
    }
}

/// Gives the output of a command that has to succeed.
fn run(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}
