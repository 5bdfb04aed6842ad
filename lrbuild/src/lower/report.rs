//! The passes' way to [`Diagnostics`].

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, Diagnostics, Span, nearest};

/// A search for the nearest name reads every name, so only the first mistakes get one.
const MAX_SUGGESTIONS: usize = 50;

/// Says each thing once, though a macro's mistake is met again in each of its instances.
pub(super) struct Report<'a> {
    diagnostics: &'a mut Diagnostics,
    said: HashSet<(Option<Span>, String)>,
    suggestions: usize,
}

impl<'a> Report<'a> {
    pub fn new(diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            diagnostics,
            said: HashSet::new(),
            suggestions: 0,
        }
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self
            .said
            .insert((diagnostic.span(), diagnostic.message.clone()))
        {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn error(&mut self, message: impl Into<String>, span: Span) {
        self.push(Diagnostic::error(message).at(span));
    }

    /// `what` is, for example, "the mode `text`".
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
