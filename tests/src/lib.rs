//! What the end-to-end tests share.
//!
//! The build script generates each grammar below `grammars`: `grammars/a/b.lr` is
//! `include_parser!(b, "a/b.rs")` in any test.

pub mod fences;
pub mod json_value;
mod project;

pub use project::{Outcome, Project, repository};

lrbuild_runtime::include_parser!(pub json);

include!(concat!(env!("OUT_DIR"), "/manual.rs"));
