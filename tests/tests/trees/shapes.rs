//! Which nodes a grammar makes, for right and for broken input.

use pretty_assertions::assert_eq;

use crate::unmarked::tree::{Kind, TokenKind, nodes};
use crate::unmarked::{PostfixParser, SumParser, TieredParser, WordsParser};
use crate::{outline, shared};

fn sum(input: &str) -> String {
    outline(&SumParser::new().tree(input))
}

#[test]
fn a_rule_that_passes_a_node_through_makes_none() {
    assert_eq!(sum(" a "), "Name<a>");
    assert_eq!(
        sum("a+b*c+d"),
        "Sum<Sum<Name<a> + Tier<Name<b> * Name<c>>> + Name<d>>"
    );
    let tiered = TieredParser::new().tree("a+b*c");
    assert_eq!(
        outline(&tiered),
        "Tiered<Name<a> + Tiered<Name<b> * Name<c>>>"
    );
}

#[test]
fn lists_are_flat_however_they_are_written() {
    assert_eq!(sum("[a,b,]"), "List<[ Name<a> , Name<b> , ]>");
    assert_eq!(
        sum("{a;b;c}"),
        "Set<{ Members<Name<a> ; Name<b> ; Name<c>> }>"
    );
    assert_eq!(sum("{ }"), "Set<{ Members<> }>");
    let words = WordsParser::new().tree("a b c");
    assert_eq!(outline(&words), "Words<Name<a> Name<b> Name<c>>");
    let items = words.root().cast::<nodes::Words>().unwrap().items();
    assert_eq!(String::from_iter(items.rev().map(|it| it.text())), "cba");
}

#[test]
fn inlining_leaves_the_tree_as_it_is() {
    assert_eq!(sum("(a)"), "Group<( Name<a> )>");
    let tree = PostfixParser::new().tree("(a)! (b)! c");
    assert_eq!(
        outline(&tree),
        "Postfix<Group<( Name<a> )> ! Postfix<Group<( Name<b> )> ! Name<c>>>"
    );
}

#[test]
fn a_broken_input_has_the_shape_of_its_mended_text() {
    assert_eq!(sum("[a, b"), "List<[ Name<a> , Name<b> ?>");
    assert_eq!(sum("a +"), "Sum<Name<a> + Name<?>>");
    assert_eq!(
        sum("{a; b $ ; c}"),
        "Set<{ Members<Name<a> ; Name<b> Error<$> ; Name<c>> }>"
    );
    assert_eq!(sum("$ a + b ]"), "Sum<Error<$> Name<a> + Name<b> Error<]>>");
    assert_eq!(sum(""), "Name<?>");

    let (parser, input) = (SumParser::new(), "(a $");
    let tree = parser.tree(input);
    let error = tree.node_at(3);
    assert_eq!((error.kind(), error.is_error()), (Kind::Error, true));
    assert_eq!(tree.token_at(3).unwrap().kind(), TokenKind::Invalid);
    assert!(parser.parse(input).is_err());
    let repaired = parser.repair(input);
    assert_eq!(repaired.mended(input), "(a )");
    assert_eq!(repaired.value, Some(tree));
}

#[test]
fn a_grammar_with_actions_has_a_tree_too() {
    let (parser, input) = (shared::SumParser::new(), "1 + (2) # three");
    assert_eq!(parser.parse(10_u8, input), Ok(30));
    let tree = parser.tree(input);
    assert_eq!(
        outline(&tree),
        "Add<Number<1> + Parentheses<( Number<2> )>>"
    );
    let add: shared::tree::nodes::Add = tree.root().cast().unwrap();
    assert_eq!(add.right().text(), "(2)");

    // `!` serves `parse`, and the tree is repaired.
    assert_eq!(parser.parse(10_u8, "1 + ()"), Ok(10));
    assert_eq!(parser.tree("1 + ()").mistakes().len(), 1);
}
