//! The trait through which the driver and direct code read tokens.

use super::direct::{Stacks, UNREAD};
use super::{Failure, Stack};
use crate::error::ParseError;
use crate::tables::{State, Table, Terminal};

pub type ErrorOf<S> =
    ParseError<<S as Source>::Location, <S as Source>::Token, <S as Source>::Error>;

/// A stream of tokens, positioned at the lookahead. Most tokens are asked only for their terminal,
/// so their values and locations are fetched on demand.
pub trait Source {
    type Location: Clone + Default;
    type Token;
    type Error;
    /// A lookahead that is put aside while a fork reads on.
    type Saved;

    /// Whether the tokens come from repair. The driver then calls [`Self::join`] for each
    /// reduction, and never uses `!`.
    const IS_REPAIRED: bool = false;

    /// Whether direct code shares the source with the driver.
    const IS_DIRECT: bool = false;

    /// Advances to the next token for direct code, which can supply only its `top` state. If the
    /// source needs the whole stack, it does not advance, and returns `UNREAD`.
    #[inline(always)]
    fn next_alone(&mut self, _: &Table<'_>, _top: State) -> Terminal {
        UNREAD
    }

    /// Like [`Self::next_alone`], where `top` is a constant for which the scanner can be
    /// specialised.
    #[inline(always)]
    fn next_in(&mut self, table: &Table<'_>, top: State) -> Terminal {
        self.next_alone(table, top)
    }

    /// Called just before the driver descends into direct code in state `top`, with this lookahead.
    #[inline(always)]
    fn prepare_descent(&mut self, _: Terminal, _top: State) {}

    /// If direct code has run, pushes its states and spans on the driver's stacks and returns its
    /// lookahead.
    ///
    /// # Errors
    ///
    /// If an action failed in direct code.
    #[inline(always)]
    fn hand_over(
        &mut self,
        _: Stacks<'_, Self::Location>,
    ) -> Result<Option<Terminal>, Failure<Self>> {
        Ok(None)
    }

    /// Advances to the next token. The parser's `stack` decides which contextual tokens match.
    ///
    /// Returns `END` at the end of input, and the table's invalid terminal for a lexer error or a
    /// token that the grammar does not have.
    fn next(&mut self, stack: Stack<'_>) -> Terminal;

    /// Like [`Self::next`], during recovery: a contextual token matches if the parser could resume
    /// with it after `!`.
    fn next_in_recovery(&mut self, stack: Stack<'_>) -> Terminal {
        self.next(stack)
    }

    /// Whether tokens change how later text is read, so that the driver must call
    /// [`Self::discard`].
    #[inline(always)]
    fn has_modes(&self) -> bool {
        false
    }

    /// Tells the source that recovery has discarded all tokens from `start` up to the lookahead.
    ///
    /// # Errors
    ///
    /// If the lookahead is the end of input, and a lexer mode is still open.
    fn discard(&mut self, _start: &Self::Location) -> Result<(), ErrorOf<Self>> {
        Ok(())
    }

    /// Called before the parser replaces all but the bottom `kept` symbols, and the lookahead too
    /// if `takes_lookahead`, by one symbol. For a shift, `kept` is the whole stack.
    #[inline(always)]
    fn join(&mut self, _kept: usize, _takes_lookahead: bool) {}

    /// The start of the lookahead. At the end of input, this and [`Self::end`] both return the end
    /// of the last token.
    fn start(&self) -> Self::Location;

    fn end(&self) -> Self::Location;

    /// Moves the lookahead's value out. It is called at most once for a token.
    fn take(&mut self) -> Self::Token;

    /// Calls `look` on the lookahead's value, without consuming it.
    fn peek<R>(&self, look: impl FnOnce(&Self::Token) -> R) -> R;

    /// Takes the lookahead out. Only [`Self::next`] or [`Self::restore`] may follow.
    fn save(&mut self) -> Self::Saved;

    fn restore(&mut self, saved: Self::Saved);

    /// Takes the lexer's error, if there was one in place of the lookahead.
    fn take_fault(&mut self) -> Option<ErrorOf<Self>>;
}
