use lrbuild_runtime::ParseError;

use crate::Piece::{self, Number, Plus, Semicolon};
use crate::{Atom, Unclosed};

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
    assert_eq!(explain("1 + )").span(), Some(4..5));
    assert!(explain("1 + )").text().contains("an expression"));
    assert_eq!(explain("1 < 2 < 3").span(), Some(6..7));
    assert!(explain("1 + |a").text().contains("no closing bar"));
    assert!(explain("99999999999999999999").text().contains("too large"));
    assert!(explain("1 /* /* */").is_incomplete());
}

#[test]
fn text_is_repaired() {
    let repaired = text::ExprParser::new().repair(1, "(2 * 3 + 4");
    assert_eq!((repaired.value, repaired.mistakes.len()), (Some(10), 1));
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
    assert_eq!(dropped, [1]);
    let repaired = parser.repair(&mut dropped, located(&pieces));
    assert_eq!(repaired.value.unwrap().last(), Some(&7));
    assert_eq!(repaired.mistakes[0].error.span(), Some(1..2));

    let error = "unreadable".to_owned();
    let failing = [Ok((0, Number(1), 1)), Err(error.clone())];
    assert_eq!(
        parser.parse(&mut dropped, failing),
        Err(ParseError::User { error })
    );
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

#[test]
fn reductions_are_spread_over_functions() {
    let (parser, mut log) = (large::LinesParser::new(), Vec::new());
    for value in 1..256 {
        let input = format!("set {value:02x};");
        assert_eq!(parser.parse(&mut log, &input), Ok(vec![value]));
    }
    log.clear();
    let values = parser.parse(&mut log, "skip +?; set 1; set f 0 ; skip ~~;");
    assert_eq!(values, Ok(vec![0, usize::MAX, 240, 0]));
    assert_eq!(log, ["16..23"]);
    assert_eq!(
        parser.parse(&mut log, "set 00;"),
        Err(ParseError::User { error: "zero" })
    );

    let repaired = parser.repair(&mut log, "set 12; skip +-; set 34");
    assert_eq!(
        (repaired.value, repaired.mistakes.len()),
        (Some(vec![18, 0, 52]), 1)
    );
}

#[test]
fn cells_of_16_bits_are_read_and_recovered_with() {
    let parser = keywords::WordsParser::new();
    for word in ('a'..='z').flat_map(|letter| (0..10).map(move |digit| format!("{letter}{digit}")))
    {
        let input = format!("{word} {word}; {word} . a0; {word} {word}.;");
        assert_eq!(
            parser.parse(&input),
            Ok(vec![Some(&*word), None, Some(&*word)])
        );
    }
    let repaired = parser.repair("z9 z9");
    assert_eq!(
        (repaired.value, repaired.mistakes.len()),
        (Some(vec![Some("z9")]), 1)
    );
}

#[test]
fn cells_of_32_bits_are_read() {
    let parser = wide::LengthParser::new();
    assert_eq!(parser.parse(&"x".repeat(1030)), Ok(1030));
    assert_eq!(parser.parse(" Q "), Ok(1));
    assert_eq!(
        parser.parse(&"x".repeat(1029)),
        Err(ParseError::InvalidToken { location: 0 })
    );
}

#[test]
fn a_parser_without_values_runs() {
    let parser = empty::NestParser::new();
    assert_eq!(parser.parse("((\0.))"), Ok(()));
    assert_eq!(
        parser.parse("( .)"),
        Err(ParseError::InvalidToken { location: 1 })
    );
    assert_eq!(parser.repair("((.)").value, Some(()));
    let error = parser.parse("(.))").unwrap_err();
    assert_eq!(parser.explain(&error, "(.))").span(), Some(3..4));
}

#[test]
fn bare_tokens_are_borrowed_under_generics() {
    let range = Atom::Range { low: 1, high: 9 };
    let atoms = [Atom::Open, Atom::Byte(7), range, Atom::Close];
    let (parser, mut out) = (bare::GroupParser::new(), Vec::new());
    let double = |byte| u32::from(byte) * 2;
    assert_eq!(
        parser.parse(&mut out, &double, &atoms),
        Ok((14, Some((&1, &9))))
    );
    assert_eq!(
        parser.parse::<u32, _, _, _>(&mut out, &double, [0, 1, 3].map(|it| Ok(&atoms[it]))),
        Ok((14, None))
    );
    assert_eq!(out, [14, 14]);

    let repaired = parser.repair(&mut out, &double, &atoms[..2]);
    assert_eq!(
        (repaired.value, repaired.mistakes.len()),
        (Some((14, None)), 1)
    );
    let zero = [Atom::Open, Atom::Byte(0), Atom::Close];
    assert_eq!(
        parser.parse(&mut out, &double, &zero),
        Err(ParseError::User { error: "zero" })
    );

    let error = parser
        .parse(&mut out, &double, [&Atom::Open, &Atom::Unknown])
        .unwrap_err();
    assert_eq!(parser.explain(&error, "").span(), None);
    let (token, expected) = (((), &Atom::Unknown, ()), vec!["BYTE".to_owned()]);
    assert_eq!(error, ParseError::UnrecognizedToken { token, expected });

    assert_eq!(
        bare::OpenerParser::new().parse(&mut out, &double, &atoms[..1]),
        Ok(&Atom::Open)
    );
    assert_eq!(
        bare::NothingParser::new().parse(&mut out, &double, [&Atom::Open, &Atom::Close]),
        Ok(())
    );
}

#[test]
fn tokens_switch_modes() {
    let parser = modes::StatementsParser::new();
    let input =
        r#"SAY "a {"b {γ}"} c"; # d # use as As as; say 1232323; say 12324; at ...; at ..;"#;
    let values = parser.parse(input).unwrap();
    assert_eq!(values, ["a b Γ c", "as=as", "7", "5", "69three", "77two"]);

    let lexemes = parser.tokens(input).with_skipped();
    assert_eq!(
        lexemes.map(|it| it.unwrap().text).collect::<String>(),
        input
    );
    assert_eq!(
        parser.parse("say # a"),
        Err(ParseError::User { error: Unclosed(4) })
    );
}

#[test]
fn text_is_recovered_from() {
    let parser = modes::StatementsParser::new();
    assert_eq!(parser.parse("say a b c; say d;").unwrap(), ["!0..9 2", "D"]);
    assert_eq!(parser.parse("say a ? ; say d;").unwrap()[1], "D");
    assert!(parser.repair(r#"say "a {b"#).is_incomplete());
}

#[test]
fn generated_names_have_their_types() {
    use lrbuild_runtime::lexer::{Token, Tokens};
    use lrbuild_runtime::{Message, Repaired};

    fn is_plain_data<T: Copy + std::fmt::Debug + Default + Send + Sync + 'static>(it: T) -> bool {
        size_of_val(&it) == 0
    }
    const PARSER: text::ExprParser = text::ExprParser::new();
    assert!(is_plain_data(PARSER));

    let parsed: Result<i64, ParseError<usize, Token<'_>, &'static str>> = PARSER.parse(1, ")");
    let error = parsed.unwrap_err();
    assert!(matches!(
        error,
        ParseError::UnrecognizedToken {
            token: (0, text::Token(_, ")"), 1),
            ..
        }
    ));
    let message: Message = PARSER.explain(&error.map_token(|it| it.1.to_owned()), ")");
    assert_eq!(message.span(), Some(0..1));
    let repaired: Repaired<i64, usize, &'static str> = PARSER.repair(3, "2");
    assert_eq!((repaired.value, repaired.mistakes), (Some(6), vec![]));
    let tokens: Tokens<'_, &'static str> = PARSER.tokens("1 + 2");
    assert_eq!(tokens.count(), 3);
}
