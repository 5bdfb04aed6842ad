//! Goes over a text again up to its first error, which shows what the error itself does not say.

use core::fmt::Display;

use super::{Repair, Text};
use crate::edit::Edit;
use crate::error::ParseError;
use crate::message::{Explainer, FirstError, Message, explain_one};
use crate::offset::Offset;

impl<'input, E: Display> Repair<Text<'input, E>> {
    /// Words an error of `parse`.
    pub fn explain<T>(
        mut self,
        error: &ParseError<impl Offset, T, impl Display>,
        input: &str,
    ) -> Message {
        let error = error.erased(|_| "");
        // Most errors have nothing to gain, and a caller may ask about thousands of them.
        let may_gain = match error {
            ParseError::UnrecognizedToken { token, .. } => token
                .0
                .is_some_and(|start| self.input.may_break_off_near(start)),
            ParseError::User { .. } => self.input.has_hooks(),
            _ => true,
        };
        let first = may_gain.then(|| self.first_error()).flatten();
        explain_one(self.vocabulary, first.as_ref(), &error, input)
    }

    pub fn explainer(mut self, input: &'input str) -> Explainer<'input> {
        Explainer::new(self.vocabulary, self.first_error(), input)
    }

    fn first_error(&mut self) -> Option<FirstError> {
        while self.mistakes.is_empty() && !self.is_over {
            self.advance();
        }
        let mut first = self.mistakes.pop()?;
        first.insight.hook_span = first.edits.first().map(Edit::span);
        Some(FirstError::new(&first.error.erased(|it| it), first.insight))
    }
}
