//! The tokens of the built-in lexer.

mod stream;

use core::fmt;

pub use stream::{Lexeme, Tokens};

/// A token in a [`ParseError`](crate::ParseError): the number of its terminal, and its text.
///
/// The number changes when the grammar does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token<'input>(pub usize, pub &'input str);

impl fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.fmt(out)
    }
}
