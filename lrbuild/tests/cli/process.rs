//! What needs the real binary.

use std::io::Read;
use std::process::{Command, Stdio};

fn binary(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrbuild"));
    command
        .current_dir("tests/cli/grammars")
        .args(line.split_whitespace());
    command
}

#[test]
fn exit_statuses() {
    for (line, status) in [
        ("check calc.lr", 0),
        ("--help", 0),
        ("--version", 0),
        ("check dangling.lr", 1),
        ("", 2),
        ("chek calc.lr", 2),
        ("check absent.lr", 2),
        ("check calc.lr --algorithm ll1", 2),
        ("generate calc.lr --check", 2),
    ] {
        let output = binary(line).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}");
        assert_eq!(output.stdout.is_empty(), status != 0, "{line}");
        assert_eq!(output.stderr.is_empty(), status == 0, "{line}");
    }
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let mut command = binary("sample calc.lr -n 100000000");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let is_coloured = |line| binary(line).output().unwrap().stderr.contains(&0x1b);
    assert!(!is_coloured("check dangling.lr"));
    assert!(is_coloured("check dangling.lr --color always"));
}
