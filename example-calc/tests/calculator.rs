//! Runs the calculator as a user would.

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn calculator() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-calc"));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// The exit status, the results and the errors.
fn outcome(output: Output) -> (Option<i32>, String, String) {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn typed(input: impl AsRef<[u8]>) -> (Option<i32>, String, String) {
    let mut child = calculator().spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_ref())
        .unwrap();
    outcome(child.wait_with_output().unwrap())
}

fn success(results: &str) -> (Option<i32>, String, String) {
    (Some(0), results.to_owned(), String::new())
}

#[test]
fn arguments_are_worked_out_by_precedence() {
    let sums = [
        "1 + 2 * 3",
        "8 - 2 - 1",
        "2^3^2",
        "-2^2",
        "2^-1",
        "7 % 4 * .5e1",
    ];
    let output = calculator().args(sums).output().unwrap();
    assert_eq!(outcome(output), success("7\n5\n512\n-4\n0.5\n15\n"));
}

#[test]
fn lines_share_variables() {
    assert_eq!(
        typed("x = 3\r\n\ny = x + 1\nsqrt(x^2 + y^2)\nmax(1, y, cos(pi))"),
        success("5\n4\n")
    );
}

#[test]
fn an_unfinished_line_goes_on_in_the_next() {
    assert_eq!(typed("(1 +\n2\n) * 3\n4\n"), success("9\n4\n"));
}

#[test]
fn an_empty_line_or_the_end_stops_an_unfinished_one() {
    let (status, results, errors) = typed("(1\n\n2\n(3");
    assert_eq!((status, results.as_str()), (Some(1), "2\n"));
    assert_eq!(errors.matches(": missing `)`").count(), 2, "{errors}");
}

#[test]
fn all_the_mistakes_of_a_line_are_shown() {
    let errors = "\
error: 1:5: unexpected `*`
  |
1 | 1 + * 2 - y + sqrt(1, 2) + (3 + 4))
  |     ^ remove this
error: 1:11: there is no variable `y`
  |
1 | 1 + * 2 - y + sqrt(1, 2) + (3 + 4))
  |           ^
error: 1:15: `sqrt` takes 1 argument, not 2
  |
1 | 1 + * 2 - y + sqrt(1, 2) + (3 + 4))
  |               ^^^^
error: 1:35: unmatched `)`
  |
1 | 1 + * 2 - y + sqrt(1, 2) + (3 + 4))
  |                                   ^ remove this
";
    let outcome = typed("1 + * 2 - y + sqrt(1, 2) + (3 + 4))\n");
    assert_eq!(outcome, (Some(1), String::new(), errors.to_owned()));
}

#[test]
fn a_wrong_line_assigns_nothing() {
    assert_eq!(typed("x = 1\nx = 2)\nx\n").1, "1\n");
}

#[test]
fn no_nesting_overflows_the_stack() {
    let (open, close) = ("(".repeat(1_000_000), ")".repeat(1_000_000));
    assert_eq!(typed(format!("{open}1{close}")), success("1\n"));
    assert_eq!(typed("-".repeat(1_000_000) + "1"), success("1\n"));
}

#[test]
fn bytes_that_are_not_text_are_a_mistake() {
    let (status, results, errors) = typed(b"1 + \xff\n2\n");
    assert_eq!((status, results.as_str()), (Some(1), "2\n"));
    assert!(
        errors.starts_with("error: 1:5: expected an expression"),
        "{errors}"
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = calculator().spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"1\n2\n").unwrap();
    assert_eq!(outcome(child.wait_with_output().unwrap()), success(""));
}
