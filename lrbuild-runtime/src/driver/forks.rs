//! Forks in the driver.
//!
//! At a fork, the engine reads ahead without values until one reading is left. The driver then
//! replays the buffered tokens, and makes that reading's choices. So actions run once and in order.
//! With `S = { A "," "a", B "," "b" }`, where both `A` and `B` are `"x"`:
//!
//! ```text
//! driver   shifts "x", and meets a fork on ","
//! engine   reads "," and "b"; only the reading with B = "x" survives
//! driver   reduces by B = "x", and then shifts "," and the buffered "b"
//! ```

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Source, Stack};
use crate::error::TOO_AMBIGUOUS;
use crate::tables::{ACCEPT, Action, END, Terminal};

/// The tokens that the engine has read ahead of the driver, and the choices that it has made.
pub(super) struct ForkReplay<S: Source> {
    pub tokens: VecDeque<(Terminal, S::Saved)>,
    pub choices: VecDeque<Action>,
}

pub(super) enum ForkOutcome {
    Take(Action),
    /// No reading accepts the lookahead.
    Reject,
    /// All readings failed at a later token, which is now the source's lookahead. Holds that
    /// token's terminal and the expected terminals.
    RejectLater(Terminal, Vec<String>),
}

impl<S: Source> ForkReplay<S> {
    pub const EMPTY: Self = Self {
        tokens: VecDeque::new(),
        choices: VecDeque::new(),
    };

    #[cold]
    #[inline(never)]
    pub fn choose(
        &mut self,
        mut source: S,
        stack: Stack<'_>,
        terminal: Terminal,
    ) -> (S, ForkOutcome) {
        let outcome = self.resolve(&mut source, stack, terminal);
        (source, outcome)
    }

    fn resolve(
        &mut self,
        source: &mut S,
        mut stack: Stack<'_>,
        mut terminal: Terminal,
    ) -> ForkOutcome {
        if let Some(action) = self.choices.pop_front() {
            return ForkOutcome::Take(action);
        }
        let engine = stack.engine();
        engine.has_too_many_readings = false;
        let (mut branch, mut choices) = (engine.current(), Vec::new());
        loop {
            let engine = stack.engine();
            engine.choices = Some(choices);
            let fed = engine.feed(branch, terminal);
            choices = engine.choices.take().unwrap_or_default();
            branch = match fed {
                Some(fed) if fed.is_forked() => fed,
                Some(_) => break,
                None if engine.has_too_many_readings => {
                    return ForkOutcome::RejectLater(terminal, [TOO_AMBIGUOUS.to_string()].into());
                }
                None if self.tokens.is_empty() => return ForkOutcome::Reject,
                None => {
                    let expected = engine
                        .expected_at(branch)
                        .into_iter()
                        .map(ToString::to_string);
                    return ForkOutcome::RejectLater(terminal, expected.collect());
                }
            };
            self.tokens.push_back((terminal, source.save()));
            terminal = source.next(stack.on_branch(&branch));
        }
        // Accepting creates no link in the graph, so the engine has not recorded it as a choice.
        self.choices.extend(
            choices
                .into_iter()
                .chain((terminal == END).then_some(ACCEPT)),
        );
        if let Some((_, first)) = self.tokens.pop_front() {
            self.tokens.push_back((terminal, source.save()));
            source.restore(first);
        }
        self.choices
            .pop_front()
            .map_or(ForkOutcome::Reject, ForkOutcome::Take)
    }
}
