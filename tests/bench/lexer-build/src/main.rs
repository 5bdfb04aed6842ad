//! Generates a parser for 450 keywords in any case beside Unicode identifiers, and compares the
//! time with what `regex-automata` needs for the DFA of the same patterns alone.
//!
//! Run it without `--release`, as Cargo runs a build script: `cargo run -p lexer-build`.

use std::collections::BTreeSet;
use std::error::Error;
use std::time::Duration;

use cpu_time::ProcessTime;
use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};

const KEYWORDS: usize = 450;
const ROUNDS: usize = 3;
/// The most that lrbuild may take, as a multiple of the DFA's time.
const TARGET: f64 = 2.0;

const REGEXES: [&str; 4] = [
    r"[\p{XID_Start}_]\p{XID_Continue}*",
    r"[0-9]+(\.[0-9]+)?",
    r"'([^']|'')*'",
    r"\s+",
];

fn main() -> Result<(), Box<dyn Error>> {
    let keywords = keywords();
    let directory = tempfile::tempdir()?;
    let grammar = directory.path().join("keywords.lr");
    std::fs::write(&grammar, grammar_text(&keywords))?;
    // Like lrbuild's literals, these fold ASCII only.
    let patterns = keywords.iter().map(|it| format!("(?i-u){it}"));
    let patterns: Vec<_> = patterns.chain(REGEXES.map(String::from)).collect();
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false);

    let (mut ours, mut theirs) = (Duration::MAX, Duration::MAX);
    for _ in 0..ROUNDS {
        let start = ProcessTime::now();
        let generator = lrbuild::Config::new().out_dir(directory.path());
        generator.process(&grammar)?;
        ours = ours.min(start.elapsed());

        let start = ProcessTime::now();
        let mut builder = dense::Builder::new();
        builder.configure(config.clone()).build_many(&patterns)?;
        theirs = theirs.min(start.elapsed());
    }
    let ratio = ours.as_secs_f64() / theirs.as_secs_f64();
    println!(
        "\n{KEYWORDS} keywords and Unicode identifiers, the least CPU time of {ROUNDS} rounds"
    );
    println!("  regex-automata, the DFA alone {theirs:>10.2?}");
    println!("  lrbuild, the whole parser     {ours:>10.2?} {ratio:>8.2}× the time");
    if ratio > TARGET {
        return Err(format!("the target is at most {TARGET}×").into());
    }
    Ok(())
}

/// Words of four to twelve letters, which share prefixes about as SQL's keywords do.
fn keywords() -> BTreeSet<String> {
    let syllables = "con in re de se ta ex pro ver al ter loc at ion ble ment or ry un cur \
        par ti gr oup by jo wh ere fo ma xi mum key nu ll";
    let syllables: Vec<_> = syllables.split_whitespace().collect();
    let mut seed = 450_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    let mut keywords = BTreeSet::new();
    while keywords.len() < KEYWORDS {
        let count = 2 + below(3);
        let word: String = (0..count)
            .map(|_| syllables[below(syllables.len())])
            .collect();
        if word.len() <= 12 {
            keywords.insert(word);
        }
    }
    keywords
}

fn grammar_text(keywords: &BTreeSet<String>) -> String {
    let keywords = keywords.iter().map(|it| format!("    \"{it}\",\n"));
    let [tokens @ .., space] = REGEXES;
    let tokens = tokens.map(|it| format!("    r\"{it}\",\n"));
    let tokens: String = keywords.chain(tokens).collect();
    format!(
        "#[case_insensitive]\ngrammar;\nmatch {{ r\"{space}\" => {{}}, _ }}\n\
         pub Tokens = Token*;\nToken = {{\n{tokens}}};\n"
    )
}
