//! Runs the guests.

use host::shadows::{Option as Own, Token, Vec as OwnVec};
use host::{Piece, attributes, bare, built_in, external, globs};
use host::{imports, large, lexer_token, names, no_actions};

fn shared<T: Send + Sync + Copy + Default + 'static>(parser: T) -> T {
    parser
}

fn main() {
    static SUM: built_in::SumParser = built_in::SumParser::new();
    assert_eq!(shared(SUM).parse("1 + |ab| /* /* */ */ + (+)"), Ok(5));
    assert_eq!(SUM.tokens("1 + 2").count(), 3);
    assert_eq!(no_actions::ListParser::new().parse("(())"), Ok(()));
    assert_eq!(attributes::OldParser::new().parse("x"), Ok(1));
    assert_eq!(large::NumberParser::new().parse("k200 k1 α"), Ok(201));
    assert_eq!(names::typeParser::new().parse("fn self ö"), Ok(3));
    assert_eq!(names::GrößeParser::new().parse("ö"), Ok(1));

    let value = (vec![Own::Some, Own::Err], Some(OwnVec), Token);
    assert_eq!(imports::AllParser::new().parse("sev"), Ok(value.clone()));
    assert_eq!(globs::AllParser::new().parse("sev"), Ok(value));
    assert!(lexer_token::FaultParser::new().parse("x x").is_ok());

    let pieces = [Piece::Word("a"), Piece::Comma, Piece::Range(1, 4)];
    assert_eq!(bare::CountParser::new().parse(pieces).ok(), Some(3));
    let (parser, mut seen) = (shared(external::ListParser::new()), Vec::new());
    let located = pieces.iter().map(|&it| (0, it, 0));
    let list = parser.parse::<usize, _, _, _>(&mut seen, &str::len, located);
    assert_eq!((list.ok(), seen), (Some(vec![1, 3]), vec!["a"]));
}
