//! The hot path: the table-driven LR loop with values and actions, and its sources of tokens.
//!
//! The driver itself only shifts and reduces. It asks the [`Engine`](crate::engine::Engine) about
//! everything else: expected tokens, contextual tokens, forks and recovery with `!`.

mod arms;
mod built_in;
mod direct;
mod external;
mod fast_path;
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
pub use fast_path::{Classified, Fast};
pub use run::{Failure, Semantics, parse};
pub use slow::Slow;
pub use source::{ErrorOf, Source};
pub use stack::Stack;
pub use values::{Spans, Values, pushed};
