//! The tokens of the built-in lexer.

pub use crate::scan::{Opener, Token};
pub use crate::stream::{Lexeme, Tokens};
