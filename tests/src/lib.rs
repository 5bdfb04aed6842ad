//! What the end-to-end tests share.
//!
//! The build script generates each grammar below `grammars`: `grammars/a/b.lr` is
//! `include_parser!(b, "a/b.rs")` in any test.

pub mod fences;
pub mod json_value;
pub mod lua_files;
mod lua_hooks;
pub mod lua_tree;
pub mod mistakes;
mod project;
pub mod random;

pub use project::{Outcome, Project, repository};

lrbuild_runtime::include_parser!(pub go);
lrbuild_runtime::include_parser!(pub json);
lrbuild_runtime::include_parser!(pub lua);
lrbuild_runtime::include_parser!(pub lua_syntax, "trees/lua.rs");
lrbuild_runtime::include_parser!(pub python);

include!(concat!(env!("OUT_DIR"), "/manual.rs"));
