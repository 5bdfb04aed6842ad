//! Substitutes named fragments into the regexes that use them.
//!
//! ```text
//! before:  fragments { digits = r"[0-9]+" }     r"{digits}\.{digits}"
//! after:   r"(?:[0-9]+)\.(?:[0-9]+)"
//! ```
//!
//! `{name}` is otherwise invalid in a regex, so the notation is unambiguous. The exceptions, inside
//! a character class and after an escape such as `\p`, are left alone.

use indexmap::IndexMap;

use super::report::Report;
use super::validate::distinct;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::{File, Fragment};

/// The longest expanded regex, in bytes. Each fragment can double the one before it.
const MAX_LENGTH: usize = 100_000;

/// The expanded text of each fragment, or None if it had an error.
pub(super) struct Fragments<'a>(IndexMap<&'a str, Option<String>>);

impl<'a> Fragments<'a> {
    /// A fragment may use those before it.
    pub fn new(file: &'a File, report: &mut Report) -> Self {
        distinct(
            file.fragments.iter().map(|it| &it.name),
            "the fragment",
            report,
        );
        let mut fragments = Self(IndexMap::new());
        for Fragment {
            name, regex, span, ..
        } in &file.fragments
        {
            let expanded = fragments.expand(regex, *span, report).filter(|regex| {
                let cause = match regex_syntax::parse(regex) {
                    Err(regex_syntax::Error::Parse(error)) => error.kind().to_string(),
                    Err(regex_syntax::Error::Translate(error)) => error.kind().to_string(),
                    _ => return true,
                };
                report.error(format!("bad regex: {cause}"), *span);
                false
            });
            // Under `(?x)` a fragment may end in a comment, which would swallow the `)`.
            let end = if regex.contains("(?x)") { "\n" } else { "" };
            fragments
                .0
                .insert(&name.text, expanded.map(|it| format!("(?:{it}{end})")));
        }
        fragments
    }

    /// Returns `regex` with its fragments substituted, or None after an error.
    pub fn expand(&self, regex: &str, span: Span, report: &mut Report) -> Option<String> {
        let (mut expanded, mut rest, mut classes) = (String::new(), regex, 0_usize);
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            match first {
                '\\' => length = escape_length(rest),
                '[' => {
                    classes += 1;
                    // A `]` at the start of a class is a literal, and does not close it.
                    length += ["]", "^]"]
                        .iter()
                        .find(|it| rest[1..].starts_with(**it))
                        .map_or(0, |it| it.len());
                }
                ']' => classes = classes.saturating_sub(1),
                _ => {}
            }
            match name_at(rest).filter(|_| classes == 0 && !self.0.is_empty()) {
                None => expanded += &rest[..length],
                Some(name) => {
                    length = name.len() + 2;
                    let Some(fragment) = self.0.get(name) else {
                        let error = Diagnostic::error(format!(
                            "no fragment `{name}` is defined before this"
                        ));
                        report.unknown(error.at(span), name, self.0.keys().copied());
                        return None;
                    };
                    expanded += fragment.as_ref()?;
                    if expanded.len() > MAX_LENGTH {
                        report.error(
                            format!(
                                "with its fragments, this regex has more than {MAX_LENGTH} bytes"
                            ),
                            span,
                        );
                        return None;
                    }
                }
            }
            rest = &rest[length..];
        }
        Some(expanded)
    }
}

fn name_at(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('{')?;
    let (name, rest) = inside.split_at(inside.find(|it: char| it != '_' && !it.is_alphanumeric())?);
    (rest.starts_with('}') && name.starts_with(|it: char| !it.is_numeric())).then_some(name)
}

/// Returns the length of the escape at the start of `text`, including the `{` of `\p{…}`.
fn escape_length(text: &str) -> usize {
    match text[1..].chars().next() {
        Some('p' | 'P' | 'x' | 'u' | 'U' | 'b') if text[2..].starts_with('{') => 3,
        escaped => 1 + escaped.map_or(0, char::len_utf8),
    }
}
