//! Finds where code in the host language ends: C, C++, Java, D or Go.
//!
//! Only what can hide a brace matters: comments, strings and character literals. Each function
//! takes the offset at which its construct opens and returns the offset just after it.

use crate::diagnostic::{Diagnostic, Span};

/// An apostrophe opens a character literal only if another follows on its line within this many
/// bytes. That allows for `#error can't`.
const MAX_CHARACTER_LITERAL_LEN: usize = 64;

/// C++'s limit on the length of the delimiter between the `R"` and the `(` of a raw string.
const MAX_RAW_DELIMITER_LEN: usize = 16;

/// `{ … }`
pub(super) fn skip_braces(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let (mut offset, mut depth) = (start, 0_usize);
    while let Some(&byte) = text.as_bytes().get(offset) {
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Ok(offset + 1),
            b'}' => depth -= 1,
            _ => {}
        }
        offset = skip_piece(text, offset)?;
    }
    Err(unclosed("{", "}", start))
}

/// `{ … }` in Rust.
pub(super) fn skip_rust_braces(text: &str, start: usize) -> Result<usize, Diagnostic> {
    crate::syntax::block_length(&text[start..])
        .map(|it| start + it)
        .ok_or_else(|| unclosed("{", "}", start))
}

/// `%{ … %}`
pub(super) fn skip_prologue(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let mut offset = start + 2;
    while offset < text.len() {
        if text.as_bytes()[offset..].starts_with(b"%}") {
            return Ok(offset + 2);
        }
        offset = skip_piece(text, offset)?;
    }
    Err(unclosed("%{", "%}", start))
}

/// `/* … */`, or `//` and the rest of its line. Returns `start` if neither opens there.
pub(super) fn skip_comment(text: &str, start: usize) -> Result<usize, Diagnostic> {
    match text.as_bytes()[start..] {
        [b'/', b'*', ..] => after(text, start + 2, "*/").ok_or_else(|| unclosed("/*", "*/", start)),
        [b'/', b'/', ..] => Ok(after(text, start, "\n").unwrap_or(text.len())),
        _ => Ok(start),
    }
}

/// Skips a comment, a literal, a word or one byte.
fn skip_piece(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let rest = &text.as_bytes()[start..];
    Ok(match rest {
        [b'/', b'/', ..] => {
            // In C, a backslash carries the comment on into the next line.
            let mut ends = text[start..].match_indices('\n').map(|it| start + it.0);
            let is_last = |&end: &usize| !text[..end].trim_end_matches([' ', '\t']).ends_with('\\');
            ends.find(is_last).map_or(text.len(), |it| it + 1)
        }
        [b'/', b'*', ..] => skip_comment(text, start)?,
        [b'"', b'"', b'"', b'\n', ..] => after(text, start + 3, "\"\"\"").unwrap_or(start + 2),
        [b'"', ..] => start + quoted_length(rest).ok_or_else(|| unclosed("\"", "\"", start))?,
        [b'\'', ..] => {
            let near = &rest[..rest.len().min(MAX_CHARACTER_LITERAL_LEN)];
            start + quoted_length(near).unwrap_or(1)
        }
        [b'`', ..] => after(text, start + 1, "`").unwrap_or(start + 1),
        [b'0'..=b'9', ..] => start + number_length(rest),
        [first, ..] if is_in_word(*first) => skip_word(text, start)?,
        _ => start + 1,
    })
}

/// The length of the literal that `bytes` starts with, if it is closed on its line.
pub(super) fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 1;
    loop {
        match *bytes.get(length)? {
            b'\n' => return None,
            b'\\' => length += 2,
            byte if byte == bytes[0] => return Some(length + 1),
            _ => length += 1,
        }
    }
}

/// Returns the length of a number, including digit separators as in `1'000'000`.
fn number_length(bytes: &[u8]) -> usize {
    let mut length = 1;
    loop {
        match bytes[length..] {
            [b'\'', next, ..] if next.is_ascii_hexdigit() => length += 2,
            [next, ..] if is_in_word(next) => length += 1,
            _ => return length,
        }
    }
}

/// Skips a word, and the C++ raw string that it may open: `R"x( … )x"`.
fn skip_word(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let letters = text[start..].bytes().take_while(|&byte| is_in_word(byte));
    let end = start + letters.count();
    if matches!(&text[start..end], "R" | "LR" | "uR" | "UR" | "u8R")
        && let Some(rest) = text[end..].strip_prefix('"')
        && let Some(length) = (rest.bytes().take(MAX_RAW_DELIMITER_LEN + 1)).position(|b| b == b'(')
        && !rest[..length].contains(['"', ' ', '\n'])
    {
        let closer = format!("){}\"", &rest[..length]);
        return after(text, end, &closer).ok_or_else(|| unclosed("\"", &closer, end));
    }
    Ok(end)
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn after(text: &str, from: usize, closer: &str) -> Option<usize> {
    let distance = text[from..].find(closer)?;
    Some(from + distance + closer.len())
}

pub(super) fn unclosed(opener: &str, closer: &str, start: usize) -> Diagnostic {
    let span = Span::new(start, start + opener.len());
    Diagnostic::error(format!("this `{opener}` is never closed"))
        .label(span, format!("expected a matching `{closer}`"))
}
