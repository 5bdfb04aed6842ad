//! Runs each random grammar's two parsers on the same inputs, and fails if they ever differ.
//!
//! `cargo run --manifest-path tests/checks/against-lalrpop/Cargo.toml`; the variables `FIRST_SEED`
//! and `GRAMMARS` choose other grammars. Values hold every location, and every recovered error with
//! the tokens that it dropped. Lists of expected tokens are left out, as lalrpop's are inexact.
//!
//! Actions and the external lexer write to one log. On a correct input the two logs must be equal,
//! so each action runs between the same two reads of a token.

mod log;

use std::collections::BTreeMap;
use std::process::ExitCode;

use log::Log;

macro_rules! parsers {
    ($theirs:ident, $ours:ident) => {
        lalrpop_util::lalrpop_mod!(
            #[allow(warnings, clippy::all)]
            $theirs
        );
        lrbuild_runtime::include_parser!(
            #[allow(warnings, clippy::all)]
            $ours
        );
    };
}

macro_rules! case {
    ($theirs:ident, $ours:ident, $lexer:ident, $inputs:literal) => {
        Case {
            name: stringify!($ours),
            theirs: |log, input| {
                format!(
                    "{:?}",
                    $theirs::StartParser::new().parse(log, $lexer(input))
                )
            },
            ours: |log, input| format!("{:?}", $ours::StartParser::new().parse(log, $lexer(input))),
            inputs: $inputs,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

struct Case {
    name: &'static str,
    theirs: fn(&mut Log, &str) -> String,
    ours: fn(&mut Log, &str) -> String,
    /// One on each line.
    inputs: &'static str,
}

fn main() -> ExitCode {
    let mut counts = BTreeMap::new();
    // For each grammar with an external lexer, on how many inputs the logs were compared.
    let mut timed = BTreeMap::new();
    for case in CASES {
        let mut is_first_difference = true;
        for input in case.inputs.split('\n') {
            let (theirs, ours) = (outcome(case.theirs, input), outcome(case.ours, input));
            let kind = if theirs == ours {
                kind_of(&ours.result)
            } else {
                "different"
            };
            *counts.entry(kind).or_insert(0) += 1;
            if ours.log.contains(&log::READ) {
                *timed.entry(case.name).or_insert(0) += 1;
            }
            if theirs != ours && std::mem::take(&mut is_first_difference) {
                println!("{}/{}.lr on {input:?}", env!("OUT_DIR"), case.name);
                println!("  lalrpop: {} after {:?}", theirs.result, theirs.log);
                println!("  lrbuild: {} after {:?}", ours.result, ours.log);
            }
        }
    }
    println!("{} grammars: {counts:?}", CASES.len());
    println!(
        "{} of them logged the lexer's calls, on {} correct inputs",
        timed.len(),
        timed.values().sum::<usize>()
    );
    let kinds = ["accepted", "recovered", "refused", "refused by an action"];
    ExitCode::from(u8::from(timed.is_empty() || !counts.keys().eq(&kinds)))
}

#[derive(PartialEq)]
struct Outcome {
    result: String,
    /// Empty unless the input is correct. On a wrong token, which actions run depends on which
    /// states the generator has merged.
    log: Vec<&'static str>,
}

fn outcome(parse: fn(&mut Log, &str) -> String, input: &str) -> Outcome {
    let result = comparable(&parse(&mut Log, input));
    let mut log = log::take();
    if kind_of(&result) != "accepted" {
        log.clear();
    }
    Outcome { result, log }
}

fn kind_of(outcome: &str) -> &'static str {
    match outcome.starts_with("Ok") {
        true if outcome.contains("ErrorRecovery") => "recovered",
        true => "accepted",
        false if outcome.contains("User") => "refused by an action",
        false => "refused",
    }
}

/// Without the lists of expected tokens, and the numbers that the built-in lexers give to tokens.
fn comparable(text: &str) -> String {
    let without = |text: &str, opener: &str, closer: char| {
        let mut parts = text.split(opener);
        let first = parts.next().into_iter();
        let rest = parts.map(|part| part.split_once(closer).map_or(part, |(_, after)| after));
        first.chain(rest).collect::<String>()
    };
    without(&without(text, ", expected: [", ']'), "Token(", ' ')
}

fn text(input: &str) -> &str {
    input
}

/// Notes in the log each time that the parser asks for a token.
fn letters(input: &str) -> impl Iterator<Item = Result<(usize, char, usize), &'static str>> {
    let mut letters = input.char_indices().filter(|&(_, letter)| letter != ' ');
    std::iter::from_fn(move || {
        log::note(log::READ);
        let (start, letter) = letters.next()?;
        Some(Ok((start, letter, start + 1)))
    })
}
