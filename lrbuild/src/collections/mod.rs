//! Dense ids and the containers indexed by them.
//!
//! Build scripts run unoptimised, where every iterator adaptor is a call. The accessors here are
//! `#[inline(always)]`, which holds even then, and the loops are plain `while` loops.

mod digraph;
mod id;
mod set;
mod sort;

pub(crate) use digraph::{Components, close_over};
pub(crate) use id::{Id, IdVec, define_id};
pub(crate) use set::IdSet;
pub(crate) use sort::StableSort;
