//! Parsers fed by a lexer of the user's own.

use lrbuild_runtime::ParseError;
use pretty_assertions::assert_eq;

crate::parsers!(bare_tokens, borrowed_tokens, external, own_token);

/// Not `Clone`: a grammar without `!` only ever moves its tokens.
#[derive(Debug, PartialEq)]
pub enum Token<'source> {
    Word(&'source str),
    Range(u8, u8),
    Operator { sign: Sign, text: String },
    Semicolon,
    Foreign,
}

#[derive(Debug, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

/// Not `Copy`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Position(String);

#[derive(Debug, PartialEq)]
pub enum Fault {
    Backwards,
    Unreadable,
}

fn at(text: &str) -> Position {
    Position(text.to_owned())
}

fn located<const N: usize>(tokens: [Token<'_>; N]) -> Vec<(Position, Token<'_>, Position)> {
    let tokens = tokens.into_iter().enumerate();
    let locate = |(index, token)| (at(&format!("<{index}")), token, at(&format!("{index}>")));
    tokens.map(locate).collect()
}

fn operator(sign: Sign, text: &str) -> Token<'static> {
    let text = text.to_owned();
    Token::Operator { sign, text }
}

#[test]
fn a_tokens_value_is_its_payloads_or_else_itself() {
    let tokens = located([
        Token::Word("let"),
        Token::Word("x"),
        Token::Range(1, 2),
        operator(Sign::Minus, "-"),
        operator(Sign::Plus, "+"),
        Token::Semicolon,
    ]);
    let expected = ("x", (1, 2), "-".to_owned(), operator(Sign::Plus, "+"));
    assert_eq!(external::BindingParser::new().parse(tokens), Ok(expected));
}

#[test]
fn locations_need_only_be_clone() {
    let spanned = external::SpannedParser::new().parse(located([Token::Word("x")]));
    assert_eq!(spanned, Ok((at("<0"), "x", at("0>"))));
}

#[test]
fn errors_of_the_lexer_and_of_actions_are_user_errors() {
    let width = |token: Result<_, _>| {
        external::WidthParser::new().parse([token.map(|it| (at("a"), it, at("b")))])
    };
    assert_eq!(width(Ok(Token::Range(2, 5))), Ok(3));
    assert_eq!(width(Ok(Token::Range(5, 2))), Err(Fault::Backwards.into()));
    assert_eq!(width(Err(Fault::Unreadable)), Err(Fault::Unreadable.into()));
}

#[test]
fn syntax_errors_give_back_the_token_and_its_place() {
    let parse = |tokens| external::BindingParser::new().parse(tokens).unwrap_err();
    let expected = vec!["Word".to_owned()];
    assert_eq!(
        parse(located([Token::Word("let"), Token::Foreign])),
        ParseError::UnrecognizedToken {
            token: (at("<1"), Token::Foreign, at("1>")),
            expected: expected.clone(),
        }
    );
    let location = at("0>");
    let unfinished = ParseError::UnrecognizedEof { location, expected };
    assert_eq!(parse(located([Token::Word("let")])), unfinished);
}

#[test]
fn without_a_location_the_lexer_gives_bare_tokens() {
    let parser = bare_tokens::NestParser::new();
    assert_eq!(parser.parse("((7))".chars()), Ok((2, '7')));
    assert_eq!(parser.parse([Ok('('), Err("broken")]), Err("broken".into()));
    let expected = vec![r#""(""#.to_owned(), "Digit".to_owned()];
    let token = ((), ')', ());
    let error = ParseError::UnrecognizedToken { token, expected };
    assert_eq!(parser.parse("()".chars()), Err(error));
}

#[test]
fn tokens_may_be_references() {
    let tokens = [
        Token::Word("x"),
        operator(Sign::Minus, "-"),
        Token::Semicolon,
    ];
    let triples = tokens.iter().cycle().take(6).map(|token| (0, token, 0));
    let (mut out, mut count) = (String::new(), 0);
    let lines = borrowed_tokens::LinesParser::new().parse('#', &mut out, &mut count, triples);
    assert_eq!(
        (lines, out.as_str(), count),
        (Ok(vec!["-", "-"]), "#x#x", 2)
    );
}

#[test]
fn a_grammar_with_the_built_in_lexer_can_import_a_token_type_of_its_own() {
    assert_eq!(
        own_token::OwnParser::new().parse("-"),
        Ok(operator(Sign::Minus, "-"))
    );
}
