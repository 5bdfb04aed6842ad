//! A parser's `explain` and `explainer`. They repair the text up to its first mistake, which gives
//! a better message than the `ParseError` of `parse` alone.

use core::fmt::Display;

use super::{Repair, Text};
use crate::error::ParseError;
use crate::message::{Explainer, FirstError, LineIndex, Message, explain_one};
use crate::offset::Offset;
use crate::tables::END;

impl<'input, E: Display> Repair<Text<'input, E>> {
    /// Makes the message for an error of `parse`.
    pub fn explain<T>(
        mut self,
        error: &ParseError<impl Offset, T, impl Display>,
        input: &str,
    ) -> Message {
        let error = error.erased(|_| "");
        // A caller may ask about thousands of errors, and repair improves only the first one's
        // message. So check cheaply whether this is the first.
        let is_first = match error.span().and_then(|it| it.start) {
            Some(start) if !error.is_incomplete() => {
                let mut scout = self.repairer.restarted();
                let first = scout.first_mistake(&mut self.input, start);
                first.is_some_and(|it| it.start.position == start && it.terminal != Some(END))
            }
            None => self.input.has_hooks(),
            Some(_) => true,
        };
        let first = is_first.then(|| self.first_error(input)).flatten();
        explain_one(self.vocabulary, first.as_ref(), &error, input)
    }

    pub fn explainer(mut self, input: &'input str) -> Explainer<'input> {
        Explainer::new(self.vocabulary, self.first_error(input), input)
    }

    fn first_error(&mut self, input: &str) -> Option<FirstError> {
        /// A repair keeps fewer tokens than this between two of its edits.
        const TOKENS_AFTER: usize = 100;
        while self.mistakes.len() < 2
            && !self.is_over
            && (self.mistakes.is_empty() || self.kept < TOKENS_AFTER)
        {
            self.advance();
        }
        let first = self.mistakes.first()?;
        Some(FirstError::new(
            &first.error.erased(|it| it),
            first.message(&LineIndex::new(input)),
        ))
    }
}
