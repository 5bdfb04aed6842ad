use lrbuild_runtime::ParseError;

use crate::Piece::{self, Number, Plus, Semicolon};

#[test]
fn text_is_parsed() {
    let input = "1 + 2 * 3, |ab|, (été) twice /* a /* b */ */ + twice, 1 < 2";
    let values = text::ListParser::new().parse(10, input);
    assert_eq!(values, Ok(vec![610, 1115, 11, 1]));
}

#[test]
fn errors_are_explained() {
    let parser = text::ExprParser::new();
    let explain = |input| parser.explain(&parser.parse(1, input).unwrap_err(), input);
    assert_eq!(explain("1 + )").text(), "expected an expression, found `)`");
    assert_eq!(explain("1 < 2 < 3").span(), Some(6..7));
    assert_eq!(explain("1 + |a").text(), "no closing bar");
    assert_eq!(explain("99999999999999999999").text(), "too large");
    assert!(explain("1 /* /* */").is_incomplete());
}

#[test]
fn text_is_repaired() {
    let repaired = text::ExprParser::new().repair(1, "2 * (3 + 4");
    assert_eq!((repaired.value, repaired.mistakes.len()), (Some(14), 1));
}

#[test]
fn text_is_split_into_tokens() {
    let tokens = text::ExprParser::new().tokens("(twice) twice");
    let names: Vec<_> = tokens.map(|it| it.unwrap().terminal.unwrap()).collect();
    assert_eq!(names, [r#""(""#, "WORD", r#"")""#, r#""twice""#]);
}

fn located(pieces: &[Piece]) -> impl Iterator<Item = (usize, Piece, usize)> {
    let pieces = pieces.iter().cloned().enumerate();
    pieces.map(|(at, piece)| (at, piece, at + 1))
}

#[test]
fn an_external_lexer_is_read_recovered_from_and_repaired() {
    let pieces = [
        Number(1),
        Number(2),
        Semicolon,
        Number(3),
        Plus,
        Number(4),
        Semicolon,
    ];
    let (parser, mut dropped) = (external::SumsParser::new(), Vec::new());
    assert_eq!(parser.parse(&mut dropped, located(&pieces)), Ok(vec![0, 7]));
    assert_eq!(
        parser.repair(&mut dropped, located(&pieces)).value,
        Some(vec![3, 7])
    );
    assert_eq!(dropped, [1]);
}

#[test]
fn a_packed_table_is_read() {
    let parser = packed::CountParser::new();
    assert_eq!(parser.parse("a0 a0 a0 i9 i9 i9 e5 e5 e5"), Ok(3));
    let (location, expected) = (5, vec![r#""c3""#.to_owned()]);
    assert_eq!(
        parser.parse("c3 c3"),
        Err(ParseError::UnrecognizedEof { location, expected })
    );
}
