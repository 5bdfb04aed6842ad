//! What the lexer of `grammars/lua.lr` leaves to Rust.

use lrbuild_runtime::lexer::Opener;

/// Finishes a long string or comment, whose closer has as many `=` as its opener.
pub fn long_bracket(opener: Opener<'_>) -> Result<usize, &'static str> {
    let closer = opener.text.trim_start_matches('-').replace('[', "]");
    let start = opener.rest.find(&closer).ok_or("unfinished long bracket")?;
    Ok(start + closer.len())
}

/// `3x` is one wrong numeral, not a numeral and a name.
pub fn malformed_number(_: Opener<'_>) -> Result<usize, &'static str> {
    Err("malformed number")
}
