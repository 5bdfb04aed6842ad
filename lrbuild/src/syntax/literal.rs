//! Converts between string literals and the text that they denote.

use crate::diagnostic::{Diagnostic, Span};

/// Resolves Rust's escapes in `quoted`, the string literal at `span`, including its quotes.
pub(super) fn unescape(quoted: &str, span: Span) -> Result<String, Box<Diagnostic>> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        if escape.starts_with('\n') {
            rest = escape.trim_start();
            continue;
        }
        let Some((character, length)) = escaped_character(escape) else {
            let start = span.end - 2 - escape.len();
            let first = escape.chars().next().unwrap_or('\\');
            let error = Diagnostic::error(format!("invalid escape `\\{first}` in a literal"))
                .at(Span::new(start, start + 1 + first.len_utf8()))
                .help("write `\\\\` for a backslash, or `r\"…\"` for a regex");
            return Err(Box::new(error));
        };
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

/// Decodes the escape that follows a backslash. Returns the character and the escape's length.
fn escaped_character(escape: &str) -> Option<(char, usize)> {
    let from_hex = |digits: &str| {
        let code = u32::from_str_radix(digits, 16).ok()?;
        char::from_u32(code).filter(|_| !digits.starts_with('+'))
    };
    Some(match escape.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        same @ ('\\' | '"' | '\'') => (same, 1),
        'x' => (from_hex(escape.get(1..3)?)?, 3),
        'u' => {
            let (digits, _) = escape.strip_prefix("u{")?.split_once('}')?;
            (from_hex(digits)?, digits.len() + 3)
        }
        _ => return None,
    })
}

/// Returns the text between the quotes of a raw string.
pub(super) fn raw_contents(raw: &str) -> &str {
    let quoted = raw.trim_matches(|it| it != '"');
    &quoted[1..quoted.len() - 1]
}

/// `text` as a raw string, with as few hashes as it needs.
pub(crate) fn raw_string(text: &str) -> String {
    let mut hashes = String::new();
    while text.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{text}\"{hashes}")
}
