//! Recovery with `!`.
//!
//! It ends only where the parser will shift the lookahead, or accept, so every recovery is
//! followed by progress. Tables with `!` have no fused reductions.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::driver::{Parser, unexpected};
use super::{END, ErrorOf, Move, Semantics, Source, Stack, State, Terminal};
use crate::{ErrorRecovery, ParseError};

/// Where parsing can go on.
#[derive(Clone, Copy)]
struct Resumption {
    pops: usize,
    /// The state after `!`.
    state: State,
}

/// An error, and the lookahead that met it.
pub(super) struct Stumble<S: Source> {
    error: ErrorOf<S>,
    lookahead: Terminal,
}

impl<V: Semantics<S>, S: Source, R> Parser<'_, V, S, R> {
    #[cold]
    pub fn stumble(
        &mut self,
        lookahead: Terminal,
        expected: Vec<String>,
    ) -> Result<Stumble<S>, ErrorOf<S>> {
        let error = match self.invalid_text()? {
            Some(location) => ParseError::InvalidToken { location },
            None => unexpected(&mut self.source, lookahead, expected, |source| {
                source.peek(V::clone_token)
            }),
        };
        Ok(Stumble { error, lookahead })
    }

    /// Drops states and tokens until `!` can be shifted, shifts it, and gives the new lookahead.
    #[cold]
    pub fn recover(&mut self, bang: Terminal, stumble: Stumble<S>) -> Result<Terminal, ErrorOf<S>> {
        let (mut error, mut lookahead) = (stumble.error, stumble.lookahead);
        let mut is_token = !matches!(error, ParseError::InvalidToken { .. });
        let mut dropped_tokens = Vec::new();
        let mut dropped: Option<(S::Location, S::Location)> = None;
        // The stack stays as it is meanwhile, so no terminal has to search it twice.
        let mut known = vec![None; V::TABLE.terminals.len() + 1];
        known[V::TABLE.invalid() as usize] = Some(None);
        let mut search = |stack: Stack<'_>, terminal: Terminal| {
            *known[terminal as usize].get_or_insert_with(|| resumption(stack, bang, terminal))
        };
        let resumption = loop {
            let stack = self.states.view(V::TABLE);
            if let Some(found) = search(stack, lookahead) {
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
            let mut resumes = |terminal| search(stack, terminal).is_some();
            lookahead = self.source.next_in_recovery(stack, &mut resumes);
            let invalid_text = self.invalid_text()?;
            is_token = invalid_text.is_none();
            // Such text is not among the dropped tokens, so only the error can tell of it. It is
            // often the cause too, as with a lone quote, and it is what lalrpop reports.
            if let Some(location) = invalid_text
                && !matches!(error, ParseError::InvalidToken { .. })
            {
                error = ParseError::InvalidToken { location };
            }
        };

        self.unwind(resumption.pops, dropped);
        self.values.shift_error(ErrorRecovery {
            error,
            dropped_tokens,
        });
        self.states.push(resumption.state);
        Ok(lookahead)
    }

    /// Where the lookahead is text that is no token. Any other fault ends the parse.
    fn invalid_text(&mut self) -> Result<Option<S::Location>, ErrorOf<S>> {
        match self.source.take_fault() {
            None => Ok(None),
            Some(ParseError::InvalidToken { location }) => Ok(Some(location)),
            Some(fault) => Err(fault),
        }
    }

    /// Pops symbols, and pushes the span of `!`, which covers them and the dropped tokens.
    fn unwind(&mut self, pops: usize, dropped: Option<(S::Location, S::Location)>) {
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
        if V::LOCATED {
            let start = start.or_else(|| self.spans.last_end()).unwrap_or_default();
            let end = end.unwrap_or_else(|| self.source.start());
            self.spans.push(start, end);
        }
    }
}

/// The topmost state that shifts `!` and can then go on with `lookahead`.
fn resumption(stack: Stack<'_>, bang: Terminal, lookahead: Terminal) -> Option<Resumption> {
    let stacks = core::iter::successors(Some(stack), |stack| stack.below());
    stacks.enumerate().find_map(|(pops, stack)| {
        let Move::Shift(state) = stack.next_move(bang) else {
            return None;
        };
        let mut fork = stack.fork();
        (fork.feed(bang) && fork.feed(lookahead)).then_some(Resumption { pops, state })
    })
}
