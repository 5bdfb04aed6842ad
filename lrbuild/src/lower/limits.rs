//! How large a grammar may become. Each is far above any real grammar, and stops a runaway one.

/// How deep one macro's instance may lead to another's.
pub(super) const MAX_MACRO_DEPTH: usize = 256;
/// In bytes, for the spelling of a macro's instance or of a type. Both can double at each step.
pub(super) const MAX_SPELLING_LEN: usize = 16_384;
/// How many macro instances there may be.
pub(super) const MAX_INSTANCES: usize = 20_000;
/// How many symbols all macro instances may hold together.
pub(super) const MAX_INSTANCE_SYMBOLS: usize = 1_000_000;
/// How deep one inlined rule may hold another. It bounds the depth of a `Value`.
pub(super) const MAX_INLINE_DEPTH: usize = 256;
/// How many productions inlining may make of one alternative.
pub(super) const MAX_VARIANTS: usize = 20_000;
/// How many productions there may be after inlining.
pub(super) const MAX_PRODUCTIONS: usize = 500_000;
/// How many symbols and values inlining may copy.
pub(super) const MAX_INLINE_WORK: usize = 10_000_000;
