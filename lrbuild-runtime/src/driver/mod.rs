//! The hot path: the LR loop with values and actions, and what it reads tokens from.
//!
//! This is the only parser beside the [`Engine`](crate::engine::Engine), which it consults for all
//! but shifts and reductions: expected tokens, contextual tokens, forks and recovery with `!`.

mod arms;
mod built_in;
mod direct;
mod external;
mod features;
mod forks;
mod recovery;
mod run;
mod slow;
mod source;
mod stack;
mod values;

pub use built_in::{HAND_OVER, Lexer, SKIPPED, Scanned};
pub(crate) use direct::SLOTS;
pub use direct::{Direct, Marks, Places, Set};
pub use external::{Bare, External, Located};
pub use features::{Classified, Fast};
pub use run::{Failure, Semantics, parse};
pub use slow::Slow;
pub use source::{ErrorOf, Source};
pub use stack::Stack;
pub use values::{Spans, Values, pushed};
