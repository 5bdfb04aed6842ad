//! The Lua grammar against `luac5.4 -p`, on Debian's Lua libraries and mutations of them.

use std::io::Write;
use std::process::{Command, Stdio};

use lrbuild_tests::lua::ChunkParser;
use lrbuild_tests::lua_files::{library_files, mutate};
use lrbuild_tests::random::Random;

const MUTATIONS: usize = 6000;

/// Parts of the messages for what `luac` checks beyond syntax.
const OTHER_CHECKS: &[&str] = &[
    "break outside loop",
    "no visible label",
    "jumps into the scope",
    "already defined",
    "outside a vararg function",
    "attempt to assign to const",
    "multiple to-be-closed",
];

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn accepts_the_libraries_that_luac_accepts() {
    let mut files = library_files();
    files.push(crate::lua::lua_source::generate(2_000_000));
    let agreed: Vec<_> = files.iter().filter_map(|text| compare(text)).collect();
    let accepted = agreed.iter().filter(|&&it| it).count();
    println!("{} files, {accepted} accepted by both", files.len());
    assert!(accepted > 100 && agreed.last() == Some(&true));
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn agrees_with_luac_on_mutations() {
    let (files, mut random) = (library_files(), Random::new(54));
    let (mut accepted, mut rejected) = (0, 0);
    for _ in 0..MUTATIONS {
        let text = &files[random.below(files.len())];
        match compare(&mutate(text, &mut random)) {
            Some(true) => accepted += 1,
            Some(false) => rejected += 1,
            None => {}
        }
    }
    println!("{MUTATIONS} mutations, {accepted} accepted and {rejected} rejected by both");
    assert!(accepted > MUTATIONS / 10 && rejected > MUTATIONS / 10);
    assert!(accepted + rejected > MUTATIONS * 9 / 10);
}

/// Whether both accept the text, or nothing if `luac` stopped at a check beyond syntax.
fn compare(text: &str) -> Option<bool> {
    let mut luac = Command::new("luac5.4");
    let luac = luac.args(["-p", "-"]).stdin(Stdio::piped());
    let mut luac = luac.stderr(Stdio::piped()).spawn().expect("luac5.4 runs");
    // It stops reading at the first error.
    let _ = luac.stdin.take().unwrap().write_all(text.as_bytes());
    let output = luac.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    if OTHER_CHECKS.iter().any(|check| message.contains(check)) {
        return None;
    }
    let error = ChunkParser::new().parse(text).err();
    assert!(
        error.is_none() == output.status.success(),
        "{text}\nluac: {message}\nours: {error:?}"
    );
    Some(error.is_none())
}
