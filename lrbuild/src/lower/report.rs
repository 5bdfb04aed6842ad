//! The wrapper around [`Diagnostics`] through which every pass reports.

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, Diagnostics, Span, nearest};

/// A "did you mean" search reads every name, so only this many errors get one.
const MAX_SUGGESTIONS: usize = 50;

/// Drops repeated diagnostics, since an error in a macro is found again in each of its instances.
pub(super) struct Report<'a> {
    diagnostics: &'a mut Diagnostics,
    reported: HashSet<(Option<Span>, String)>,
    suggestions: usize,
}

impl<'a> Report<'a> {
    pub fn new(diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            diagnostics,
            reported: HashSet::new(),
            suggestions: 0,
        }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self
            .reported
            .insert((diagnostic.span(), diagnostic.message.clone()))
        {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn error(&mut self, message: impl Into<String>, span: Span) {
        self.push(Diagnostic::error(message).at(span));
    }

    /// Reports that `what`, such as "the mode `text`", is defined twice.
    pub fn duplicate(&mut self, what: &str, one: Span, other: Span) {
        let error = Diagnostic::error(format!("{what} is defined twice"))
            .label(one.max(other), "defined again here")
            .label(one.min(other), "first defined here");
        self.push(error);
    }

    /// Reports `error`, about the unknown `name`, and returns the candidate that it suggests.
    pub fn unknown<'name>(
        &mut self,
        mut error: Diagnostic,
        name: &str,
        candidates: impl IntoIterator<Item = &'name str>,
    ) -> Option<&'name str> {
        self.suggestions += 1;
        let may_search = self.suggestions <= MAX_SUGGESTIONS;
        let suggestion = may_search.then(|| nearest(name, candidates)).flatten();
        if let Some(known) = suggestion {
            error = error.help(format!("did you mean `{known}`?"));
        }
        self.push(error);
        suggestion
    }
}
