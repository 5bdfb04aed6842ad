//! The features together: compiled parsers of random languages, on right and on damaged inputs.
//!
//! [`language`] draws the grammars, and a new feature belongs there. [`harness`] runs beside the
//! compiled parsers and checks their invariants. What it prints is held against the interpreter.
//! `LRBUILD_SEED` chooses another set of languages.

#[expect(dead_code, reason = "the compiled parsers use the rest")]
mod harness;
mod language;
mod oracle;
pub(super) mod tree_checks;

use std::fmt::Write;

use super::compile_and_run;
use crate::testing::random_grammars;
use oracle::Case;

const LANGUAGES: usize = 50;

#[test]
fn every_feature_works_with_every_other() {
    let first = std::env::var("LRBUILD_SEED").map_or(0, |it| it.parse().unwrap()) * 1000;
    let grammars = random_grammars(first..first + 1000).zip(first..);
    let cases = grammars.filter_map(|((_, grammar), seed)| Case::new(&grammar, seed));
    let cases = Vec::from_iter(cases.take(LANGUAGES));
    let features = "#[contextual] #[scan #[push(text)] #[push(comment)] #[prec :!> =>? #[tree #[fork] #[switch layout";
    for feature in features.split(' ') {
        let users = cases.iter().filter(|it| it.source.contains(feature));
        assert!(users.count() >= 5, "few have {feature}");
    }

    let mut program = format!(
        "pub mod harness {{\n{}}}\npub mod tree_checks {{\n{}}}\n",
        include_str!("harness.rs"),
        include_str!("tree_checks.rs"),
    );
    let mut calls = String::new();
    for (index, case) in cases.iter().enumerate() {
        writeln!(program, "mod parser{index} {{\n{}}}", case.code).unwrap();
        let parser = format!("parser{index}::{}Parser::new()", case.start());
        let tree = match case.source.contains("#[tree") {
            true => format!("Some(|input| harness::outline(&{parser}.tree(input), input))"),
            false => "None".to_owned(),
        };
        writeln!(
            calls,
            "harness::Parser {{
                name: {:?},
                parse: |input| {parser}.parse(input),
                repair: |input| {parser}.repair(input),
                explain: |error, input| {parser}.explain(error, input),
                tokens: |input| {parser}.tokens(input).with_skipped().collect(),
                tree: {tree},
            }}.run(&{:?});",
            case.source, case.inputs,
        )
        .unwrap();
    }
    let output = compile_and_run(&format!("{program}fn main() {{\n{calls}}}"));

    let (mut lines, mut right, mut all) = (output.lines(), 0, 0);
    for case in &cases {
        for input in &case.inputs {
            let printed = std::array::from_fn(|_| lines.next().unwrap());
            right += usize::from(case.check(input, printed));
            all += 1;
        }
    }
    assert!(right > all / 5 && right < all * 4 / 5, "{right} of {all}");
}
