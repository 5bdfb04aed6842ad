//! Repairs the same one-token mistakes with lrbuild and lrpar, and then large, hopeless inputs
//! with lrbuild alone. It fails if lrbuild falls short of what its manual claims.
//!
//! `cargo run --release -p repair`

mod deep;
#[path = "../../../src/mistakes.rs"]
mod mistakes;
#[path = "../../../src/random.rs"]
mod random;

use std::time::Duration;

use mistakes::{JSON, Language, STATEMENTS};
use random::Random;

lrbuild_runtime::include_parser!(json_count);
lrbuild_runtime::include_parser!(statements);
lrlex::lrlex_mod!("json.l");
lrpar::lrpar_mod!("json.y");
lrlex::lrlex_mod!("statements.l");
lrpar::lrpar_mod!("statements.y");

const INPUTS: usize = 2000;

/// Gives whether there is a value, and the number of errors.
type Repairer<'a> = &'a dyn Fn(&str) -> (bool, usize);

fn main() {
    let our_json: Repairer = &|input| {
        let repaired = json_count::ValueParser::new().repair(input);
        (repaired.value.is_some(), repaired.mistakes.len())
    };
    let our_statements: Repairer = &|input| {
        let repaired = statements::StatementsParser::new().repair(input);
        (repaired.value.is_some(), repaired.mistakes.len())
    };
    let (json_lexer, statements_lexer) = (json_l::lexerdef(), statements_l::lexerdef());
    let json_holds = compare("JSON", JSON, our_json, &|input| {
        let (value, errors) = json_count_y::parse(&json_lexer.lexer(input));
        (value.is_some(), errors.len())
    });
    let statements_hold = compare("Statements", STATEMENTS, our_statements, &|input| {
        let (value, errors) = statements_y::parse(&statements_lexer.lexer(input));
        (value.is_some(), errors.len())
    });

    println!("\nlrbuild alone, at 1 and 10 times the size");
    for (name, language, repair) in [
        ("JSON", JSON, our_json),
        ("statements", STATEMENTS, our_statements),
    ] {
        let noise = |scale| language.noise(scale * 1_000_000, &mut Random::new(1));
        grow(&format!("1 MB of random tokens, {name}"), repair, noise);
        let brackets = |scale| "[".repeat(scale * 100_000);
        grow(
            &format!("100,000 unclosed brackets, {name}"),
            repair,
            brackets,
        );
    }
    deep::measure();
    assert!(json_holds && statements_hold, "lrbuild falls short");
}

#[derive(Default)]
struct Score {
    values: usize,
    single_errors: usize,
    times: Vec<Duration>,
}

fn compare(name: &str, language: Language, ours: Repairer, theirs: Repairer) -> bool {
    let inputs = language.mistakes(INPUTS, |input| {
        let is_valid = ours(input).1 == 0;
        assert!(
            !is_valid || theirs(input).1 == 0,
            "the grammars differ on {input}"
        );
        is_valid
    });
    let mut scores = [Score::default(), Score::default()];
    for input in &inputs {
        for (repair, score) in [ours, theirs].into_iter().zip(&mut scores) {
            let ((has_value, errors), time) = timed(repair, input);
            assert!(errors > 0, "the grammars differ on {input}");
            score.values += usize::from(has_value);
            score.single_errors += usize::from(has_value && errors == 1);
            score.times.push(time);
        }
    }
    let bytes = inputs.iter().map(String::len).sum::<usize>() / INPUTS;
    println!("\n{name}: {INPUTS} inputs with one token wrong, of {bytes} bytes on average");
    println!("             a value  and one error  total time      median");
    let total = |score: &Score| score.times.iter().sum::<Duration>();
    for (name, score) in ["lrbuild", "lrpar"].into_iter().zip(&mut scores) {
        score.times.sort();
        let (values, single_errors) = (score.values, score.single_errors);
        let (total, median) = (total(score), score.times[INPUTS / 2]);
        println!("  {name:<8} {values:>9} {single_errors:>14} {total:>11.1?} {median:>11.1?}");
    }
    let [ours, theirs] = &scores;
    ours.values * 100 >= INPUTS * 98 && ours.single_errors >= theirs.single_errors
}

fn grow(name: &str, repair: Repairer, input: impl Fn(usize) -> String) {
    let [(small, short), (large, long)] = [1, 10].map(|scale| timed(repair, &input(scale)));
    assert!(small.0 && large.0, "no value for {name}");
    println!(
        "  {name:<40} {short:>9.1?} {long:>9.1?}   errors: {}, {}",
        small.1, large.1
    );
}

fn timed(repair: Repairer, input: &str) -> ((bool, usize), Duration) {
    let start = cpu_time::ThreadTime::now();
    (repair(input), start.elapsed())
}
