//! Gives each input to the command line as a grammar, with the extension in `EXTENSION`.

#![no_main]

use std::{env, fs, io};

const CALLS: [&[&str]; 8] = [
    &["generate"],
    &["generate", "--algorithm", "lalr"],
    &["generate", "--algorithm", "lr1"],
    &["check", "--json"],
    &["generate"],
    &["check", "--algorithm", "slr"],
    &["check", "--algorithm", "lr0"],
    &["analyze"],
];

libfuzzer_sys::fuzz_target!(|grammar: &[u8]| {
    let extension = env::var("EXTENSION").expect("EXTENSION is `lr` or `y`");
    let path = env::temp_dir().join(format!("lrbuild-fuzz-{}.{extension}", std::process::id()));
    fs::write(&path, grammar).unwrap();
    let call = CALLS[grammar.len() % CALLS.len()].iter().copied();
    let arguments = call.chain(path.to_str());
    let status = lrbuild::cli::run(
        arguments,
        &mut io::empty(),
        &mut io::sink(),
        &mut io::sink(),
    );
    fs::remove_file(&path).unwrap();
    assert!(status <= 1);
});
