//! The two forms of a generated parser: direct code (recursive ascent-descent) and tables.

/// What `#[backend(…)]` asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Backend {
    /// Direct code, in a build without debug assertions.
    #[default]
    Automatic,
    Direct,
    Tables,
}
