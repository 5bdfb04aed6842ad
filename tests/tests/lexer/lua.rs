//! The Lua grammar's trees and errors. `luac.rs` compares it with Lua itself.

#[path = "../../bench/grammars/lua_source.rs"]
pub mod lua_source;

use lrbuild_runtime::ParseError;
use lrbuild_tests::lua::ChunkParser;
use lrbuild_tests::lua_tree::{Expression, Statement};
use pretty_assertions::assert_eq;

lrbuild_runtime::include_parser!(subset, "bench/grammars/lua.rs");

fn expression(text: &str) -> String {
    let chunk = format!("return {text}");
    let block = ChunkParser::new().parse(&chunk).unwrap();
    show(&block.returned.unwrap()[0])
}

fn show(expression: &Expression<'_>) -> String {
    match expression {
        Expression::Binary(operator, operands) => {
            let [left, right] = operands.each_ref().map(show);
            format!("({left} {operator:?} {right})")
        }
        Expression::Unary(operator, operand) => format!("({operator:?} {})", show(operand)),
        Expression::Integer(value) => value.to_string(),
        Expression::Float(value) => format!("{value:?}"),
        Expression::String(bytes) => bytes.escape_ascii().to_string(),
        other => format!("{other:?}"),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (text, tree) in [
        ("-2^-3^4", "(Negate (2 Power (Negate (3 Power 4))))"),
        ("1 .. 2 .. 3+4", "(1 Concatenate (2 Concatenate (3 Add 4)))"),
        (
            "1|2~~3&4<<5",
            "(1 BitOr (2 BitXor ((Complement 3) BitAnd (4 ShiftLeft 5))))",
        ),
        (
            "1<2<3 or not 4 and 5",
            "(((1 Less 2) Less 3) Or ((Not 4) And 5))",
        ),
        ("#1//2-3", "(((Length 1) FloorDivide 2) Subtract 3)"),
    ] {
        assert_eq!(expression(text), tree);
    }
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [
        ("0xe+1", "(14 Add 1)"),
        ("0xffffffffffffffff", "-1"),
        ("9223372036854775808", "9.223372036854776e18"),
        ("0x.8p2", "2.0"),
        ("3.e-1", "0.3"),
        (r"'\65\x41\u{41}\0011\'\a'", r"AAA\x011\'\x07"),
        (
            r"'\u{e9}\u{20ac}\u{7fffffff}'",
            r"\xc3\xa9\xe2\x82\xac\xfd\xbf\xbf\xbf\xbf\xbf",
        ),
        ("'a\\z \n b\\\r\nc'", r"ab\nc"),
        ("[==[\r\n]]\r\n]=]]==]", r"]]\n]=]"),
        ("--[=[ ]] \n ]=] 1 --[= 2", "1"),
    ] {
        assert_eq!(expression(text), value, "{text}");
    }
}

#[test]
fn a_parenthesis_goes_on_with_the_line_before() {
    let statements = |text| ChunkParser::new().parse(text).unwrap().statements;
    assert!(matches!(
        statements("a = b\n(f)(x)")[..],
        [Statement::Assign(..)]
    ));
    assert!(matches!(statements("f()\n(g)()")[..], [Statement::Call(_)]));
    assert!(matches!(
        statements("a = 1\n(f)(x)")[..],
        [_, Statement::Call(_)]
    ));
    assert!(matches!(statements("#!/bin/lua\nn = #t f()")[..], [_, _]));
}

#[test]
fn hooks_and_actions_reject_bad_literals() {
    for (text, error) in [
        ("a = 1b = 2", "malformed number"),
        ("a = 1e+5x", "malformed number"),
        ("a = 1..2", "malformed number"),
        ("a = [=[ ]]", "unfinished long bracket"),
        ("--[[", "unfinished long bracket"),
        (r"a = '\256'", "invalid escape sequence"),
        (r"a = '\u{80000000}'", "invalid escape sequence"),
        ("local a <b>", "unknown attribute"),
    ] {
        let result = ChunkParser::new().parse(text);
        assert_eq!(result, Err(ParseError::User { error }), "{text}");
    }
}

#[test]
fn the_benchmark_grammar_builds_the_same_tree() {
    let text = lua_source::generate(100_000);
    let tree = ChunkParser::new().parse(&text).unwrap();
    assert!(tree.statements.len() > 10);
    assert!(subset::ChunkParser::new().parse(&text).unwrap() == tree);
}
