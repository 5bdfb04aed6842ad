//! The manual's grammars do what it says. Its Rust examples run as doctests.

use lrbuild_tests::fences;
use pretty_assertions::assert_eq;

/// The diagnostics for a grammar in a file `lang.lr`, and whether it was accepted.
fn check(grammar: &str) -> (String, bool) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("lang.lr");
    std::fs::write(&path, grammar).unwrap();
    let result = lrbuild::Config::new()
        .out_dir(directory.path())
        .process(&path);
    let text = result
        .as_ref()
        .err()
        .map(ToString::to_string)
        .unwrap_or_default();
    (
        text.replace(path.to_str().unwrap(), "lang.lr"),
        result.is_ok(),
    )
}

#[test]
fn grammars_generate_or_fail_as_shown() {
    for (page, fences) in fences::pages().unwrap() {
        for (index, fence) in fences.iter().enumerate() {
            let expected = match fence.info.split(' ').collect::<Vec<_>>()[..] {
                ["lr", "error"] => (fences[index + 1].text.trim_end(), false),
                ["lr", "file", "fails"] => continue,
                ["lr", ..] => ("", true),
                _ => continue,
            };
            let (diagnostics, is_accepted) = check(&fence.text);
            assert_eq!(
                (diagnostics.trim_end(), is_accepted),
                expected,
                "{page}:\n{}",
                fence.text
            );
        }
    }
}
