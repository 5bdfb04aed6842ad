//! The two precedence methods: their relations, and the shift-reduce parser that runs on them.

mod parser;
mod relations;
#[cfg(test)]
mod tests;

pub(crate) use parser::{Failure, Fault, Parser, Step};
pub(crate) use relations::{MAX_SYMBOLS, Method, Refusal, Relations, misfit};
