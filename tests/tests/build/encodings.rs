//! Grammars and inputs as people save them.

use lrbuild_tests::{Outcome, Project};
use pretty_assertions::assert_eq;

use crate::{INCLUDE, lrbuild};

const GRAMMAR: &str = "// Größe, 大きさ, 🦀
grammar;

/// Two
/// lines.
pub Text: &'static str = {
\t\"é\" => \"two
lines\",
\tr\"[α-ω]\" => r\"raw
lines\",
};
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            forms.extend([u16::to_le_bytes, u16::to_be_bytes].map(|it| utf16(&text, it)));
            forms.push(text.into_bytes());
        }
    }
    forms
}

fn generate(project: &Project, grammar: impl AsRef<[u8]>) -> Outcome {
    let path = project.write("src/lang.lr", grammar).path("src/lang.lr");
    lrbuild(&[&"generate", &path])
}

#[test]
fn every_form_gives_the_same_parser_and_the_same_places() {
    let project = Project::new("encodings");
    let parser = generate(&project, GRAMMAR).clean();
    assert!(parser.contains("lang.lr:9"));
    for form in forms(GRAMMAR) {
        assert_eq!(generate(&project, form).clean(), parser);
    }
    let wrong = GRAMMAR.replace("\"é\"", "\"é\" Absent");
    let message = generate(&project, &wrong).fails_with(&["lang.lr:7:6"]);
    for form in forms(&wrong) {
        assert_eq!(generate(&project, form).stderr, message);
    }
}

#[test]
fn another_encoding_gets_its_line_and_cause() {
    let project = Project::new("encodings");
    let start = "grammar;\r\n\r\n// ";
    let wide = |tail: &[u8]| [&utf16(start, u16::to_le_bytes), tail].concat();
    let utf32 = start.chars().flat_map(|it| u32::from(it).to_le_bytes());
    let cases = [
        ([start.as_bytes(), b"Gr\xf6\xdfe"].concat(), "3:6", "0xf6"),
        (wide(b"\x00\xd8a\x00"), "3:4", "half a surrogate pair"),
        (wide(b"a"), "3:4", "in the middle of a character"),
        (utf32.collect(), "1:1", "UTF-32"),
    ];
    for (bytes, place, cause) in cases {
        let place = format!("lang.lr:{place}");
        generate(&project, bytes).fails_with(&[&place, cause, "save the file as UTF-8"]);
    }
}

#[test]
fn the_lexer_skips_a_leading_mark_unless_a_token_matches_it() {
    let project = Project::new("encodings-input");
    let plain = "\u{feff}grammar;\r\npub Span = <@L> \"x\" <@R>;\r\n";
    project.write("src/lang.lr", utf16(plain, u16::to_le_bytes));
    project.write("src/marked.lr", r#"grammar; pub Mark = <"\u{feff}"?> "x";"#);
    project.build_script(r#"lrbuild::process_dir("src")"#);
    let program = r#"lrbuild_runtime::include_parser!(marked);
fn main() {
    let parser = lang::SpanParser::new();
    assert_eq!(parser.parse("\u{feff}x"), Ok((3, 4)));
    let invalid = lrbuild_runtime::ParseError::InvalidToken { location: 3 };
    assert_eq!(parser.parse("\u{feff}\u{feff}x"), Err(invalid));
    assert_eq!(marked::MarkParser::new().parse("\u{feff}x"), Ok(Some("\u{feff}")));
}"#;
    project.write("src/main.rs", format!("{INCLUDE}\n{program}"));
    project.cargo(&["run"]).output();
}
