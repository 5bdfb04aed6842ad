//! The `lrbuild` command. It is public only for the binary and for tests.
//!
//! Results go to standard output and diagnostics to standard error. The exit status is 0 if all is
//! fine, 1 if the grammar or the input is wrong or the output stale, and 2 if the call is wrong.

mod arguments;
mod check;
mod console;
mod fmt;
mod generate;
mod inspect;
mod load;
mod parse;
mod rejection;
mod sample;
mod textbook;
mod tree;

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::process::ExitCode;

use clap::{ColorChoice, Parser};

use self::arguments::{Arguments, Verb};
use self::console::{Console, Failure, Outcome};
use crate::diagnostic::Style;

/// Runs the command with the arguments and streams of this process.
pub fn main() -> ExitCode {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    let allows_colour = variable("NO_COLOR").is_empty() && variable("TERM") != "dumb";
    let console = Console {
        // The streams are not locked, as the language server's threads use them too.
        stdin: &mut io::stdin(),
        stdout: &mut BufWriter::new(io::stdout()),
        stderr: &mut io::stderr(),
        style: style(allows_colour && io::stderr().is_terminal()),
    };
    let help_style = style(allows_colour && io::stdout().is_terminal());
    execute(std::env::args_os().skip(1).collect(), console, help_style).into()
}

/// Runs the command within this process and returns its exit status.
///
/// `arguments` start with the verb. There is no colour unless they ask for it. The verb `lsp`
/// ignores the given streams, and uses those of the process.
pub fn run(
    arguments: impl IntoIterator<Item = impl Into<OsString>>,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let style = Style::Plain;
    let console = Console {
        stdin,
        stdout,
        stderr,
        style,
    };
    execute(
        arguments.into_iter().map(Into::into).collect(),
        console,
        style,
    )
}

fn execute(arguments: Vec<OsString>, mut console: Console<'_>, help_style: Style) -> u8 {
    let outcome = match Arguments::try_parse_from(["lrbuild".into()].into_iter().chain(arguments)) {
        Ok(arguments) => dispatch(arguments, &mut console),
        Err(mistake) if mistake.use_stderr() => {
            console.say(styled(&mistake, console.style).trim_end());
            Err(Failure::BadCall)
        }
        Err(help) => write!(console.stdout, "{}", styled(&help, help_style)).map_err(Failure::from),
    };
    let flushed = console.stdout.flush().map_err(Failure::from);
    match outcome.and(flushed) {
        Ok(()) => 0,
        // The reader closed the pipe early, as `head` does.
        Err(Failure::Output(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(Failure::Output(cause)) => {
            console.error(&format!("cannot write the output: {cause}"));
            1
        }
        Err(Failure::Wrong) => 1,
        Err(Failure::BadCall) => 2,
    }
}

fn dispatch(arguments: Arguments, console: &mut Console<'_>) -> Outcome {
    if arguments.color != ColorChoice::Auto {
        console.style = style(arguments.color == ColorChoice::Always);
    }
    match &arguments.verb {
        Verb::Check(call) => check::check(call, console),
        Verb::Generate(call) => generate::generate(call, console),
        Verb::Parse(call) => parse::parse(call, console),
        Verb::Import(call) => generate::import(call, console),
        Verb::Analyze(call) => inspect::analyze(call, console),
        Verb::Rewrite(call) => inspect::rewrite(call, console),
        Verb::Sample(call) => sample::sample(call, console),
        Verb::Report(call) => inspect::report(call, console),
        Verb::Fmt(call) => fmt::fmt(call, console),
        Verb::Lsp(_) => crate::lsp::serve().map_err(|message| {
            console.error(&message);
            Failure::Wrong
        }),
    }
}

fn style(is_coloured: bool) -> Style {
    if is_coloured {
        Style::Coloured
    } else {
        Style::Plain
    }
}

fn styled(message: &clap::Error, style: Style) -> String {
    match style {
        Style::Plain => message.render().to_string(),
        Style::Coloured => message.render().ansi().to_string(),
    }
}
