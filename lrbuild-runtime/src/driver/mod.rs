//! The hot path: the LR loop with values and actions, and what it reads tokens from.
//!
//! This is the only parser beside the [`Engine`](crate::engine::Engine), which it consults for all
//! but shifts and reductions: expected tokens, contextual tokens and recovery with `!`.

mod arms;
mod built_in;
mod external;
mod recovery;
mod run;
mod source;
mod stack;
mod values;

pub use built_in::{HAND_OVER, Lexer, SKIPPED, Scanned, Slow};
pub use external::{Bare, External, Located};
pub use run::{Failure, Semantics, parse};
pub use source::{ErrorOf, Source};
pub use stack::Stack;
pub use values::{Spans, Values, pushed};
