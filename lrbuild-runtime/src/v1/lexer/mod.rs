//! The built-in lexer, in two layers.
//!
//! The [`Scanner`] runs the whole DFA from tables, and knows every feature. In front of it,
//! generated code finds the common tokens, and hands over whenever it meets anything else.

mod broken;
mod dead_ends;
mod matcher;
mod runs;
mod scanner;
mod source;
mod table;

pub use runs::{Singles, byte, singles, skip_in, skip_until};
pub use scanner::{Found, Hook, Scanner, no_hook};
pub use source::{HAND_OVER, Lexer, Scanned, Slow};
pub use table::{LexerTable, Mode, Pattern, Switch};
