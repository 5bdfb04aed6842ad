//! What the lexer of `grammars/lua.lr` leaves to Rust.

/// Finishes a long string or comment, whose closer has as many `=` as its opener.
pub fn long_bracket(opener: &str, rest: &str) -> Result<usize, &'static str> {
    let closer = opener.trim_start_matches('-').replace('[', "]");
    let start = rest.find(&closer).ok_or("unfinished long bracket")?;
    Ok(start + closer.len())
}

/// `3x` is one wrong numeral, not a numeral and a name.
pub fn malformed_number(_text: &str, _rest: &str) -> Result<usize, &'static str> {
    Err("malformed number")
}
