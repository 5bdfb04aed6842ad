//! Small helpers that join, indent and wrap generated Rust as text.

use std::fmt::Display;

pub(super) fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    join(items, ", ")
}

pub(super) fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// Must not be used on the user's code, as it would change multi-line string literals.
pub(super) fn indent(text: &str, levels: usize) -> String {
    let margin = "    ".repeat(levels);
    let indented = |line: &str| {
        if line.is_empty() {
            String::new()
        } else {
            format!("{margin}{line}")
        }
    };
    join(text.lines().map(indented), "\n")
}

/// Indents each line by one tab for each earlier line whose braces are still open. A brace in a
/// comment does not count.
pub(super) fn indent_by_braces(code: &str) -> String {
    let (mut indented, mut open) = (String::new(), Vec::new());
    for (number, line) in code.lines().enumerate() {
        let mut rest = if line.starts_with("//") { "" } else { line };
        if let Some(after) = rest.strip_prefix('}') {
            open.pop();
            rest = after;
        }
        if !line.is_empty() {
            indented.extend(std::iter::repeat_n('\t', open.chunk_by(usize::eq).count()));
        }
        indented.extend([line, "\n"]);
        for byte in rest.bytes() {
            match byte {
                b'{' => open.push(number),
                b'}' => _ = open.pop(),
                _ => {}
            }
        }
    }
    indented
}

/// Fills lines with the items, each followed by `separator`.
pub(super) fn wrap<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    use std::fmt::Write;
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items {
        if text.len() - line_start > 90 {
            text.truncate(text.trim_end().len());
            text.push('\n');
            line_start = text.len();
        }
        write!(text, "{item}{separator}").expect("a string takes any text");
    }
    text.truncate(text.trim_end().len());
    text
}

/// Makes text from the grammar fit for a line comment: one short line, without the bidirectional
/// control characters that rustc rejects.
pub(super) fn comment(text: &str) -> String {
    const MAX_LEN: usize = 120;
    let is_unfit = |it: char| {
        it.is_control() || matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut text = text.replace(is_unfit, " ");
    if let Some((cut, _)) = text.char_indices().nth(MAX_LEN) {
        text.replace_range(cut.., "…");
    }
    text
}

/// Returns an identifier prefix that resembles `name`, which may be `Comma<Expr>` or `"+"`.
pub(super) fn snake_case(name: &str) -> String {
    const MAX_LEN: usize = 24;
    let mut snake = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        let starts_word = !previous.is_ascii_alphanumeric()
            || (character.is_ascii_uppercase() && previous.is_ascii_lowercase());
        if character.is_ascii_alphabetic() || (character.is_ascii_digit() && !snake.is_empty()) {
            if starts_word && !snake.is_empty() {
                snake.push('_');
            }
            snake.push(character.to_ascii_lowercase());
        }
        previous = character;
    }
    snake.truncate(MAX_LEN);
    match snake.trim_end_matches('_') {
        "" => "symbol".to_owned(),
        snake => snake.to_owned(),
    }
}
