//! Repair never makes up a token that is marked `#[no_insert]`.

use lrbuild_runtime::{Edit, Repaired, include_parser};
use pretty_assertions::assert_eq;

include_parser!(text, "errors/no_insert.rs");
include_parser!(external, "errors/no_insert_external.rs");

fn insertions<V>(repaired: &Repaired<V, usize, &str>) -> usize {
    let edits = repaired.mistakes.iter().flat_map(|it| &it.edits);
    edits.filter(|it| matches!(it, Edit::Insert { .. })).count()
}

fn first_message<V>(repaired: &Repaired<V, usize, &str>, input: &str) -> String {
    repaired.messages(input).next().unwrap().text().to_owned()
}

#[test]
fn the_built_in_lexers_token_is_named_but_neither_inserted_nor_put_in_anothers_place() {
    for input in ["= ;", "= = ;", "="] {
        let repaired = text::SettingParser::new().repair(input);
        assert_eq!(
            (repaired.value, insertions(&repaired)),
            (None, 0),
            "{input}"
        );
        assert!(first_message(&repaired, input).contains("a number"));
    }
    for (input, name) in [("do ! ;", "`drop`"), ("do drop ;", "`!`")] {
        let repaired = text::CommandParser::new().repair(input);
        assert_eq!(repaired.value, None, "{input}");
        assert!(first_message(&repaired, input).contains(name), "{input}");
    }
}

#[test]
fn an_external_lexers_token_is_not_inserted_though_it_has_no_payload() {
    let tokens = [(0, '=', 1), (1, ';', 2)];
    let repaired = external::SettingParser::new().repair(&["=", ";"], tokens);
    assert_eq!((repaired.value, insertions(&repaired)), (None, 0));
    assert!(first_message(&repaired, "=;").contains("NUMBER"));
}

#[test]
fn other_tokens_are_still_inserted() {
    let repaired = text::SettingParser::new().repair("12");
    assert_eq!((repaired.value, insertions(&repaired)), (Some(12), 2));
    let repaired = external::SettingParser::new().repair(&["7"], [(0, '0', 1)]);
    assert_eq!((repaired.value, insertions(&repaired)), (Some(7), 2));
}
