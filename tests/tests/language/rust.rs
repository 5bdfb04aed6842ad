//! Valid Rust is taken as it is: any expression as an action, any generics, and any imports.

use lrbuild_runtime::lexer::{Opener, Token};
use pretty_assertions::assert_eq;

crate::parsers!(const_generics, const_external, implied_bounds);
crate::parsers!(glob_token, glob_without_token, glob_and_dropped);
lrbuild_runtime::include_parser!(
    #[allow(warnings, clippy::all, reason = "the actions are odd on purpose")]
    expressions,
    "language/expressions.rs"
);

pub trait Keyed {
    type Key<A, B>;
}

impl<K, V> Keyed for std::collections::BTreeMap<K, V> {
    type Key<A, B> = K;
}

#[derive(Debug, PartialEq)]
pub struct N {}
#[derive(Clone, Copy)]
pub struct Pool<'a, T>(&'a [T]);
pub struct Scope<'outer, 'a, T>(&'outer (), &'a T);

pub mod ast {
    #[derive(Debug, PartialEq)]
    pub struct Token<'a>(pub &'a str);

    /// A `*` must not hide the generated parser either.
    pub struct WordParser;

    pub fn make(text: &str) -> Token<'_> {
        let WordParser = WordParser;
        Token(text)
    }
}

fn nothing_more(_: Opener<'_>) -> Result<usize, &'static str> {
    Ok(0)
}

#[test]
fn an_action_ends_where_its_expression_does() {
    let parser = expressions::TestParser::new();
    for letter in 'a'..='w' {
        let digit = if matches!(letter, 'u' | 'v') { "1" } else { "" };
        assert_eq!(
            parser.parse(&format!("{letter} {digit}")),
            Ok(true),
            "{letter}"
        );
    }
    assert_eq!(parser.parse("no"), Ok(false));
    for input in ["a", "b", "c", "d"] {
        let closure = expressions::शब्दParser::new().parse(input).unwrap();
        assert_eq!(closure(1, Ok(2)), Ok(3));
    }
}

#[test]
fn constants_are_generic_parameters_of_every_method() {
    let filled = const_generics::FilledParser::new();
    assert_eq!(filled.parse::<_, _, true>(&['a'; 3], "fill"), Ok(['a'; 3]));

    let parser = const_generics::SizedParser::new();
    let value = (vec![[0; 2]], false, N {});
    assert_eq!(
        parser.repair::<2, _, false>(&[(); 2], "0!").value,
        Some(value)
    );
    assert_eq!(parser.tokens::<2, (), false>("0 0").count(), 2);
    let error = filled.parse::<0, u8, true>(&[], "0").unwrap_err();
    assert_eq!(
        filled.explain::<0, u8, true>(&error, "0").span(),
        Some(0..1)
    );

    let bytes = const_external::BytesParser::new();
    assert_eq!(bytes.parse([[0_u8; 4]; 3]), Ok(12));
}

#[test]
fn bounds_that_parameters_imply_hold_everywhere() {
    let (items, pool, word) = ([1_u8, 2], ['a'], "word");
    let (scope, show) = (&mut Scope(&(), &7_i32), &|it: &i32| it.to_string());
    assert_eq!(scope.0, &());
    macro_rules! parse {
        ($parser:ident, $input:literal) => {
            implied_bounds::$parser::new().parse(&items, Pool(&pool), scope, &&word, show, $input)
        };
    }
    assert_eq!(parse!(FirstParser, "first"), Ok(&1));
    assert_eq!(parse!(PooledParser, "pooled"), Ok(&'a'));
    assert_eq!(parse!(ShownParser, "shown").unwrap(), "7");
    assert_eq!(parse!(NestedParser, "nested"), Ok(&"word"));
    assert_eq!(format!("{:?}", parse!(BoxedParser, "boxed").unwrap()), "0");

    type Show = fn(&i32) -> String;
    let (parser, error) = (
        implied_bounds::FirstParser::new(),
        parse!(FirstParser, "shown").unwrap_err(),
    );
    assert_eq!(
        parser.tokens::<u8, char, i32, Show>("first shown").count(),
        2
    );
    assert_eq!(
        parser
            .explain::<u8, char, i32, Show>(&error, "shown")
            .span(),
        Some(0..5)
    );
}

#[test]
fn token_means_what_a_glob_brings_in_or_else_the_lexers() {
    assert_eq!(
        glob_token::WordParser::new().parse("a"),
        Ok(ast::Token("a"))
    );
    assert_eq!(
        glob_token::SpannedParser::new().parse(" 1"),
        Ok((1, ast::Token("1"), 2))
    );
    let _: glob_token::Token<'_> = Token(0, "the module still exports the lexer's");

    let parsed = glob_without_token::WordParser::new().parse("a");
    assert_eq!(parsed, Ok([Token(7, "a")].into()));
    let dropped = glob_and_dropped::DroppedParser::new().parse("y").unwrap();
    assert!(matches!(dropped[..], [Token(_, "y")]));
}
