//! An LR parser generator for build scripts.

mod algorithm;
mod automaton;
mod collections;
mod conflict;
mod diagnostic;
mod grammar;
#[cfg(any(test, feature = "cli"))]
mod interpret;
mod lower;
mod program;
mod syntax;
#[cfg(test)]
mod testing;
#[cfg(feature = "cli")]
mod yacc;

pub use algorithm::Algorithm;
