//! Compiled lexers of random token sets agree with the naive oracle.
//!
//! `parse` runs the generated code in front of the tables, and `tokens` the tables alone.

use lrbuild_runtime::ParseError;
use lrbuild_runtime::lexer::Tokens;
use pretty_assertions::assert_eq;

use crate::Error;
use crate::naive::{Kind, Naive, Piece};
use crate::random::Random;
use crate::token_set::TokenSet;

/// The start, index and end of each token.
type Parsed = Vec<(usize, usize, usize)>;

struct Compiled {
    parse: fn(&str) -> Result<Parsed, Error<'_>>,
    tokens: fn(&str) -> Tokens<'_, &'static str>,
}

macro_rules! token_sets {
    ($($name:ident)*) => {
        $(lrbuild_runtime::include_parser!($name, concat!("token_sets/", stringify!($name), ".rs"));)*

        /// In order of seed.
        const COMPILED: &[Compiled] = &[$(Compiled {
            parse: |input| $name::TokensParser::new().parse(input),
            tokens: |input| $name::TokensParser::new().tokens(input),
        }),*];
    };
}

include!(concat!(env!("OUT_DIR"), "/token_sets.rs"));

#[test]
fn generated_code_and_tables_agree_with_the_oracle() {
    let mut compared = 0;
    for (seed, compiled) in (0..).zip(COMPILED) {
        let (set, random) = (TokenSet::new(seed), &mut Random(!seed));
        let naive = Naive::new(&set);
        for round in 0..60 {
            let mut input = naive.input([4, 12, 30, 120][round % 4], random);
            // The oracle is slow, so after a while the tables stand in for it.
            if round < 7 {
                let mut both = [stream(&set, compiled, &input), naive.lex(&input)];
                // After an error, contextual tokens are read as repair reads them.
                let is_error = |it: &Piece| !matches!(it.1, Kind::Token(_) | Kind::Skipped);
                if set.entries.iter().any(|it| it.is_contextual)
                    && let Some(error) = both[1].iter().position(is_error)
                {
                    both.iter_mut().for_each(|it| it.truncate(error + 1));
                }
                assert_eq!(both[0], both[1], "{input:?}\n{}", set.grammar());
            }
            // A parse shows only its first error, so those are cut out one by one.
            for _ in 0..6 {
                let expected = outcome(stream(&set, compiled, &input));
                let parsed = (compiled.parse)(&input).map_err(place);
                let wanted = expected.clone().map_err(|(start, ..)| start);
                assert_eq!(parsed, wanted, "{input:?}\n{}", set.grammar());
                let Err((start, _, end)) = expected else {
                    compared += parsed.map_or(0, |tokens| tokens.len());
                    break;
                };
                let cut = input[start..end].to_owned();
                input = match cut.is_empty() {
                    true => input + ")",
                    false => input.replace(&cut, ""),
                };
            }
        }
    }
    assert!(compared > 200 * COMPILED.len(), "only {compared} tokens");
}

fn stream(set: &TokenSet, compiled: &Compiled, input: &str) -> Vec<Piece> {
    let mut taken = 0;
    let piece = |token: Result<lrbuild_runtime::lexer::Lexeme<'_>, _>| match token {
        Ok(lexeme) => {
            let index = lexeme.terminal.map(|it| it[1..].parse::<usize>().unwrap());
            let kind = match index {
                None => Kind::Skipped,
                Some(it) if set.entries[it].is_contextual && it % 2 != taken % 2 => {
                    Kind::Refused(it)
                }
                Some(it) => Kind::Token(it),
            };
            taken += usize::from(matches!(kind, Kind::Token(_)));
            (lexeme.span.start, kind, lexeme.span.end)
        }
        Err(ParseError::InvalidToken { location }) => {
            let character = input[location..].chars().next().unwrap();
            (location, Kind::Invalid, location + character.len_utf8())
        }
        Err(ParseError::UnrecognizedEof { location, .. }) => (location, Kind::Unclosed, location),
        Err(other) => panic!("{other:?}"),
    };
    (compiled.tokens)(input).with_skipped().map(piece).collect()
}

/// The tokens, or the first piece that a parser fails at.
fn outcome(pieces: Vec<Piece>) -> Result<Parsed, Piece> {
    let token = |piece| match piece {
        (start, Kind::Token(index), end) => Some(Ok((start, index, end))),
        (_, Kind::Skipped, _) => None,
        fault => Some(Err(fault)),
    };
    pieces.into_iter().filter_map(token).collect()
}

fn place(error: Error<'_>) -> usize {
    match error {
        ParseError::InvalidToken { location } | ParseError::UnrecognizedEof { location, .. } => {
            location
        }
        ParseError::UnrecognizedToken { token, .. } => token.0,
        other => panic!("{other:?}"),
    }
}
