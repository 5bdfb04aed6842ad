//! The Lua grammar against `luac5.4 -p`, on Debian's Lua libraries and mutations of them.

use std::io::Write;
use std::process::{Command, Stdio};

use lrbuild_tests::lua::ChunkParser;

use crate::random::Random;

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

/// What a mutation inserts, beside the file's own tokens.
const PIECES: &str = r#"( ) { } [ ] [[ ]] [=[ ]=] -- --[[ --[=[ " ' \ \z \x4 \25 \u{7f} . .. ... : :: ; ,
    = == ~ ~= < > <= >> // ^ # - 0 0x 1e .5 0x.1p-2 e p _ é <const> <close> ::top:: goto break
    end do if then else elseif for in while repeat until function local return not and nil"#;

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
    let (files, mut random) = (library_files(), Random(54));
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

/// The distinct texts: most are installed once for each version of Lua.
fn library_files() -> Vec<String> {
    let mut dpkg = Command::new("dpkg");
    let listing = dpkg.args(["-L", "lua-penlight", "luarocks"]).output();
    let listing = listing.expect("dpkg runs");
    assert!(
        listing.status.success(),
        "install lua-penlight and luarocks"
    );
    let listing = String::from_utf8(listing.stdout).unwrap();
    // Slim systems leave out the examples under /usr/share/doc.
    let is_source = |path: &&str| path.ends_with(".lua") && std::path::Path::new(path).exists();
    let read = |path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let mut files: Vec<_> = listing.lines().filter(is_source).map(read).collect();
    files.sort();
    files.dedup();
    files
}

/// Deletes, replaces, inserts or splits at one token, mostly outside comments.
fn mutate(text: &str, random: &mut Random) -> String {
    let mut text = text.to_owned();
    let pieces: Vec<_> = PIECES.split_whitespace().chain(["\n", "\r", " "]).collect();
    let tokens = ChunkParser::new().tokens(&text);
    let tokens = match random.below(8) {
        0 => tokens.with_skipped(),
        _ => tokens,
    };
    let spans: Vec<_> = tokens.flatten().map(|it| it.span).collect();
    if spans.is_empty() {
        return text;
    }
    let [span, other] = [(); 2].map(|()| spans[random.below(spans.len())].clone());
    let inside = (span.start + random.below(span.len())..).find(|&it| text.is_char_boundary(it));
    let inside = inside.unwrap();
    let piece = match random.below(3) {
        0 => text[other].to_owned(),
        1 => format!(" {} ", random.pick(&pieces)),
        _ => random.pick(&pieces).to_owned(),
    };
    match random.below(6) {
        0 => text.replace_range(span, ""),
        1 => text.replace_range(inside..span.end, ""),
        2 => text.insert_str(inside, &piece),
        3 => text.insert_str(span.end, &piece),
        _ => text.replace_range(span, &piece),
    }
    text
}
