//! A user's lexer as a [`Source`].

use super::{ErrorOf, Source, Stack};
use crate::error::ParseError;
use crate::tables::{END, State, Table, Terminal, corrupt};

/// What a lexer may yield when the grammar declares a `Location`.
#[diagnostic::on_unimplemented(
    message = "the parser cannot read `{Self}` as a token",
    note = "it takes `({L}, {T}, {L})`, or a `Result` of that and `{E}`"
)]
pub trait Located<L, T, E> {
    fn into_triple(self) -> Result<(L, T, L), E>;
}

impl<L, T, E> Located<L, T, E> for (L, T, L) {
    #[inline(always)]
    fn into_triple(self) -> Result<(L, T, L), E> {
        Ok(self)
    }
}

impl<L, T, E> Located<L, T, E> for Result<(L, T, L), E> {
    #[inline(always)]
    fn into_triple(self) -> Self {
        self
    }
}

/// What a lexer may yield when the grammar declares no `Location`.
#[diagnostic::on_unimplemented(
    message = "the parser cannot read `{Self}` as a token",
    note = "without `type Location` in `extern`, it takes `{T}` or `Result<{T}, {E}>`"
)]
pub trait Bare<T, E> {
    fn into_triple(self) -> Result<((), T, ()), E>;
}

impl<T, E> Bare<T, E> for T {
    #[inline(always)]
    fn into_triple(self) -> Result<((), T, ()), E> {
        Ok(((), self, ()))
    }
}

impl<T, E> Bare<T, E> for Result<T, E> {
    #[inline(always)]
    fn into_triple(self) -> Result<((), T, ()), E> {
        self.map(|token| ((), token, ()))
    }
}

/// A [`Source`] over an iterator of tokens.
///
/// `repr(C)` keeps `start` and `end` apart. Side by side they would be copied with one wide load,
/// which stalls on the two narrow stores that the lexer has just made.
#[repr(C)]
pub struct External<I, C, L, T, E> {
    start: L,
    tokens: I,
    classify: C,
    invalid: Terminal,
    end: L,
    token: Option<T>,
    fault: Option<E>,
}

impl<I, C, L: Default, T, E> External<I, C, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), E>>,
    C: Fn(&T) -> Terminal,
{
    #[inline(always)]
    pub fn new(tokens: I, classify: C, invalid: Terminal) -> Self {
        Self {
            tokens,
            classify,
            invalid,
            start: L::default(),
            end: L::default(),
            token: None,
            fault: None,
        }
    }
}

impl<I, C, L: Clone + Default, T, E> Source for External<I, C, L, T, E>
where
    I: Iterator<Item = Result<(L, T, L), E>>,
    C: Fn(&T) -> Terminal,
{
    type Location = L;
    type Token = T;
    type Error = E;
    type Saved = (L, Option<T>, L);

    #[inline(always)]
    fn next(&mut self, stack: Stack<'_>) -> Terminal {
        self.next_alone(stack.table, 0)
    }

    #[inline(always)]
    fn next_alone(&mut self, _: &Table<'_>, _: State) -> Terminal {
        match self.tokens.next() {
            Some(Ok((start, token, end))) => {
                let terminal = (self.classify)(&token);
                (self.start, self.token, self.end) = (start, Some(token), end);
                terminal
            }
            Some(Err(error)) => {
                self.fault = Some(error);
                self.invalid
            }
            None => {
                self.start = self.end.clone();
                END
            }
        }
    }

    #[inline(always)]
    fn start(&self) -> L {
        self.start.clone()
    }

    #[inline(always)]
    fn end(&self) -> L {
        self.end.clone()
    }

    #[inline(always)]
    fn take(&mut self) -> T {
        self.token.take().unwrap_or_else(|| corrupt())
    }

    fn save(&mut self) -> Self::Saved {
        (self.start.clone(), self.token.take(), self.end.clone())
    }

    fn restore(&mut self, saved: Self::Saved) {
        (self.start, self.token, self.end) = saved;
    }

    fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> R {
        look(self.token.as_ref().unwrap_or_else(|| corrupt()))
    }

    #[inline(always)]
    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        self.fault.take().map(|error| ParseError::User { error })
    }
}
