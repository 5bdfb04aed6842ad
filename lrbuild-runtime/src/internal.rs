//! The items with which the generator runs a grammar without compiling it.
//!
//! They are only for the generator of the same version, and may change in any release.

pub use crate::engine::Engine;
pub use crate::scan::{Cursor, Fault, Found, Piece, Scanner};
pub use crate::tree::generated::RawKind;

/// Runs repair without actions, and returns the mistakes in the input.
pub fn mistakes<E>(
    repair: crate::repair::Repair<crate::repair::Text<'_, E>>,
) -> crate::repaired::Repaired<(), usize, E> {
    let (value, mistakes) = (None, repair.run_without_driver(|_, _, _| {}));
    crate::repaired::Repaired { value, mistakes }
}
