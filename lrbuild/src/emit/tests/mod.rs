//! Compiles the parsers of seeded random grammars with rustc, and holds what they do against the
//! plain interpreter, the canonical automaton and an Earley recogniser.

mod forks;
mod mixed;
mod shapes;
mod specimen;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;

use pretty_assertions::assert_eq;

use crate::testing::random_grammars;
use specimen::Specimen;

/// `describe` prints a result as [`Specimen::expected`] does. A token is one letter.
const PRELUDE: &str = r#"
use lrbuild_runtime::ParseError;

#[derive(Clone, Debug)]
pub enum Token { Letter(char, String), Filler(u32) }

fn tokens(input: &str) -> impl Iterator<Item = (usize, Token, usize)> {
    input.char_indices().map(|(at, it)| (at, Token::Letter(it, it.to_string()), at + 1))
}

fn describe<V: std::fmt::Debug, T>(input: &str, result: Result<V, ParseError<usize, T, &str>>) {
    match result {
        Ok(value) => println!("{value:?}"),
        Err(ParseError::UnrecognizedToken { token: (at, _, _), expected }) => println!("{at} {expected:?}"),
        Err(ParseError::UnrecognizedEof { location, expected }) => {
            assert_eq!(location, input.len());
            println!("{location} {expected:?}")
        }
        Err(_) => println!("another error"),
    }
}
"#;

#[test]
fn compiled_parsers_agree_with_the_interpreter() {
    let specimens = random_grammars(0..400)
        .zip(0..)
        .filter_map(|((_, it), seed)| Specimen::new(&it, seed));
    let specimens: Vec<_> = specimens.take(90).collect();
    assert_eq!(specimens.len(), 90);
    for feature in [
        "Layout::Packed",
        "Layout::Dense",
        "__reduce_1",
        "External::new",
        "Shape::fused",
        "p.shift",
    ] {
        assert!(
            specimens.iter().any(|it| it.code.contains(feature)),
            "none has {feature}"
        );
    }
    assert!(specimens.iter().filter(|it| it.is_deterministic()).count() >= 20);

    let (mut program, mut calls) = (PRELUDE.to_owned(), String::new());
    for (index, specimen) in specimens.iter().enumerate() {
        writeln!(program, "mod parser{index} {{\n{}}}", specimen.code).unwrap();
        for (entry, rule) in specimen.entries() {
            let inputs: Vec<_> = specimen
                .inputs(entry)
                .iter()
                .map(|it| specimen.text(it))
                .collect();
            let input = if specimen.is_external {
                "tokens(input)"
            } else {
                "input"
            };
            let call = format!("parser{index}::{rule}Parser::new().parse({input})");
            writeln!(
                calls,
                "for input in {inputs:?} {{ describe(input, {call}); }}"
            )
            .unwrap();
        }
    }
    let output = compile_and_run(&format!("{program}fn main() {{\n{calls}}}"));

    let mut lines = output.lines();
    for specimen in &specimens {
        for (entry, rule) in specimen.entries() {
            for input in specimen.inputs(entry) {
                let expected = specimen.expected(entry, &input);
                let context = format!("{}\n{rule} on {:?}", specimen.source, specimen.text(&input));
                assert_eq!(lines.next(), Some(&*expected), "{context}");
            }
        }
    }
}

/// It runs the program on the tables and on direct code, and the two have to print the same.
fn compile_and_run(program: &str) -> String {
    let builds = ["-Cdebug-assertions=on", "-Cdebug-assertions=off"];
    let directory = tempfile::tempdir().unwrap();
    let run = |command: &mut Command| {
        let output = command.current_dir(&directory).output().unwrap();
        // A parser logs each input, and only the last one matters.
        let last = output.stderr.len().saturating_sub(4000);
        let errors = String::from_utf8_lossy(&output.stderr[last..]);
        assert!(output.status.success(), "{errors}");
        String::from_utf8(output.stdout).unwrap()
    };
    let rustc = |flags: &str, file: &Path| {
        let rustc = Path::new(env!("CARGO")).with_file_name("rustc");
        let rustc = if rustc.exists() {
            &rustc
        } else {
            Path::new("rustc")
        };
        run(Command::new(rustc)
            .args(["--edition", "2024"])
            .args(flags.split(' '))
            .arg(file));
    };
    // The tests share one build of the runtime. Repair would take minutes if it were unoptimised.
    static RUNTIME: OnceLock<Vec<u8>> = OnceLock::new();
    let library = directory.path().join("liblrbuild_runtime.rlib");
    let bytes = RUNTIME.get_or_init(|| {
        rustc(
            "--crate-type lib --crate-name lrbuild_runtime -Copt-level=1 -Cdebug-assertions",
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("../lrbuild-runtime/src/lib.rs"),
        );
        std::fs::read(&library).unwrap()
    });
    std::fs::write(&library, bytes).unwrap();
    std::fs::write(
        directory.path().join("parsers.rs"),
        with_low_depths(program),
    )
    .unwrap();
    let mut outputs = builds.iter().map(|flags| {
        rustc(
            &format!("--extern lrbuild_runtime -L . {flags}"),
            Path::new("parsers.rs"),
        );
        run(&mut Command::new(directory.path().join("parsers")))
    });
    let (by_tables, directly) = (outputs.next().unwrap(), outputs.next().unwrap());
    for (one, other) in by_tables.lines().zip(directly.lines()) {
        assert_eq!(one, other, "direct code differs from the tables");
    }
    assert_eq!(by_tables.len(), directly.len());
    by_tables
}

/// Gives most parsers a low bound on the depth, so that direct code stops at every kind of place.
fn with_low_depths(program: &str) -> String {
    let mut depths = [1, 2, 175, 3, 0, 5].into_iter().cycle();
    let lines = program
        .lines()
        .map(|line| match line.starts_with("const __DEPTH") {
            true => format!("const __DEPTH: usize = {};\n", depths.next().unwrap()),
            false => format!("{line}\n"),
        });
    lines.collect()
}
