//! What the generator of the same version uses, to run a grammar without compiling it.
//!
//! Nothing here is promised to anyone else.

pub use crate::engine::Engine;
pub use crate::scan::{Cursor, Fault, Found, Piece, Scanner};
pub use crate::tree::generated::RawKind;
