//! All that generated code in format 2 uses. It is not for people to call.

pub use crate::v1::*;
