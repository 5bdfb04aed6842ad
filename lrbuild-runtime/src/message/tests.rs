use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::words::quote;
use super::*;
use crate::ParseError;

/// The line and the carets for the first `@` in `input`, without the margin.
fn rows(input: &str) -> Vec<String> {
    let at = input.find('@').unwrap();
    let message = LineIndex::new(input).message(at..at + 1, "").to_string();
    let rows = message.lines().skip(2);
    rows.map(|row| row.split_once("| ").unwrap().1.to_string())
        .collect()
}

#[test]
fn the_caret_stands_under_its_character() {
    assert_eq!(rows("\ta\t@"), ["    a    @", "         ^"]);
    assert_eq!(rows("a\r\nb @\r\nc"), ["b @", "  ^"]);
    assert_eq!(rows("日本🦀@"), ["日本🦀@", "      ^"]);
    assert_eq!(rows("e\u{301}\u{200d}@"), ["e\u{301}\u{200d}@", " ^"]);
    assert_eq!(rows("\u{feff}@"), ["@", "^"]);
}

#[test]
fn nothing_that_a_terminal_obeys_is_shown() {
    assert_eq!(rows("\x1b[2J\r\u{202e}\u{9b}@"), ["␛[2J␍��@", "       ^"]);
    assert_eq!(quote("a\x1b\n\u{a0}é"), r"`a\u{1b}\n\u{a0}é`");
    assert_eq!(quote("\u{200b}"), r"`\u{200b}`");
}

#[test]
fn no_mark_of_direction_or_other_format_character_is_shown() {
    for mark in "\u{200e}\u{200f}\u{61c}\u{2067}\u{206e}\u{ad}\u{feff}\u{fff9}\u{e0041}".chars() {
        assert_eq!(rows(&format!("a{mark}@")), ["a�@", "  ^"]);
        let escaped = format!("`a{}`", mark.escape_unicode());
        assert_eq!(quote(&format!("a{mark}")), escaped);
    }
}

#[test]
fn joined_emoji_take_the_cells_of_one() {
    for (text, cells) in [
        ("👨\u{200d}👩\u{200d}👧", 2),
        ("👩\u{1f3fd}\u{200d}🚀", 2),
        ("🏳\u{fe0f}\u{200d}🌈", 2),
        ("🏃\u{200d}♀\u{fe0f}", 2),
        ("❤\u{fe0f}", 2),
        ("1\u{fe0f}\u{20e3}", 2),
        ("🇳🇴", 2),
        (
            "🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}",
            2,
        ),
        ("👨👩", 4),
        ("日\u{200d}本", 4),
        ("a\u{fe0f}\u{1f3fd}", 3),
    ] {
        let line = format!("{text}@");
        assert_eq!(rows(&line), [line.clone(), " ".repeat(cells) + "^"]);
    }
}

#[test]
fn a_huge_line_is_cut_around_the_caret() {
    let half = "é".repeat(2_500_000);
    let input = format!("{half}@{half}");
    let line = format!("...{}@{}...", &half[..80], &half[..158]);
    assert_eq!(rows(&input), [line, format!("{:43}^", "")]);
    let message = LineIndex::new(&input).message(half.len()..input.len(), "");
    assert_eq!(message.position().unwrap().column, 2_500_001);
    assert!(message.to_string().len() < 500);
}

#[test]
fn any_span_gives_a_message_that_points_into_the_text() {
    for input in ["", "\n", "\r\n", "\u{feff}", "é\r\n日\n\r"] {
        let lines = LineIndex::new(input);
        for (start, end) in (0..12).flat_map(|start| (0..12).map(move |end| (start, end))) {
            let message = lines.message(start..end, "");
            assert!(input.get(message.span().unwrap()).is_some());
            assert!(message.to_string().ends_with('^'));
        }
    }
}

#[test]
fn positions_agree_with_counting() {
    let input = ["é日a".repeat(300), String::new(), "🦀".repeat(256)].join("\n");
    let (lines, mut position) = (LineIndex::new(&input), Position { line: 1, column: 1 });
    for (offset, character) in input.char_indices().chain([(input.len(), ' ')]) {
        assert_eq!(lines.position(offset), position);
        position.column += 1;
        if character == '\n' {
            (position.line, position.column) = (position.line + 1, 1);
        }
    }
    assert_eq!([0, 2, 4].map(|it| lines.line(it)), [None, Some(""), None]);
}

#[test]
fn terminals_are_named_without_the_grammars_quoting() {
    let spellings = [r#""\"""#, r#""\\""#, r#""\n""#, r##"r#"\\d+"#"##, "rest"];
    assert_eq!(
        spellings
            .map(|it| Vocabulary::EMPTY.choices(&[it]))
            .join(", "),
        r#"`"`, `\`, a line break, text matching `\d+`, rest"#
    );
    let many: Vec<_> = (0..100).map(|it| it.to_string()).collect();
    let many: Vec<_> = many.iter().map(String::as_str).collect();
    assert!((Vocabulary::EMPTY.choices(&many)).ends_with("0, 1, 2 or one of 97 others"));
}

#[test]
fn each_kind_of_error_has_its_words() {
    let first_line = |error: ParseError<usize, (), &str>| {
        let message = error.explain("1 $ x").in_file("f").to_string();
        message.lines().next().unwrap().to_string()
    };
    let (location, token, expected) = (2, (4, (), 5), vec!["A".to_string()]);
    assert_eq!(
        [
            ParseError::InvalidToken { location },
            ParseError::UnrecognizedEof { location, expected },
            ParseError::ExtraToken { token },
            ParseError::User { error: "too big" },
        ]
        .map(first_line),
        [
            "f:1:3: did not expect `$`",
            "f:1:3: expected A, found the end of input",
            "f:1:5: expected the end of input, found `x`",
            "f: too big",
        ]
    );
}
