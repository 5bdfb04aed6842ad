//! Chooses the headline and the labels of a [`Message`].
//!
//! In come an error, its [`ErrorDetails`] and what repair did about it. The first case that applies
//! gives the headline, though a message from the grammar's `messages` block overrides its text:
//!
//! | Case | Headline |
//! |---|---|
//! | The user's own error | its `Display` text |
//! | Uneven indentation | this line's indentation matches no open block |
//! | An unfinished token, or a string that repair ended | this string is never closed |
//! | An operator that `nonassoc` forbids | `<` cannot be chained |
//! | A clear repair, as of `f(1 2)` | missing `,` |
//! | Anything else, as `f(x)` | expected a number or `)`, found a name `x` |
//!
//! In the last case the edits are shown as labels.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use super::details::{ErrorDetails, Unfinished};
use super::edits::Replacement;
use super::words::{END_OF_INPUT, alternatives, quote};
use super::{Label, LineIndex, Message, Vocabulary};
use crate::edit::Edit;
use crate::error::{ParseError, TOO_AMBIGUOUS};

/// A message shows no more places than this.
const MAX_LABELS: usize = 6;

/// An error without type parameters. Its token is the spelling of a terminal, or empty if unknown.
pub(crate) type Erased<'a> = ParseError<Option<usize>, &'a str, &'a dyn Display>;

/// What repair did about an error.
#[derive(Default)]
pub(crate) struct RepairSummary {
    pub edits: Vec<Edit<Option<usize>>>,
    /// The openers of the closers that it inserted.
    pub openers: Vec<Range<usize>>,
    /// For an action's error, the span of its alternative.
    pub alternative: Option<Range<usize>>,
}

/// A message's first line, the span that it is about, and the label at that span.
pub(super) struct Headline {
    pub text: String,
    pub span: Option<Range<usize>>,
    pub label: String,
    /// Whether the text makes labels for the edits unnecessary.
    pub covers_edits: bool,
    /// Whether the excerpt marks its span.
    pub is_shown: bool,
}

impl Headline {
    pub fn new(text: impl Into<String>, span: Option<Range<usize>>) -> Self {
        let (text, label) = (text.into(), String::new());
        Self {
            text,
            span,
            label,
            covers_edits: true,
            is_shown: true,
        }
    }
}

pub(crate) fn explain(
    lines: &LineIndex<'_>,
    vocabulary: &Vocabulary,
    error: &Erased<'_>,
    details: &ErrorDetails,
    summary: &RepairSummary,
) -> Message {
    let wording = Wording { lines, vocabulary };
    let replacements = Replacement::all(&summary.edits);
    let span = error.span().and_then(|it| Some(it.start?..it.end?));
    let mut labels = Vec::new();
    let mut headline = match (error, &details.unfinished) {
        // A hook's error has no location, but its token was skipped.
        (ParseError::User { error }, None) => Headline::new(
            error.to_string(),
            summary
                .alternative
                .clone()
                .or(replacements.first().map(|it| it.span.clone())),
        ),
        _ if details.uneven.is_some() => {
            let other = details.uneven.and_then(|it| it.other_line);
            labels.extend(
                other.map(|it| Label::new(wording.word_at(it), "the block is indented like this")),
            );
            let has_tab = |at: usize| {
                let mut indentation = wording
                    .text(&(0..at))
                    .chars()
                    .rev()
                    .take_while(|it| matches!(it, ' ' | '\t'));
                indentation.any(|it| it == '\t')
            };
            let start = span.map(|it| it.start);
            let mut headline = Headline::new(
                "this line's indentation matches no open block",
                start.map(|it| wording.word_at(it)),
            );
            if other
                .zip(start)
                .is_some_and(|(other, own)| has_tab(other) != has_tab(own))
            {
                headline.label = "only one of the two lines is indented with tabs".to_string();
            }
            headline
        }
        (_, Some(token)) if !details.is_cut || wording.wrong_character(token).is_some() => {
            wording.unfinished(token)
        }
        _ if details.is_cut && !replacements.is_empty() => {
            wording.cut_string(replacements[0].span.clone(), &mut labels)
        }
        (ParseError::UnrecognizedToken { token, expected }, _)
            if vocabulary.is_chained(
                token.1,
                &Vec::from_iter(expected.iter().map(String::as_str)),
            ) =>
        {
            let text = format!("{} cannot be chained", vocabulary.name(token.1));
            Headline {
                label: "add parentheses".to_string(),
                ..Headline::new(text, span)
            }
        }
        _ => (wording.instruction(
            &replacements,
            details,
            summary.openers.len(),
            &span,
            &mut labels,
        ))
        .unwrap_or_else(|| wording.expectation(error, details, span)),
    };
    if let Some(text) = details.example {
        headline.text = text.to_string();
    }
    if !headline.covers_edits {
        wording.describe(&replacements, details, &mut headline, &mut labels);
    }
    if details.unfinished.is_none() && !details.is_cut {
        wording.openers(details, summary, &mut labels);
    }
    labels.truncate(MAX_LABELS);
    let primary = headline
        .span
        .clone()
        .filter(|it| headline.is_shown && labels.iter().all(|other| other.span.start != it.start));
    labels.extend(primary.map(|it| Label::new(it, headline.label)));
    Message {
        is_incomplete: error.is_incomplete() || details.ends_inside_token(),
        ..Message::new(lines, headline.text, headline.span, labels)
    }
}

pub(super) struct Wording<'a> {
    pub lines: &'a LineIndex<'a>,
    pub vocabulary: &'a Vocabulary,
}

impl Wording<'_> {
    /// The headline "expected …, found …".
    fn expectation(
        &self,
        error: &Erased<'_>,
        details: &ErrorDetails,
        mut span: Option<Range<usize>>,
    ) -> Headline {
        let borrowed = |terminals| {
            Some(Vec::from_iter(
                <[String]>::iter(terminals).map(String::as_str),
            ))
        };
        let (expected, found) = match error {
            ParseError::UnrecognizedEof { expected, .. } => {
                (borrowed(expected), Some(END_OF_INPUT.to_string()))
            }
            ParseError::UnrecognizedToken { token, expected } => {
                (borrowed(expected), self.found(&span, token.1))
            }
            ParseError::ExtraToken { token } => (Some(Vec::new()), self.found(&span, token.1)),
            _ => {
                span = span.map(|it| self.word_at(it.start));
                (details.expected.clone(), self.found(&span, ""))
            }
        };
        if expected.as_deref() == Some(&[TOO_AMBIGUOUS]) {
            return Headline::new(
                format!("too ambiguous: the parser needs {TOO_AMBIGUOUS}"),
                span,
            );
        }
        let text = match (expected.map(|it| self.vocabulary.choices(&it)), found) {
            (Some(expected), Some(found)) if expected != found => {
                format!("expected {expected}, found {found}")
            }
            (Some(expected), None) => format!("expected {expected}"),
            (_, Some(found)) => format!("did not expect {found}"),
            (None, None) => "invalid token".to_string(),
        };
        Headline {
            covers_edits: false,
            ..Headline::new(text, span)
        }
    }

    /// The character at which a token breaks off, unless that is the end of its line.
    fn wrong_character(&self, token: &Unfinished) -> Option<char> {
        let next = self.lines.text.get(token.span.end..)?.chars().next();
        next.filter(|it| !matches!(it, '\n' | '\r'))
    }

    /// The headline for an unfinished token. It points at the wrong escape or character, or at the
    /// whole token if there is none.
    fn unfinished(&self, token: &Unfinished) -> Headline {
        /// `\u{10ffff` is the longest start of an escape in common use.
        const MAX_ESCAPE_LEN: usize = 10;
        let (Range { start, end }, text) = (token.span.clone(), self.text(&token.span));
        let is_string = text
            .trim_start_matches(char::is_alphabetic)
            .starts_with(['"', '\'', '`']);
        let names = token.terminals.iter().map(|it| self.vocabulary.name(it));
        let name = match token.terminals.len() {
            1..=3 => alternatives(names.collect()),
            _ => quote(text),
        };
        let Some(wrong) = self.wrong_character(token) else {
            let text = match token.terminals.len() {
                _ if is_string => "this string is never closed".to_string(),
                0 => "this comment is never closed".to_string(),
                _ if token.is_at_end => {
                    format!("expected the rest of {name}, found {END_OF_INPUT}")
                }
                _ => format!("expected the rest of {name}, found a line break"),
            };
            return Headline::new(text, Some(start..end));
        };
        let after = end + wrong.len_utf8();
        let is_open = |&at: &usize| {
            text[..at]
                .bytes()
                .rev()
                .take_while(|&it| it == b'\\')
                .count()
                % 2
                == 0
        };
        let is_escape = |&at: &usize| {
            let inside = &text[at + 1..];
            inside.len() < MAX_ESCAPE_LEN
                && inside
                    .bytes()
                    .all(|it| it.is_ascii_alphanumeric() || it == b'{')
        };
        match text.rfind('\\').filter(is_open).filter(is_escape) {
            Some(at) => {
                let is_closer = text[at..].len() > 1 && !wrong.is_alphanumeric();
                let span = start + at..if is_closer { end } else { after };
                Headline::new(
                    format!("{} is not a valid escape", quote(self.text(&span))),
                    Some(span),
                )
            }
            None => {
                let found = quote(self.text(&(end..after)));
                Headline::new(
                    format!("expected the rest of {name}, found {found}"),
                    Some(end..after),
                )
            }
        }
    }

    /// The headline for a string that repair ended early, lexing the rest of its text as tokens.
    fn cut_string(&self, span: Range<usize>, labels: &mut Vec<Label>) -> Headline {
        let text = self.text(&span).trim_start_matches(char::is_alphabetic);
        let quotes = text
            .chars()
            .next()
            .map(|first| text.len() - text.trim_start_matches(first).len());
        let closer = quote(&text[..quotes.filter(|&it| it == 3).unwrap_or(text.len().min(1))]);
        let line = |at| self.lines.position(at).line;
        let mut headline = Headline::new("this string is never closed", Some(span.clone()));
        if line(span.start) == line(span.end) {
            headline.label = format!("missing {closer} at its end");
        } else {
            labels.push(Label::new(
                span.end..span.end,
                format!("missing {closer}, perhaps here"),
            ));
        }
        headline
    }

    /// Adds labels at the brackets, blocks and modes that were left open.
    fn openers(&self, details: &ErrorDetails, summary: &RepairSummary, labels: &mut Vec<Label>) {
        let mut spans = summary.openers.clone();
        if let Some([opener, closer]) = details.mismatched_pair {
            spans.truncate(0);
            labels.push(Label::new(
                self.word_at(opener),
                "this is probably never closed",
            ));
            labels.push(Label::new(
                self.word_at(closer),
                "by its indentation, this closes an outer one",
            ));
        }
        let mode = details
            .opener
            .filter(|&at| spans.iter().all(|it| it.start != at));
        spans.extend(mode.map(|at| at..at));
        let is_mismatch = summary
            .edits
            .iter()
            .any(|it| matches!(it, Edit::Delete { .. }));
        let text = if is_mismatch {
            "to close this"
        } else {
            "this is never closed"
        };
        labels.extend(spans.into_iter().map(|it| Label::new(it, text)));
    }

    /// Describes the token that was found: its text, after its terminal's display name if it has
    /// one.
    pub fn found(&self, span: &Option<Range<usize>>, terminal: &str) -> Option<String> {
        let name = self
            .vocabulary
            .display_name(terminal)
            .filter(|it| !it.starts_with('`'));
        match (
            span.clone().and_then(|span| self.lines.text.get(span)),
            name,
        ) {
            (None | Some(""), _) if terminal.is_empty() => None,
            // At a line break, layout can give an empty token whose terminal is a literal, such as
            // `;`.
            (Some(""), None) if terminal.starts_with('"') && !self.lines.text.is_empty() => {
                Some(quote("\n"))
            }
            (None | Some(""), _) => Some(self.vocabulary.name(terminal)),
            (Some(text), Some(name)) if !text.trim().is_empty() => {
                Some(format!("{name} {}", quote(text)))
            }
            (Some(text), _) => Some(quote(text)),
        }
    }

    pub fn text(&self, span: &Range<usize>) -> &str {
        self.lines.text.get(span.clone()).unwrap_or_default()
    }

    /// The word that starts here, or else one character.
    fn word_at(&self, start: usize) -> Range<usize> {
        const MAX_LEN: usize = 64;
        let start = self.lines.clamp(start);
        let characters = self.lines.text[start..].chars();
        let first = characters.clone().next().map_or(0, char::len_utf8);
        let word = characters
            .take(MAX_LEN)
            .take_while(|it| it.is_alphanumeric());
        start..start + word.map(char::len_utf8).sum::<usize>().max(first)
    }
}
