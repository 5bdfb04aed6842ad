//! The crate `lrbuild-runtime`.

use std::fmt::Debug;
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Range;

use lrbuild_runtime::lexer::{Lexeme, Opener, Token, Tokens};
use lrbuild_runtime::{
    Edit, ErrorRecovery, LineIndex, Message, Mistake, Offset, ParseError, Position, Repaired,
    include_parser,
};

include_parser!(
    /// With attributes, a visibility and a path.
    #[cfg(test)]
    pub(crate) text,
    "frozen/format1/text.rs",
);
include_parser!(frozen_name);

type Plain = ParseError<usize, char, &'static str>;

/// Compiles only if the type has these traits, and checks that they agree.
fn assert_value<T: Clone + Debug + Eq + Send + Sync>(value: &T) {
    assert_eq!(&value.clone(), value);
}

fn assert_key<T: Clone + Debug + Ord + Hash + Send + Sync>(value: &T) {
    assert!(value.clone().cmp(value).is_eq());
}

/// The `match` has no wildcard, as users' have none.
fn variant(error: &Plain) -> usize {
    match error {
        ParseError::InvalidToken { location: _ } => 0,
        ParseError::UnrecognizedEof {
            location: _,
            expected: _,
        } => 1,
        ParseError::UnrecognizedToken {
            token: (_, _, _),
            expected: _,
        } => 2,
        ParseError::ExtraToken { token: (_, _, _) } => 3,
        ParseError::User { error: _ } => 4,
    }
}

fn errors() -> [Plain; 5] {
    let expected = || vec!["A".to_owned(), "B".to_owned(), "C".to_owned()];
    [
        ParseError::InvalidToken { location: 1 },
        ParseError::UnrecognizedEof {
            location: 2,
            expected: expected(),
        },
        ParseError::UnrecognizedToken {
            token: (0, 'x', 1),
            expected: expected(),
        },
        ParseError::ExtraToken { token: (1, 'y', 2) },
        ParseError::from("own"),
    ]
}

#[test]
fn a_parse_error_is_built_matched_and_mapped() {
    assert_eq!(errors().map(|it| variant(&it)), [0, 1, 2, 3, 4]);
    assert_eq!(
        errors().map(|it| it.span()),
        [Some(1..1), Some(2..2), Some(0..1), Some(1..2), None]
    );
    assert_eq!(
        errors().map(|it| it.is_incomplete()),
        [false, true, false, false, false]
    );

    let [.., extra, own] = errors();
    assert_eq!(extra.explain("xy").span(), Some(1..2));
    let mapped = extra.map_location(|it| it as u32 * 10).map_token(u32::from);
    assert_eq!(
        mapped,
        ParseError::ExtraToken {
            token: (10, 121, 20)
        }
    );
    assert_eq!(
        own.clone().map_error(str::len),
        ParseError::User { error: 3 }
    );

    assert_key(&own);
    assert_key(&ErrorRecovery {
        error: own,
        dropped_tokens: vec![(0, 'x', 1)],
    });
}

/// This wording is lalrpop's, which migrated crates' tests compare with.
#[test]
fn a_parse_error_displays_as_in_lalrpop() {
    let shown = errors().map(|it| Box::<dyn std::error::Error>::from(it).to_string());
    assert_eq!(
        shown,
        [
            "Invalid token at 1",
            "Unrecognized EOF found at 2\nExpected one of A, B or C",
            "Unrecognized token `x` found at 0:1\nExpected one of A, B or C",
            "Extra token y found at 1:2",
            "own",
        ]
    );
}

#[test]
fn offsets_become_positions_and_messages() {
    let lines: LineIndex<'_> = LineIndex::new("one\néé two\n").clone();
    assert!(format!("{lines:?}").contains("LineIndex"));
    let position = Position { line: 2, column: 4 };
    assert_eq!(
        (lines.position(9), position.to_string()),
        (position, "2:4".to_owned())
    );
    assert_eq!((lines.line(2), lines.line(9)), (Some("éé two"), None));
    assert_key(&position);

    let message: Message = lines.message(9..12, format_args!("own")).in_file("a.txt");
    assert_eq!((message.text(), message.span()), ("own", Some(9..12)));
    assert_eq!(
        (message.position(), message.is_incomplete()),
        (Some(position), false)
    );
    assert_value(&message);
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(message);
    assert!(boxed.to_string().contains("a.txt:2:4"));
}

#[test]
fn a_location_of_the_users_is_an_offset() {
    struct Place(u8);
    impl Offset for Place {
        fn offset(&self) -> Option<usize> {
            Some(self.0.into())
        }
    }
    assert_eq!(
        [3_usize.offset(), 4_u32.offset(), ().offset()],
        [Some(3), Some(4), None]
    );
    let error = ParseError::<_, (), &str>::ExtraToken {
        token: (Place(1), (), Place(2)),
    };
    assert_eq!(error.explain("abc").span(), Some(1..2));
}

#[test]
fn a_repair_lists_its_mistakes_and_edits() {
    let (mut inserts, mut deletes) = (0, 0);
    for input in ["", "1 + 2 ? ? ?"] {
        let repaired: Repaired<i64, usize, &str> = text::ExprParser::new().repair(1, input);
        assert_value(&repaired);
        assert_eq!(repaired.is_incomplete(), input.is_empty());
        let messages: Vec<Message> = repaired.messages(input).collect();
        let Repaired {
            value, mistakes, ..
        } = repaired.map(|it| it.to_string());
        assert!(value.is_some() && !mistakes.is_empty() && messages.len() == mistakes.len());

        for Mistake { error, edits, .. } in mistakes {
            let error: ParseError<usize, &'static str, &str> = error;
            assert!(error.span().is_some());
            for edit in edits {
                assert_value(&edit);
                let span: Range<usize> = edit.span();
                match edit {
                    Edit::Insert { at, terminal, text } => {
                        let names: [&'static str; 2] = [terminal, text];
                        assert!(span == (at..at) && !names.contains(&""));
                        inserts += 1;
                    }
                    Edit::Delete { span: deleted } => {
                        assert_eq!(deleted, span);
                        deletes += 1;
                    }
                    _ => {}
                }
            }
        }
    }
    assert!(inserts > 0 && deletes > 0);
    let edits = [
        Edit::Insert {
            at: 1,
            terminal: "A",
            text: "a",
        },
        Edit::Delete { span: 2..3 },
    ];
    assert_eq!(edits.map(|it| it.span()), [1..1, 2..3]);
}

#[test]
fn the_lexer_yields_lexemes() {
    fn fused<I: FusedIterator + Debug + Send + Sync>(iterator: I) -> Vec<I::Item> {
        iterator.collect()
    }
    let tokens: Tokens<'_, &str> = text::ExprParser::new().tokens("12 ?");
    let items: Vec<Result<Lexeme<'_>, ParseError<usize, Token<'_>, &str>>> =
        fused(tokens.with_skipped());
    assert_value(&items);
    let parts = items.into_iter().map(|it| {
        it.map(
            |Lexeme {
                 terminal,
                 text,
                 span,
                 ..
             }| (terminal, text, span),
        )
    });
    assert_eq!(
        parts.collect::<Vec<_>>(),
        [
            Ok((Some("NUMBER"), "12", 0..2)),
            Ok((None, " ", 2..3)),
            Err(ParseError::InvalidToken { location: 3 }),
        ]
    );

    let token = Token(7_usize, "text");
    assert_eq!(token.to_string(), "text");
    assert_key(&token);
}

#[test]
fn a_parser_is_included_by_its_name() {
    assert_eq!(frozen_name::NestParser::new().parse("(.)"), Ok(()));
}

#[test]
fn an_opener_is_made_for_a_hook() {
    let opener = Opener::new("a |b|", 2..3);
    let Opener {
        text, rest, start, ..
    } = opener;
    assert_eq!((text, rest, start), ("|", "b|", 2));
    assert_eq!(crate::to_bar(opener), Ok(2));
    assert!(format!("{opener:?}").contains("b|"));
}
