//! The conversion of locations to byte offsets, for messages.

/// A location that a [`Message`](crate::Message) can point at.
///
/// Implement it for the `Location` of an external lexer, if that is a type of your own.
pub trait Offset {
    /// Its distance in bytes from the start of the input, if it has one.
    fn offset(&self) -> Option<usize>;
}

impl Offset for usize {
    fn offset(&self) -> Option<usize> {
        Some(*self)
    }
}

impl Offset for u32 {
    fn offset(&self) -> Option<usize> {
        usize::try_from(*self).ok()
    }
}

impl Offset for () {
    fn offset(&self) -> Option<usize> {
        None
    }
}
