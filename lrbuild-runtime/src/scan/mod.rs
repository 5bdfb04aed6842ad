//! The built-in lexer: text in, tokens out.
//!
//! The [`Scanner`] runs the whole DFA from tables, and holds the only token loop. Everything that
//! it must remember between tokens is in a [`Cursor`], so a caller can backtrack, or try several
//! readings, by keeping copies. The generated scanner runs first: it finds the common tokens with
//! the helpers in [`runs`], and hands over to the table scanner at anything else.

mod broken;
mod dead_ends;
mod keywords;
mod layout;
mod lines;
mod matcher;
mod modes;
pub mod runs;
mod scanner;
mod spelling;
mod token;
mod trivia;

pub use keywords::Keywords;
pub use lines::{Change, Level, Lines, Phase, Width};
pub use modes::{Modes, SwitchLog};
pub use scanner::{Accepts, Cursor, Fault, Found, Hook, Piece, Scanner, no_hook};
pub use spelling::Spellings;
pub use token::{Opener, Token};
pub use trivia::{Trivia, TriviaLog};
