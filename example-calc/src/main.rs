//! A calculator. It works out each argument, or with none each line of its input.
//!
//! ```text
//! $ example-calc "r = 2" "pi * r^2"
//! 12.566370614359172
//! ```

mod eval;

use std::io::{self, BufRead, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use lrbuild_runtime::{LineIndex, Message};

use eval::Calculator;

// The parser that build.rs generated from calc.lr.
lrbuild_runtime::include_parser!(calc);

fn main() -> ExitCode {
    let mut session = Session {
        calculator: Calculator::new(),
        status: ExitCode::SUCCESS,
    };
    let mut arguments = std::env::args_os().skip(1);
    let outcome = if arguments.len() == 0 {
        session.read_lines()
    } else {
        arguments.try_for_each(|argument| session.run(&argument.to_string_lossy()))
    };
    match outcome {
        // A closed pipe only means that its reader has seen enough.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::FAILURE
        }
        _ => session.status,
    }
}

struct Session {
    calculator: Calculator,
    status: ExitCode,
}

impl Session {
    /// A line that is right so far but not finished goes on in the next. An empty line ends it.
    fn read_lines(&mut self) -> io::Result<()> {
        let mut lines = io::stdin().lock().split(b'\n');
        let mut input = String::new();
        loop {
            if io::stdin().is_terminal() {
                let prompt = if input.is_empty() { "> " } else { ". " };
                write!(io::stderr(), "{prompt}")?;
            }
            let Some(line) = lines.next().transpose()? else {
                return self.run(&input);
            };
            input += &String::from_utf8_lossy(&line);
            input.push('\n');
            if line.trim_ascii().is_empty() || !is_incomplete(&input) {
                self.run(&input)?;
                input.clear();
            }
        }
    }

    fn run(&mut self, input: &str) -> io::Result<()> {
        if input.trim().is_empty() {
            return Ok(());
        }
        match evaluate(&mut self.calculator, input) {
            Ok((Some(name), value)) => self.calculator.assign(name, value),
            Ok((None, value)) => writeln!(io::stdout(), "{value}")?,
            Err(messages) => {
                self.status = ExitCode::FAILURE;
                for message in messages {
                    writeln!(io::stderr(), "error: {message}")?;
                }
            }
        }
        Ok(())
    }
}

fn is_incomplete(input: &str) -> bool {
    let result = calc::LineParser::new().parse(&mut Calculator::new(), input);
    result.is_err_and(|error| error.is_incomplete())
}

/// The variable to assign, if any, and the value; or all that is wrong, from left to right.
fn evaluate<'a>(
    calculator: &mut Calculator,
    input: &'a str,
) -> Result<(Option<&'a str>, f64), Vec<Message>> {
    let repaired = calc::LineParser::new().repair(calculator, input);
    let mut messages: Vec<_> = repaired.messages(input).collect();
    let lines = LineIndex::new(input);
    let problems = calculator.problems.drain(..);
    messages.extend(problems.map(|problem| lines.message(problem.span, problem.text)));
    messages.sort_by_key(Message::position);
    match repaired.value {
        Some(line) if messages.is_empty() => Ok(line),
        _ => Err(messages),
    }
}
