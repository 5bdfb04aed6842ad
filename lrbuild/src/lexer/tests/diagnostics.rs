//! What is wrong with a lexer is said clearly, and what is too large is refused quickly.
//!
//! Beside each `NAME.lr` in `tests/data/lexer` stands `NAME.txt`, its diagnostics.
//! `LRBUILD_BLESS=1` rewrites those.

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;

use super::build;

#[test]
fn files_give_the_diagnostics_recorded_beside_them() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/lexer");
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let paths: Vec<_> = paths.filter(|it| it.extension().unwrap() == "lr").collect();
    assert!(!paths.is_empty());
    for path in paths {
        let actual = build(&fs::read_to_string(&path).unwrap()).1 + "\n";
        let recorded = path.with_extension("txt");
        if std::env::var_os("LRBUILD_BLESS").is_some() {
            fs::write(&recorded, &actual).unwrap();
        }
        assert_eq!(fs::read_to_string(recorded).unwrap(), actual, "{path:?}");
    }
}

fn tokens(patterns: impl IntoIterator<Item = String>) -> String {
    let patterns: Vec<_> = patterns.into_iter().collect();
    format!("grammar; pub Token = {{ {} }};", patterns.join(",\n"))
}

#[test]
fn patterns_that_are_too_large_together_are_refused() {
    let (built, message) = build(&tokens((0..11).map(|it| format!("r\"{it}a{{99000}}\""))));
    assert!(built.is_none());
    assert!(
        message.contains("the patterns together are too large"),
        "{message}"
    );
}

#[test]
fn deep_nesting_in_a_regex_is_refused_and_less_fits_a_small_stack() {
    let nested = |depth| {
        tokens([format!(
            "r\"{}a{}\"",
            "(b".repeat(depth),
            ")+".repeat(depth)
        )])
    };
    assert!(build(&nested(80)).0.is_some());
    assert!(
        build(&nested(10_000))
            .1
            .contains("bad regex: exceed the maximum")
    );
}

#[test]
fn thousands_of_keywords_are_within_the_limits() {
    let keywords = (0..3000).map(|it| format!("\"keyword_{it}\""));
    let (built, message) = build(&tokens(keywords.chain([r#"r"[a-z_]+""#.to_owned()])));
    assert!(built.is_some() && message.is_empty(), "{message}");
}
