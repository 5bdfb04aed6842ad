//! Describes the edits of a repair: in the headline if the repair is clear, and otherwise in
//! labels.
//!
//! ```text
//! edits                               headline                       label otherwise
//! insert `,`                          missing `,`                    perhaps missing `,`
//! delete `)`                          unmatched `)`                  skipped
//! delete `retrun`, insert `return`    `retrun` should be `return`    read as `return`
//! ```

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::explain::{Headline, Wording};
use super::words::quote;
use super::{ErrorDetails, Label};
use crate::edit::Edit;

/// At most this many runs of inserted tokens are named. The rest are only counted.
const MAX_NAMED: usize = 3;

/// A group of adjacent edits: the span that is deleted, and the terminals inserted in its place.
pub(super) struct Replacement {
    pub span: Range<usize>,
    inserted: Vec<&'static str>,
}

impl Replacement {
    pub fn all(mut edits: &[Edit<Option<usize>>]) -> Vec<Self> {
        let mut replacements = Vec::new();
        while let Some(Some(start)) = edits.first().map(|it| it.span().start) {
            let (mut end, mut inserted) = (start, Vec::new());
            while let Some(edit) = edits.first().filter(|it| it.span().start <= Some(end)) {
                match *edit {
                    Edit::Insert { terminal, .. } => inserted.push(terminal),
                    Edit::Delete { ref span } => end = span.end.unwrap_or(end).max(end),
                }
                edits = &edits[1..];
            }
            let span = start..end;
            replacements.push(Self { span, inserted });
        }
        replacements
    }
}

impl Wording<'_> {
    /// Returns a headline that says what to change, if the repair is clear or only inserts closers.
    /// `error` is where the parser noticed the mistake.
    pub fn instruction(
        &self,
        replacements: &[Replacement],
        details: &ErrorDetails,
        openers: usize,
        error: &Option<Range<usize>>,
        labels: &mut Vec<Label>,
    ) -> Option<Headline> {
        let ([Replacement { span, inserted }], Some(error)) = (replacements, error.clone()) else {
            return None;
        };
        let is_closer = |it: &&str| matches!(self.vocabulary.literal_of(it), Some(")" | "]" | "}"));
        let only_closes = span.is_empty()
            && !inserted.is_empty()
            && (inserted.iter().all(is_closer) || openers > 0);
        let are_literal = inserted
            .iter()
            .all(|it| self.vocabulary.literal_of(it).is_some());
        if !(details.is_clear || only_closes) || !are_literal {
            return None;
        }
        let (written, mut meant) = (self.text(span), self.sequence(inserted));
        if let Some(other) = details
            .runner_up
            .filter(|it| openers == 0 && self.vocabulary.literal_of(it).is_some())
        {
            meant = format!("{meant} or {}", self.vocabulary.name(other));
        }
        let (text, label) = match (written.is_empty(), inserted.is_empty()) {
            (true, true) => return None,
            (true, false) if !span.is_empty() => return None,
            (true, false) => (format!("missing {meant}"), "insert it here"),
            (false, true) if written.trim_matches([')', ']', '}', ' ']).is_empty() => {
                (format!("unmatched {}", quote(written)), "remove this")
            }
            (false, true) => (format!("unexpected {}", quote(written)), "remove this"),
            (false, false) => (format!("{} should be {meant}", quote(written)), ""),
        };
        let is_at_error = span.start <= error.start
            && (span.end > error.start
                || matches!(
                    self.text(&(span.end..error.start))
                        .trim_start_matches([' ', '\t']),
                    ""
                ));
        // A misspelt word is the mistake itself, wherever it was noticed.
        let is_misspelt = !inserted.is_empty() && written.starts_with(char::is_alphabetic);
        if is_misspelt || (is_at_error && span.start == error.start && !span.is_empty()) {
            let primary = if is_misspelt { span.clone() } else { error };
            labels.push(Label::new(
                span.clone(),
                if span.is_empty() { "" } else { label },
            ));
            return Some(Headline::new(text, Some(primary)));
        }
        let mut headline = Headline::new(text, Some(error));
        if is_at_error && span.is_empty() {
            labels.push(Label::new(span.clone(), ""));
            headline.is_shown = false;
        } else {
            labels.push(Label::new(span.clone(), label));
            headline.label = "noticed here".to_string();
        }
        Some(headline)
    }

    /// Adds labels for edits that the headline does not mention. An inserted token without a fixed
    /// text, such as a name, is only a placeholder and is not named.
    pub fn describe(
        &self,
        replacements: &[Replacement],
        details: &ErrorDetails,
        headline: &mut Headline,
        labels: &mut Vec<Label>,
    ) {
        for Replacement { span, inserted } in replacements {
            let are_literal = inserted
                .iter()
                .all(|it| self.vocabulary.literal_of(it).is_some());
            let text = match (span.is_empty(), inserted.is_empty()) {
                (true, true) => continue,
                (true, false) if !are_literal => continue,
                (true, false) if details.is_tied && self.vocabulary.is_operator(inserted[0]) => {
                    "perhaps missing an operator".to_string()
                }
                (true, false) => format!("perhaps missing {}", self.sequence(inserted)),
                (false, false) if details.is_tied && self.vocabulary.is_operator(inserted[0]) => {
                    "read as an operator".to_string()
                }
                (false, false) if are_literal => format!("read as {}", self.sequence(inserted)),
                (false, _) => "skipped".to_string(),
            };
            match &headline.span {
                Some(error) if span.is_empty() && self.text(&(span.end..error.start)) == " " => {
                    headline.label = text
                }
                _ => labels.push(Label::new(span.clone(), text)),
            }
        }
    }

    fn sequence(&self, terminals: &[&str]) -> String {
        let mut runs = terminals.chunk_by(|one, other| one == other);
        let named = runs.by_ref().take(MAX_NAMED).map(|run| match run.len() {
            1 => self.vocabulary.name(run[0]),
            2 => format!("{} twice", self.vocabulary.name(run[0])),
            count => format!("{} {count} times", self.vocabulary.name(run[0])),
        });
        let mut names: Vec<_> = named.collect();
        match runs.map(<[_]>::len).sum() {
            0 => {}
            others => names.push(format!("{others} more")),
        }
        match names.pop().unwrap_or_default() {
            only if names.is_empty() => only,
            last => format!("{} and {last}", names.join(", ")),
        }
    }
}
