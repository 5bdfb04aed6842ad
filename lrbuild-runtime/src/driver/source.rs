//! What the driver reads tokens from.

use super::direct::{Stacks, UNREAD};
use super::{Failure, Stack};
use crate::error::ParseError;
use crate::tables::{State, Table, Terminal};

pub type ErrorOf<S> =
    ParseError<<S as Source>::Location, <S as Source>::Token, <S as Source>::Error>;

/// A cursor on the lookahead. Most tokens are never asked for more than their terminal.
pub trait Source {
    type Location: Clone + Default;
    type Token;
    type Error;
    /// A lookahead that is put aside while a fork reads on.
    type Saved;

    /// Whether repair is the source. The driver then calls [`Self::join`], and never uses `!`.
    const IS_REPAIRED: bool = false;

    /// Whether direct code shares the source with the driver.
    const IS_DIRECT: bool = false;

    /// Moves to the next token for direct code, which has only its `top` state to show. If that is
    /// not enough, it stays where it is and gives `UNREAD`.
    #[inline(always)]
    fn next_alone(&mut self, _: &Table<'_>, _top: State) -> Terminal {
        UNREAD
    }

    /// The same where `top` is a constant, for which the scanner can be specialised.
    #[inline(always)]
    fn next_in(&mut self, table: &Table<'_>, top: State) -> Terminal {
        self.next_alone(table, top)
    }

    /// The driver is about to offer direct code the state `top`, with this lookahead.
    #[inline(always)]
    fn prepare_descent(&mut self, _: Terminal, _top: State) {}

    /// If direct code has run, puts what it has made on the driver's stacks and gives its lookahead.
    ///
    /// # Errors
    ///
    /// If an action has failed in it.
    #[inline(always)]
    fn hand_over(
        &mut self,
        _: Stacks<'_, Self::Location>,
    ) -> Result<Option<Terminal>, Failure<Self>> {
        Ok(None)
    }

    /// Moves to the next token, which the parser will meet with `stack`.
    ///
    /// Gives `END` at the end, and the table's invalid terminal for a fault or a foreign token.
    fn next(&mut self, stack: Stack<'_>) -> Terminal;

    /// Moves on during recovery, where the parser can go on with what follows a `!` in `stack`.
    fn next_in_recovery(&mut self, stack: Stack<'_>) -> Terminal {
        self.next(stack)
    }

    /// Whether tokens change how later text is read, so that the driver must call
    /// [`Self::discard`].
    #[inline(always)]
    fn has_modes(&self) -> bool {
        false
    }

    /// Recovery has discarded all tokens from `start` up to the lookahead.
    ///
    /// # Errors
    ///
    /// If the lookahead is the end, and a mode is open even so.
    fn discard(&mut self, _start: &Self::Location) -> Result<(), ErrorOf<Self>> {
        Ok(())
    }

    /// The parser is about to make one symbol of those above the first `kept` on its stack, and of
    /// the lookahead if it `takes_lookahead`. A shift does that with none from the stack.
    #[inline(always)]
    fn join(&mut self, _kept: usize, _takes_lookahead: bool) {}

    /// At the end of input, this and [`Self::end`] are where the last token ended.
    fn start(&self) -> Self::Location;

    fn end(&self) -> Self::Location;

    /// Called at most once for a token.
    fn take(&mut self) -> Self::Token;

    /// Shows the token to `look` and keeps it.
    fn peek<R>(&self, look: impl FnOnce(&Self::Token) -> R) -> R;

    /// Takes the lookahead out. Only [`Self::next`] or [`Self::restore`] may follow.
    fn save(&mut self) -> Self::Saved;

    fn restore(&mut self, saved: Self::Saved);

    /// Why there is no token, if the lookahead is a fault.
    fn take_fault(&mut self) -> Option<ErrorOf<Self>>;
}
