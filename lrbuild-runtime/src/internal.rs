//! What the generator of the same version uses, to run a grammar without compiling it.
//!
//! Nothing here is promised to anyone else.

pub use crate::engine::Engine;
pub use crate::scan::{Cursor, Fault, Found, Piece, Scanner};
pub use crate::tree::generated::RawKind;

/// The mistakes in an input.
pub fn mistakes<E>(
    repair: crate::repair::Repair<crate::repair::Text<'_, E>>,
) -> crate::repaired::Repaired<(), usize, E> {
    let (value, mistakes) = (None, repair.run_alone(|_, _, _| {}));
    crate::repaired::Repaired { value, mistakes }
}
