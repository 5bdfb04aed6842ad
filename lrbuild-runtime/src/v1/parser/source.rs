//! What the driver reads tokens from.

use super::{Stack, Terminal};
use crate::ParseError;

pub type ErrorOf<S> =
    ParseError<<S as Source>::Location, <S as Source>::Token, <S as Source>::Error>;

/// A cursor on the lookahead. Most tokens are never asked for more than their terminal.
pub trait Source {
    type Location: Clone + Default;
    type Token;
    type Error;

    /// Moves to the next token, which the parser will meet with `stack`.
    ///
    /// Gives `END` at the end, and the table's invalid terminal for a fault or a foreign token.
    fn next(&mut self, stack: Stack<'_>) -> Terminal;

    /// Moves on during recovery, where `resumes` says which terminals the parser can go on with.
    fn next_in_recovery(
        &mut self,
        stack: Stack<'_>,
        _resumes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Terminal {
        self.next(stack)
    }

    /// At the end of input, this and [`Self::end`] are where the last token ended.
    fn start(&self) -> Self::Location;

    fn end(&self) -> Self::Location;

    /// Called at most once for a token.
    fn take(&mut self) -> Self::Token;

    /// Shows the token to `look` and keeps it.
    fn peek<R>(&self, look: impl FnOnce(&Self::Token) -> R) -> R;

    /// Why there is no token, if the lookahead is a fault.
    fn take_fault(&mut self) -> Option<ErrorOf<Self>>;
}
