//! Dense ids and the containers indexed by them.
//!
//! Build scripts run unoptimised, where every iterator adaptor costs a function call. So the
//! accessors here are `#[inline(always)]`, which applies even without optimisation, and the loops
//! are plain `while` loops.

mod digraph;
mod id;
mod set;
mod sort;

pub(crate) use digraph::{Components, close_over};
pub(crate) use id::{Id, IdVec, define_id};
pub(crate) use set::IdSet;
pub(crate) use sort::StableSort;
