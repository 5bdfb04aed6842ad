//! Bison with Flex: a C program that times itself, so that starting it does not count.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::run;

/// Compiles `peers/bison/NAME`, and gives a function that parses `input` with it.
pub fn parser(name: &str, input: &str) -> impl Fn() -> (i64, Duration) + use<> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("../peers/bison");
    let directory = tempfile::tempdir().unwrap();
    let tool = |program: &str, arguments: &str, source: &str| {
        let mut command = Command::new(program);
        run(command
            .args(arguments.split(' '))
            .arg(sources.join(source))
            .current_dir(&directory));
    };
    tool("bison", "-d -o parser.c", &format!("{name}.y"));
    tool("flex", "-o lexer.c", &format!("{name}.l"));
    tool(
        "cc",
        "-O3 -flto -fwrapv -I. -o parser parser.c lexer.c",
        "main.c",
    );
    std::fs::write(directory.path().join("input"), input).unwrap();
    move || {
        let path = directory.path();
        let output = run(Command::new(path.join("parser")).arg(path.join("input")));
        let (result, nanoseconds) = output.trim().split_once(' ').unwrap();
        (
            result.parse().unwrap(),
            Duration::from_nanos(nanoseconds.parse().unwrap()),
        )
    }
}
