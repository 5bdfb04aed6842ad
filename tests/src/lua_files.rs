//! The Lua libraries that Debian ships, and mutations of them.

use std::process::Command;

use crate::lua::ChunkParser;
use crate::random::Random;

/// What a mutation inserts, beside the file's own tokens.
const PIECES: &str = r#"( ) { } [ ] [[ ]] [=[ ]=] -- --[[ --[=[ " ' \ \z \x4 \25 \u{7f} . .. ... : :: ; ,
    = == ~ ~= < > <= >> // ^ # - 0 0x 1e .5 0x.1p-2 e p _ é <const> <close> ::top:: goto break
    end do if then else elseif for in while repeat until function local return not and nil"#;

/// The distinct texts: most are installed once for each version of Lua.
pub fn library_files() -> Vec<String> {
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
pub fn mutate(text: &str, random: &mut Random) -> String {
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
        _ => random.pick(&pieces).to_string(),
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
