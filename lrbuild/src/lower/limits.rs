//! Limits on expansion and inlining. Each is far above any real grammar, and stops a runaway one.

/// How long a chain of macro instances may be, each requested by the one before.
pub(super) const MAX_MACRO_DEPTH: usize = 256;
/// The longest name of a macro instance or of a type, in bytes. Both can double at each step.
pub(super) const MAX_SPELLING_LEN: usize = 16_384;
/// How many macro instances there may be.
pub(super) const MAX_INSTANCES: usize = 20_000;
/// How many symbols all macro instances may hold together.
pub(super) const MAX_INSTANCE_SYMBOLS: usize = 1_000_000;
/// How deep inlined rules may nest. This bounds the depth of a `Value`.
pub(super) const MAX_INLINE_DEPTH: usize = 256;
/// How many productions inlining may make of one alternative.
pub(super) const MAX_VARIANTS: usize = 20_000;
/// How many productions there may be after inlining.
pub(super) const MAX_PRODUCTIONS: usize = 500_000;
/// How many symbols and values inlining may copy.
pub(super) const MAX_INLINE_WORK: usize = 10_000_000;
