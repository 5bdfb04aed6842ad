//! The warning that a keyword can split a word comes where it can, and only there.

use crate::diagnostic::{Diagnostics, Source};

fn warnings(tokens: &str, rule: &str) -> Vec<String> {
    let text = format!("grammar;\nmatch {{ {tokens}, _ }}\npub Use: () = {{ {rule} }};");
    let (source, mut diagnostics) = (Source::new("lang.lr", &text), Diagnostics::default());
    crate::pipeline::generate(&source, &Default::default(), &mut diagnostics).expect(&text);
    diagnostics.iter().map(|it| it.headline(&source)).collect()
}

const NAME: &str = r#"#[contextual] r"[a-z]+" => NAME"#;

#[test]
fn a_keyword_splits_a_word_where_no_name_can_stand() {
    assert_eq!(
        warnings(NAME, r#""*" "as" NAME"#),
        [r#"lang.lr:2:23: the keyword "as" can split a word: `asa` may be read as `as` and `a`"#]
    );
    for (tokens, rule) in [
        (NAME, r#""*" NAME "as" NAME"#),
        (NAME, r#""if" NAME "then" NAME "else" NAME"#),
        (
            r#"#[contextual] "as", #[contextual] r"[a-z]+" => NAME"#,
            r#""as" NAME"#,
        ),
        (r#"#[contextual] r"[α-ω]+" => NAME"#, r#""ως" NAME"#),
        (
            r#"r"(?i)as" => AS, #[contextual] r"[a-zA-Z]+" => NAME"#,
            "AS NAME",
        ),
        (r#"#[contextual] "input""#, r#""in" "put" "input""#),
    ] {
        let found = warnings(tokens, rule);
        assert!(
            matches!(&found[..], [only] if only.contains("split")),
            "{rule}: {found:?}"
        );
    }
}

#[test]
fn there_is_no_warning_where_no_word_is_split() {
    for (tokens, rule) in [
        // A name wins by its length.
        (
            r#"#[contextual] "as", r"[a-z]+" => NAME"#,
            r#""*" "as" NAME"#,
        ),
        (NAME, r#""*" "as" NAME, "*" NAME"#),
        // The rest of the word would be an error.
        (NAME, r#""print" "(" NAME ")""#),
        // It is meant.
        (
            r#"#[allow(unused)] #[contextual] r"[a-z]+" => NAME"#,
            r#""*" "as" NAME"#,
        ),
        // These are no keywords.
        (r#"#[contextual] ">>""#, r#"">" ">" "a" ">>""#),
        (
            r#"r"[0-9]+" => SIZE, #[contextual] r"[0-9]+[a-z]+" => CODE"#,
            r#"SIZE "px" CODE"#,
        ),
    ] {
        assert_eq!(warnings(tokens, rule), [""; 0], "{rule}");
    }
}
