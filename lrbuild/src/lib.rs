//! An LR parser generator for build scripts.

mod algorithm;
mod automaton;
mod collections;
mod diagnostic;
mod grammar;
mod program;
#[cfg(feature = "cli")]
mod yacc;

pub use algorithm::Algorithm;
