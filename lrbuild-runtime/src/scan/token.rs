//! What users see of a token of the built-in lexer.

use core::fmt;
use core::ops::Range;

/// The argument of a `#[scan]` hook: the start of a token, which the hook has to finish.
///
/// A hook is a `fn(Opener<'_>) -> Result<usize, E>`, where `E` is the grammar's error type. It
/// returns the number of bytes of `rest` that also belong to the token, or [`Opener::UNFINISHED`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Opener<'input> {
    /// The text that the hook's pattern matched.
    pub text: &'input str,
    /// All the input after that.
    pub rest: &'input str,
    /// Where `text` starts in the input, in bytes.
    pub start: usize,
}

impl<'input> Opener<'input> {
    /// The length for a hook to return if the input ends inside its token. Any length beyond the
    /// end of `rest` means the same.
    ///
    /// The error is then an `InvalidToken` at the opener, and `is_incomplete` holds for its
    /// [`Message`](crate::Message) and for a [`Repaired`](crate::Repaired).
    pub const UNFINISHED: usize = usize::MAX;

    /// The opener at `span` in `input`, for testing a hook by itself.
    ///
    /// # Panics
    ///
    /// If `input[span]` would panic.
    #[inline]
    #[must_use]
    pub fn new(input: &'input str, span: Range<usize>) -> Self {
        Self {
            start: span.start,
            rest: &input[span.end..],
            text: &input[span],
        }
    }
}

/// A token in a [`ParseError`](crate::ParseError): the number of its terminal, and its text.
///
/// The number changes when the grammar does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token<'input>(pub usize, pub &'input str);

impl fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.fmt(out)
    }
}
