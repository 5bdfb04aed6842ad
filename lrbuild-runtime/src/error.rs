//! How a parse fails. The types have the shape of lalrpop's, so that code written for it compiles.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::offset::Offset;

/// Why an input was rejected.
///
/// `L` is the type of locations, `T` that of tokens and `E` that of the grammar's own errors.
/// With the built-in lexer they are byte offsets, [`Token`](crate::lexer::Token) and by default
/// `&'static str`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ParseError<L, T, E> {
    /// The built-in lexer has no token that starts here.
    InvalidToken {
        /// Where the text starts.
        location: L,
    },
    /// The input ended too early.
    UnrecognizedEof {
        /// The end of the last token, or the start of the token that opened a lexer mode which
        /// is still open.
        location: L,
        /// The terminals that could have come next, as the grammar spells them.
        expected: Vec<String>,
    },
    /// A token stands where the grammar does not allow it.
    UnrecognizedToken {
        /// The token, between its start and its end.
        token: (L, T, L),
        /// The terminals that could have stood there, as the grammar spells them.
        expected: Vec<String>,
    },
    /// A token follows the end. Parsers report that as [`Self::UnrecognizedToken`]; this is for
    /// actions to return.
    ExtraToken {
        /// The token, between its start and its end.
        token: (L, T, L),
    },
    /// An action, a lexer hook or an external lexer failed.
    User {
        /// What it failed with.
        error: E,
    },
}

impl<L, T, E> ParseError<L, T, E> {
    /// The part of the input that is wrong: the token, or else an empty range at the location.
    /// An error of the grammar's own type has none.
    pub fn span(&self) -> Option<Range<L>>
    where
        L: Clone,
    {
        match self {
            Self::InvalidToken { location } | Self::UnrecognizedEof { location, .. } => {
                Some(location.clone()..location.clone())
            }
            Self::UnrecognizedToken { token, .. } | Self::ExtraToken { token } => {
                Some(token.0.clone()..token.2.clone())
            }
            Self::User { .. } => None,
        }
    }

    /// Whether the tokens ran out too early, so that more of them could make the input valid.
    ///
    /// An input that ends inside a token, such as an open string, is an `InvalidToken` like any
    /// other. [`Message::is_incomplete`](crate::Message::is_incomplete) detects that case too.
    pub fn is_incomplete(&self) -> bool {
        matches!(self, Self::UnrecognizedEof { .. })
    }

    /// Converts every location.
    pub fn map_location<M>(self, convert: impl FnMut(L) -> M) -> ParseError<M, T, E> {
        self.map(convert, |token| token, |error| error)
    }

    /// Converts the token, for instance to one that does not borrow the input.
    pub fn map_token<U>(self, convert: impl FnOnce(T) -> U) -> ParseError<L, U, E> {
        self.map(|location| location, convert, |error| error)
    }

    /// Converts the grammar's own error.
    pub fn map_error<F>(self, convert: impl FnOnce(E) -> F) -> ParseError<L, T, F> {
        self.map(|location| location, |token| token, convert)
    }

    /// Returns a copy without type parameters, so that the code for messages is compiled once.
    pub(crate) fn erased<'a>(
        &'a self,
        terminal: impl FnOnce(&'a T) -> &'a str,
    ) -> ParseError<Option<usize>, &'a str, &'a dyn fmt::Display>
    where
        L: Offset,
        E: fmt::Display,
    {
        let borrow = |(start, token, end): &'a (L, T, L)| (start, token, end);
        let borrowed = match self {
            Self::InvalidToken { location } => ParseError::InvalidToken { location },
            Self::UnrecognizedEof { location, expected } => ParseError::UnrecognizedEof {
                location,
                expected: expected.clone(),
            },
            Self::UnrecognizedToken { token, expected } => ParseError::UnrecognizedToken {
                token: borrow(token),
                expected: expected.clone(),
            },
            Self::ExtraToken { token } => ParseError::ExtraToken {
                token: borrow(token),
            },
            Self::User { error } => ParseError::User { error },
        };
        borrowed.map(L::offset, terminal, |error| error as _)
    }

    fn map<M, U, F>(
        self,
        mut map_location: impl FnMut(L) -> M,
        map_token: impl FnOnce(T) -> U,
        map_error: impl FnOnce(E) -> F,
    ) -> ParseError<M, U, F> {
        let map_triple =
            |(start, token, end)| (map_location(start), map_token(token), map_location(end));
        match self {
            Self::InvalidToken { location } => ParseError::InvalidToken {
                location: map_location(location),
            },
            Self::UnrecognizedEof { location, expected } => ParseError::UnrecognizedEof {
                location: map_location(location),
                expected,
            },
            Self::UnrecognizedToken { token, expected } => ParseError::UnrecognizedToken {
                token: { map_triple }(token),
                expected,
            },
            Self::ExtraToken { token } => ParseError::ExtraToken {
                token: { map_triple }(token),
            },
            Self::User { error } => ParseError::User {
                error: map_error(error),
            },
        }
    }
}

impl<L, T, E> From<E> for ParseError<L, T, E> {
    fn from(error: E) -> Self {
        Self::User { error }
    }
}

/// The wording is lalrpop's, since tests compare against it.
impl<L: fmt::Display, T: fmt::Display, E: fmt::Display> fmt::Display for ParseError<L, T, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidToken { location } => write!(out, "Invalid token at {location}"),
            Self::UnrecognizedEof { location, expected } => {
                write!(out, "Unrecognized EOF found at {location}")?;
                write_expected(out, expected)
            }
            Self::UnrecognizedToken { token, expected } => {
                let (start, token, end) = token;
                write!(out, "Unrecognized token `{token}` found at {start}:{end}")?;
                write_expected(out, expected)
            }
            Self::ExtraToken { token } => {
                let (start, token, end) = token;
                write!(out, "Extra token {token} found at {start}:{end}")
            }
            Self::User { error } => write!(out, "{error}"),
        }
    }
}

fn write_expected(out: &mut fmt::Formatter<'_>, expected: &[String]) -> fmt::Result {
    for (index, terminal) in expected.iter().enumerate() {
        let before = match index {
            0 => "\nExpected one of ",
            _ if index + 1 == expected.len() => " or ",
            _ => ", ",
        };
        write!(out, "{before}{terminal}")?;
    }
    Ok(())
}

impl<L, T, E> core::error::Error for ParseError<L, T, E>
where
    L: fmt::Debug + fmt::Display,
    T: fmt::Debug + fmt::Display,
    E: fmt::Debug + fmt::Display,
{
}

/// The value of the symbol `!`: an error that the parser got past.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ErrorRecovery<L, T, E> {
    /// What went wrong.
    pub error: ParseError<L, T, E>,
    /// The tokens that were thrown away to get past it.
    pub dropped_tokens: Vec<(L, T, L)>,
}

/// The only item of `expected` when forks keep too many readings of the input open.
pub(crate) const TOO_AMBIGUOUS: &str = "input with at most 256 readings";
