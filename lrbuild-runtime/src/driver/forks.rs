//! Forks in the driver. At a fork, the engine reads ahead until one reading is left. The driver then
//! replays those tokens, and takes that reading's choices. So actions run once and in order.

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Source, Stack};
use crate::error::TOO_AMBIGUOUS;
use crate::tables::{ACCEPT, Action, END, Terminal};

/// What the engine has read and decided ahead of the driver.
pub(super) struct Replay<S: Source> {
    pub tokens: VecDeque<(Terminal, S::Saved)>,
    pub choices: VecDeque<Action>,
}

pub(super) enum Verdict {
    Take(Action),
    /// No reading takes the lookahead.
    Reject,
    /// All readings ended at a later token, which is now the source's lookahead.
    RejectLater(Terminal, Vec<String>),
}

impl<S: Source> Replay<S> {
    pub const EMPTY: Self = Self {
        tokens: VecDeque::new(),
        choices: VecDeque::new(),
    };

    #[cold]
    #[inline(never)]
    pub fn choose(&mut self, mut source: S, stack: Stack<'_>, terminal: Terminal) -> (S, Verdict) {
        let verdict = self.verdict(&mut source, stack, terminal);
        (source, verdict)
    }

    fn verdict(&mut self, source: &mut S, mut stack: Stack<'_>, mut terminal: Terminal) -> Verdict {
        if let Some(action) = self.choices.pop_front() {
            return Verdict::Take(action);
        }
        let engine = stack.engine();
        engine.is_overwhelmed = false;
        let (mut branch, mut choices) = (engine.current(), Vec::new());
        loop {
            let engine = stack.engine();
            engine.choices = Some(choices);
            let fed = engine.feed(branch, terminal);
            choices = engine.choices.take().unwrap_or_default();
            branch = match fed {
                Some(fed) if fed.is_forked() => fed,
                Some(_) => break,
                None if engine.is_overwhelmed => {
                    return Verdict::RejectLater(terminal, [TOO_AMBIGUOUS.to_string()].into());
                }
                None if self.tokens.is_empty() => return Verdict::Reject,
                None => {
                    let expected = engine
                        .expected_at(branch)
                        .into_iter()
                        .map(ToString::to_string);
                    return Verdict::RejectLater(terminal, expected.collect());
                }
            };
            self.tokens.push_back((terminal, source.save()));
            terminal = source.next(stack.asking(&branch));
        }
        // To accept leaves no link, and so no choice on record.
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
            .map_or(Verdict::Reject, Verdict::Take)
    }
}
