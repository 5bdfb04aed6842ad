//! Error recovery with the terminal `!`, which is like yacc's `error`.
//!
//! After a syntax error, the driver looks for the topmost state that shifts `!` and can then accept
//! the lookahead. While there is none, it drops the lookahead and reads the next. With
//! `Statement = { NAME "=" NAME ";", ! ";" }` and the input `a = b c ;`:
//!
//! ```text
//! stack           input
//! NAME "=" NAME   c ;     an error; NAME cannot follow `!`, so c is dropped
//! NAME "=" NAME   ;       ";" can follow `!`, so three symbols are popped
//! !               ;       the span of `!` covers `a = b c`
//! ```
//!
//! Recovery ends only where the parser will shift the lookahead, or accept, so every recovery is
//! followed by progress. Tables with `!` have no fused reductions.

use alloc::string::String;
use alloc::vec::Vec;

use super::run::{Parser, unexpected};
use super::{ErrorOf, Semantics, Source};
use crate::error::{ErrorRecovery, ParseError};
use crate::tables::{END, Terminal};

/// An error, and the lookahead at which it was detected.
pub(super) struct SyntaxError<S: Source> {
    error: ErrorOf<S>,
    lookahead: Terminal,
}

impl<V: Semantics<S>, S: Source, R> Parser<'_, V, S, R> {
    #[cold]
    pub fn syntax_error(
        &mut self,
        mut lookahead: Terminal,
        expected: Vec<String>,
    ) -> Result<SyntaxError<S>, ErrorOf<S>> {
        let error = match self.fault(&mut lookahead)? {
            Some(fault) => fault,
            None => unexpected(&mut self.source, lookahead, expected, |source| {
                source.peek(V::clone_token)
            }),
        };
        Ok(SyntaxError { error, lookahead })
    }

    /// Drops states and tokens until `!` can be shifted, shifts it, and returns the new lookahead.
    #[cold]
    pub fn recover(
        &mut self,
        bang: Terminal,
        SyntaxError {
            mut error,
            mut lookahead,
        }: SyntaxError<S>,
    ) -> Result<Terminal, ErrorOf<S>> {
        let is_invalid = |error: &ErrorOf<S>| matches!(error, ParseError::InvalidToken { .. });
        let mut is_token = !is_invalid(&error);
        let mut dropped_tokens = Vec::new();
        let mut dropped: Option<(S::Location, S::Location)> = None;
        let resumption = loop {
            if let Some(found) = self.stack().engine().resumption(bang, lookahead) {
                break found;
            }
            if lookahead == END {
                return Err(error);
            }
            let (start, end) = (self.source.start(), self.source.end());
            if is_token {
                dropped_tokens.push((start.clone(), self.source.take(), end.clone()));
            }
            dropped = Some((dropped.map_or(start, |(first, _)| first), end));
            let stack = self.states.view(V::TABLE, self.lazy_engine);
            lookahead = self.source.next_in_recovery(stack);
            let invalid_text = self.fault(&mut lookahead)?.filter(is_invalid);
            is_token = invalid_text.is_none();
            // Invalid text is not among the dropped tokens, so only the error can report it. It is
            // often the real cause too, as with a lone quote, and lalrpop reports it as well.
            if !is_invalid(&error) {
                error = invalid_text.unwrap_or(error);
            }
        };

        self.unwind(resumption.pops, dropped)?;
        self.values.shift_error(ErrorRecovery {
            error,
            dropped_tokens,
        });
        self.states.push(resumption.state);
        Ok(lookahead)
    }

    /// Returns the lexer's pending error, if `!` can recover from it. A user error ends the parse.
    ///
    /// If the input ends in an open lexer mode, the lookahead becomes `END`, because recovery may
    /// still discard the token that opened the mode.
    fn fault(&mut self, lookahead: &mut Terminal) -> Result<Option<ErrorOf<S>>, ErrorOf<S>> {
        match self.source.take_fault() {
            Some(fault @ ParseError::User { .. }) => Err(fault),
            Some(fault @ ParseError::UnrecognizedEof { .. }) => {
                *lookahead = END;
                Ok(Some(fault))
            }
            other => Ok(other),
        }
    }

    /// Pops symbols, and pushes the span of `!`, which covers them and the dropped tokens.
    fn unwind(
        &mut self,
        pops: usize,
        dropped: Option<(S::Location, S::Location)>,
    ) -> Result<(), ErrorOf<S>> {
        let (dropped_start, dropped_end) = dropped.unzip();
        let (mut start, mut end) = (dropped_start, dropped_end);
        for _ in 0..pops {
            self.values.discard(V::TABLE.ordinal(self.states.top));
            self.states.pop();
            if let Some((popped_start, popped_end)) = self.spans.pop() {
                start = Some(popped_start);
                end = end.or(Some(popped_end));
            }
        }
        if self.is_located() {
            let here = self.source.start();
            self.source.discard(start.as_ref().unwrap_or(&here))?;
            let start = start.or_else(|| self.spans.last_end()).unwrap_or_default();
            let end = end.unwrap_or(here);
            self.spans.push(start, end);
        }
        Ok(())
    }
}
