//! Action code arrives as it was written, with `<>` replaced.

use pretty_assertions::assert_eq;

crate::parsers!(action_code);

#[derive(Debug, PartialEq)]
pub struct Point {
    x: usize,
    y: usize,
}

impl Point {
    fn new(x: usize, y: usize) -> Self {
        Self { x, y }
    }
}

fn text(input: &str) -> String {
    action_code::TextParser::new().parse(input).unwrap()
}

#[test]
fn brackets_and_commas_in_literals_and_comments_end_nothing() {
    assert_eq!(text("characters"), ",})'\";]");
    assert_eq!(text("strings"), "},;\"\",)\\");
    assert_eq!(text("comments"), "kept");
}

#[test]
fn strings_of_several_lines_keep_their_indentation() {
    assert_eq!(text("lines"), "one\n    twothree\n\tfour");
}

#[test]
fn angles_in_a_string_are_text_unless_they_are_a_format_argument() {
    assert_eq!(text("angles"), "<> {{<>}}");
    assert_eq!(text("format ab"), "ab|\"ab\"|  ab");
    assert_eq!(text("turns a, b"), "a-b");
}

#[test]
fn an_action_is_a_function_with_labels_lifetimes_and_the_input() {
    assert_eq!(text("label ab"), "ab");
    assert_eq!(text("return early"), "left early");
    assert_eq!(text("return late"), "LATE");
    assert_eq!(text(" input "), " input ");
}

#[test]
fn generic_arguments_and_closures_own_their_commas() {
    let count = |input| action_code::CountParser::new().parse(input).unwrap();
    let inputs = ["turbofish", "qualified", "less 3", "less 6", "more 6"];
    assert_eq!(inputs.map(count), [1, 2, 6, 7, 1]);
    let operator = |input| action_code::OperatorParser::new().parse(input).unwrap();
    assert_eq!((operator("add")(3, 6), operator("or")(3, 6)), (9, 7));
}

#[test]
fn angles_fill_struct_literals_and_argument_lists() {
    let place = |input| action_code::PlaceParser::new().parse(input).unwrap();
    assert_eq!(place("1, 2"), Point::new(1, 2));
    assert_eq!(place("x 1"), Point::new(1, 0));
    assert_eq!(place("(1 : 2)"), Point::new(2, 1));
    assert_eq!(place("[1 2]"), Point::new(1, 2));
    assert_eq!(place("{1 2}"), Point::new(2, 4));
}

#[test]
fn tuple_patterns_nest_and_may_be_mutable() {
    assert_eq!(action_code::NestedParser::new().parse("1 + 2 ! 3"), Ok(321));
}
