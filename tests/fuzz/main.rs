//! The fuzz targets. `FUZZ_TARGET` chooses one, as `tests/checks/fuzz` describes.

#![no_main]

#[path = "../../lrbuild/src/emit/tests/mixed/tree_checks.rs"]
mod tree_checks;

use std::{env, fs, io};

lrbuild_runtime::include_parser!(go);
lrbuild_runtime::include_parser!(python);

const CALLS: [&str; 12] = [
    "generate",
    "generate --algorithm lalr",
    "generate --algorithm lr1",
    "check --json",
    "generate",
    "check --algorithm slr",
    "check --algorithm lr0",
    "analyze",
    "rewrite --left-recursion --method matrix --matrices",
    "parse --tokens --algorithm descent",
    "parse --tokens --algorithm simple-precedence",
    "parse --tokens --algorithm operator-precedence",
];

/// Gives the exit status, and standard output.
fn command<'a>(arguments: impl IntoIterator<Item = &'a str>, mut stdin: &[u8]) -> (u8, Vec<u8>) {
    let mut stdout = Vec::new();
    let status = lrbuild::cli::run(arguments, &mut stdin, &mut stdout, &mut io::sink());
    (status, stdout)
}

fn read_grammar(extension: &str, grammar: &[u8]) {
    let path = env::temp_dir().join(format!("lrbuild-fuzz-{}.{extension}", std::process::id()));
    fs::write(&path, grammar).unwrap();
    let call = CALLS[grammar.len() % CALLS.len()].split(' ');
    let (status, _) = command(call.chain(path.to_str()), b"");
    fs::remove_file(&path).unwrap();
    assert!(status <= 1);
}

/// The formatter changes only white space, and a second run changes nothing.
fn format(grammar: &[u8]) {
    let (status, formatted) = command(["fmt"], grammar);
    assert!(status <= 1);
    if status == 0 {
        assert_eq!(command(["fmt"], &formatted), (0, formatted.clone()));
    }
    // A file in UTF-16 has other bytes for white space, and may be valid UTF-8 with zeros in it.
    if let (0, Ok(before), false) = (status, str::from_utf8(grammar), grammar.contains(&0)) {
        let after = str::from_utf8(&formatted).unwrap();
        let visible = |text: &str| String::from_iter(text.split_whitespace());
        assert_eq!(visible(before), visible(after));
    }
}

/// Any text has a lossless tree, and all the ways to parse it agree.
macro_rules! parse {
    ($parser:expr, $bytes:expr) => {{
        let (parser, text) = ($parser, &*String::from_utf8_lossy($bytes));
        let (parsed, repaired) = (parser.parse(text), parser.repair(text));
        let tree = repaired.value.as_ref().unwrap();
        tree_checks::check_tree(tree, text);
        assert_eq!(repaired.mistakes.is_empty(), parsed.is_ok());
        let messages = Vec::from_iter(repaired.messages(text).map(|it| it.to_string()));
        let explained = parsed.err().map(|it| parser.explain(&it, text).to_string());
        assert_eq!(explained.as_ref(), messages.first());
        let mended = repaired.mended(text);
        assert!(parser.parse(&mended).is_ok(), "{text:?} became {mended:?}");
        parser.complete(
            text,
            text.char_indices().nth(text.len() / 2).map_or(0, |it| it.0),
        );
    }};
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    match &*env::var("FUZZ_TARGET").expect("FUZZ_TARGET is set") {
        "fmt" => format(input),
        "python" => parse!(python::ModuleParser::new(), input),
        "go" => parse!(go::SourceFileParser::new(), input),
        extension => read_grammar(extension, input),
    }
});
