//! The LR parser: its tables, the loop that runs them, and what it reads from.

mod arms;
mod driver;
mod external;
mod recovery;
mod source;
mod stack;
mod table;
mod values;
mod verdicts;

pub use crate::__v1_match_reduction as match_reduction;
pub use driver::{Failure, Semantics, parse};
pub use external::{Bare, External, Located};
pub use source::{ErrorOf, Source};
pub use stack::{Fork, Stack};
pub use table::{Action, END, Layout, Move, Shape, State, Table, Terminal};
pub use values::{Spans, Values, pushed};
pub(crate) use verdicts::Verdicts;
