//! Adds "is a `,` missing here?" to errors that a forgotten comma would explain.
//!
//! Two alternatives without a comma between them are read as one, which is valid syntax:
//!
//! ```text
//! Value = {
//!     Number
//!     "(" Value ")",
//! };
//! ```
//!
//! The error comes later, and is about something else: here, that `Value` derives nothing. Long
//! alternatives are often formatted like this too, so the line break alone is not reported. It only
//! adds a label to an existing error about that rule or alternative.

use std::collections::HashMap;

use super::ast::{Alternative, File};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Source, Span};

/// Adds the question to each error that a forgotten comma would explain.
pub(crate) fn suggest_commas(file: &File, source: &Source, diagnostics: &mut Diagnostics) {
    if diagnostics.iter().next().is_none() {
        return;
    }
    let mut suspects = HashMap::new();
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            let Some(end) = line_end(alternative, source) else {
                continue;
            };
            suspects.entry(rule.name.span.range()).or_insert(end);
            suspects.insert(alternative.span.range(), end);
        }
    }
    let is_explained = |it: &&mut Diagnostic| {
        it.severity == Severity::Error || it.message.contains("derives nothing")
    };
    for error in diagnostics.iter_mut().filter(is_explained) {
        let mut labels = error.labels.iter();
        if let Some(&end) = labels.find_map(|it| suspects.get(&it.span.range())) {
            let text = "is a `,` missing here? The next line goes on with this alternative";
            *error = error.clone().label(Span::new(end, end), text);
        }
    }
}

/// Returns the end of the first line after which the alternative continues without extra
/// indentation.
fn line_end(alternative: &Alternative, source: &Source) -> Option<usize> {
    let column = source.position(alternative.span.start).column;
    alternative.symbols.windows(2).find_map(|pair| {
        let (end, next) = (pair[0].span.end, pair[1].span.start);
        let starts_line = source.line(end) < source.line(next);
        (starts_line && source.position(next).column <= column).then_some(end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For each error in the rule, the line and column at which it asks for a comma.
    fn questions(rule: &str) -> Vec<Option<(usize, usize)>> {
        let text = format!("grammar;\npub {rule};\nNumber: u8 = \"1\" => 1;");
        let (source, mut diagnostics) = (Source::new("lang.lr", &text), Diagnostics::default());
        crate::pipeline::read(&source, &Default::default(), &mut diagnostics);
        let questions = diagnostics
            .iter()
            .filter(|it| it.severity == Severity::Error || it.message.contains("derives"))
            .map(|error| {
                let mut labels = error.labels.iter();
                let label = labels.find(|it| it.text.contains("missing here?"))?;
                let position = source.position(label.span.start);
                Some((position.line, position.column))
            });
        questions.collect()
    }

    #[test]
    fn an_error_that_a_comma_would_mend_asks_for_it() {
        let derives_nothing = "V: u8 = {\n    Number\n    \"(\" <v:V> \")\" => v,\n}";
        assert_eq!(questions(derives_nothing), [Some((3, 11))]);
        let types_differ = "V = {\n    \"a\"\n    \"b\",\n    \"c\",\n}";
        assert_eq!(questions(types_differ), [Some((3, 8))]);
        let after_action = "V: u8 = {\n    \"a\" => 1\n    Number,\n}";
        assert_eq!(questions(after_action), [Some((3, 13))]);
    }

    #[test]
    fn a_long_alternative_is_not_suspected() {
        assert_eq!(questions("V = {\n    Number\n    Number,\n}"), []);
        assert_eq!(
            questions("V: u8 = {\n    Number\n        V => 1,\n}"),
            [None]
        );
        assert_eq!(
            questions("V: u8 = {\n    Unknown\n    Number => 1,\n}"),
            [None]
        );
    }
}
