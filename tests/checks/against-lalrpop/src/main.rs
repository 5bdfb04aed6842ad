//! Runs each random grammar's two parsers on the same inputs, and fails if they ever differ.
//!
//! `cargo run --manifest-path tests/checks/against-lalrpop/Cargo.toml`; the variables `FIRST_SEED`
//! and `GRAMMARS` choose other grammars. Values hold every location, and every recovered error with
//! the tokens that it dropped. Lists of expected tokens are left out, as lalrpop's are inexact.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::process::ExitCode;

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
    for case in CASES {
        let mut is_first_difference = true;
        for input in case.inputs.split('\n') {
            let (theirs, ours) = (outcome(case.theirs, input), outcome(case.ours, input));
            let kind = if theirs == ours {
                kind_of(&ours)
            } else {
                "different"
            };
            *counts.entry(kind).or_insert(0) += 1;
            if theirs != ours && std::mem::take(&mut is_first_difference) {
                println!("{}/{}.lr on {input:?}", env!("OUT_DIR"), case.name);
                println!("  lalrpop: {theirs}\n  lrbuild: {ours}");
            }
        }
    }
    println!("{} grammars: {counts:?}", CASES.len());
    let kinds = ["accepted", "recovered", "refused", "refused by an action"];
    ExitCode::from(u8::from(!counts.keys().eq(&kinds)))
}

/// The result, and after a value the order in which the actions ran.
fn outcome(parse: fn(&mut Log, &str) -> String, input: &str) -> String {
    let mut log = Log::default();
    let result = comparable(&parse(&mut log, input));
    match kind_of(&result) {
        "accepted" => format!("{result} after {:?}", log.labels),
        _ => result,
    }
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

fn letters(input: &str) -> impl Iterator<Item = Result<(usize, char, usize), &'static str>> {
    let letters = input.char_indices().filter(|&(_, letter)| letter != ' ');
    letters.map(|(start, letter)| Ok((start, letter, start + 1)))
}

pub struct Tree(String);

impl Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[derive(Default)]
pub struct Log {
    labels: Vec<&'static str>,
}

impl Log {
    fn node(&mut self, label: &'static str, children: &dyn Debug) -> Tree {
        self.labels.push(label);
        Tree(comparable(&format!("{label}<{children:?}>")))
    }

    /// Fails for about one value in eleven.
    fn try_node(
        &mut self,
        label: &'static str,
        children: &dyn Debug,
    ) -> Result<Tree, &'static str> {
        let tree = self.node(label, children);
        match tree.0.bytes().map(usize::from).sum::<usize>() % 11 {
            0 => Err(label),
            _ => Ok(tree),
        }
    }
}
