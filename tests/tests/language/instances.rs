//! Each instance of a macro, and each copy of an action, is a thing of its own.

use std::any::TypeId;
use std::panic::Location;

use pretty_assertions::assert_eq;

crate::parsers!(identity, prec_arguments);

#[track_caller]
fn caller() -> u32 {
    Location::caller().line()
}

fn type_of<T: 'static>(_: T) -> TypeId {
    TypeId::of::<T>()
}

#[test]
fn equal_actions_have_their_own_statics_lines_and_closures() {
    assert_eq!(identity::CountsParser::new().parse("a b"), Ok((0, 0)));
    let lines = ["a", "b", "c", "d"].map(|it| identity::LineParser::new().parse(it).unwrap());
    assert!(lines.is_sorted_by(|a, b| a < b), "{lines:?}");
    let (first, second) = identity::ClosuresParser::new().parse("a b").unwrap();
    assert_ne!(first, second);
}

#[test]
fn an_instance_takes_the_precedence_of_its_argument() {
    let parse = |input| prec_arguments::ExprParser::new().parse(input).unwrap();
    assert_eq!(parse("a +. b *. c -. d"), "((a+(b*c))-d)");
    assert_eq!(parse("-a * b"), "((-a)*b)");
    assert_eq!(parse("~a * b + c"), "((~(a*b))+c)");
    assert_eq!(parse("!a * b - c"), "((!(a*b))-c)");
}
