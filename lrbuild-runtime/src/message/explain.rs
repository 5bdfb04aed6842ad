//! Words an error, and what repair did about it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use super::excerpt::Mark;
use super::words::{END_OF_INPUT, alternatives, quote};
use super::{LineIndex, Message, Vocabulary};
use crate::edit::Edit;
use crate::error::ParseError;

/// More inserted tokens in a row are counted and not named.
const MOST_NAMED: usize = 6;
/// A message shows no more places than this.
const MOST_MARKS: usize = 8;

/// What the parser knew of an error, and a [`ParseError`] has no field for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Insight {
    /// What could have stood in place of text that is no token.
    pub expected: Option<Vec<&'static str>>,
    pub unfinished: Option<Unfinished>,
    /// Where a lexer mode was opened that the input ends in.
    pub opener: Option<usize>,
    /// The text that a hook failed on.
    pub hook_span: Option<Range<usize>>,
    pub uneven: Option<Uneven>,
}

/// A line whose indentation fits no open block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uneven {
    /// The first token of an earlier line in the innermost block.
    pub other_line: Option<usize>,
}

/// Text that starts like a token and breaks off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfinished {
    pub span: Range<usize>,
    /// What it might have become. There is none if that is only skipped text.
    pub terminals: Vec<&'static str>,
    pub is_at_end: bool,
}

impl Insight {
    pub fn ends_inside_token(&self) -> bool {
        self.unfinished.as_ref().is_some_and(|it| it.is_at_end)
    }
}

/// Its token is the spelling of a terminal, or empty if that is not known.
pub(crate) type Erased<'a> = ParseError<Option<usize>, &'a str, &'a dyn Display>;

pub(crate) fn explain(
    lines: &LineIndex<'_>,
    vocabulary: &Vocabulary,
    error: &Erased<'_>,
    insight: &Insight,
    edits: &[Edit<Option<usize>>],
) -> Message {
    let wording = Wording { lines, vocabulary };
    // How the rest of the input was dropped is of no interest.
    let repairs = wording.repairs(if insight.ends_inside_token() || insight.uneven.is_some() {
        &[]
    } else {
        edits
    });
    let (text, span) = match &insight.unfinished {
        Some(unfinished) => wording.unfinished(unfinished),
        None => wording.error(error, insight),
    };
    // A hook's error has no location, but its token was skipped.
    let span = span.or(repairs.first().map(|it| it.span.clone()));
    let marks = span.clone().map(|span| {
        let opener = insight.opener.map(|at| Mark {
            span: at..at,
            label: "this is never closed".to_string(),
        });
        let block = insight.uneven.and_then(|it| it.other_line).map(|at| Mark {
            span: wording.word_at(at),
            label: "the block is indented like this".to_string(),
        });
        let label = String::new();
        wording.marks(Mark { span, label }, opener.or(block), repairs)
    });
    Message {
        is_incomplete: error.is_incomplete() || insight.ends_inside_token(),
        ..Message::new(lines, text, span, marks.unwrap_or_default())
    }
}

struct Wording<'a> {
    lines: &'a LineIndex<'a>,
    vocabulary: &'a Vocabulary,
}

impl Wording<'_> {
    fn error(&self, error: &Erased<'_>, insight: &Insight) -> (String, Option<Range<usize>>) {
        let mut span = error.span().and_then(|it| Some(it.start?..it.end?));
        let (expected, found) = match error {
            ParseError::User { error } => return (error.to_string(), insight.hook_span.clone()),
            ParseError::InvalidToken { location } => {
                span = location.map(|start| self.word_at(start));
                if insight.uneven.is_some() {
                    return (
                        "this line's indentation matches no open block".to_string(),
                        span,
                    );
                }
                (insight.expected.clone(), self.found(&span, ""))
            }
            ParseError::UnrecognizedEof { expected, .. } => {
                (Some(borrowed(expected)), Some(END_OF_INPUT.to_string()))
            }
            ParseError::UnrecognizedToken { token, expected } => {
                (Some(borrowed(expected)), self.found(&span, token.1))
            }
            ParseError::ExtraToken { token } => (Some(Vec::new()), self.found(&span, token.1)),
        };
        let expected = expected.map(|it| self.vocabulary.choices(&it));
        let text = match (expected, found) {
            (Some(expected), Some(found)) if expected != found => {
                format!("expected {expected}, found {found}")
            }
            (Some(expected), None) => format!("expected {expected}"),
            (_, Some(found)) => format!("did not expect {found}"),
            (None, None) => "invalid token".to_string(),
        };
        (text, span)
    }

    /// Points at the character that is wrong, or if there is none at the token.
    fn unfinished(&self, token: &Unfinished) -> (String, Option<Range<usize>>) {
        let names = token.terminals.iter().map(|it| self.vocabulary.name(it));
        let name = match token.terminals.len() {
            1..=3 => alternatives(names.collect()),
            _ => self
                .found(&Some(token.span.clone()), "")
                .unwrap_or_default(),
        };
        let end = token.span.end;
        let rest = self.lines.text.get(end..).unwrap_or_default();
        let (found, span) = match rest.chars().next() {
            None => (END_OF_INPUT.to_string(), token.span.clone()),
            Some('\n' | '\r') => (quote("\n"), token.span.clone()),
            Some(wrong) => (quote(&wrong.to_string()), end..end + wrong.len_utf8()),
        };
        (
            format!("expected the rest of {name}, found {found}"),
            Some(span),
        )
    }

    /// A token's text, or for want of any the name of its terminal.
    fn found(&self, span: &Option<Range<usize>>, terminal: &str) -> Option<String> {
        match span.clone().and_then(|span| self.lines.text.get(span)) {
            None | Some("") if terminal.is_empty() => None,
            None | Some("") => Some(self.vocabulary.name(terminal)),
            Some(text) => Some(quote(text)),
        }
    }

    /// The word that starts here, or else one character.
    fn word_at(&self, start: usize) -> Range<usize> {
        const LONGEST: usize = 64;
        let start = self.lines.clamp(start);
        let characters = self.lines.text[start..].chars();
        let first = characters.clone().next().map_or(0, char::len_utf8);
        let word = characters
            .take(LONGEST)
            .take_while(|it| it.is_alphanumeric());
        start..start + word.map(char::len_utf8).sum::<usize>().max(first)
    }

    /// One mark for each run of edits.
    fn repairs(&self, mut edits: &[Edit<Option<usize>>]) -> Vec<Mark> {
        let mut marks = Vec::new();
        while let Some(Some(start)) = edits.first().map(|it| it.span().start) {
            let (mut end, mut inserted) = (start, Vec::new());
            while let Some(edit) = edits.first().filter(|it| it.span().start <= Some(end)) {
                match *edit {
                    Edit::Insert { terminal, .. } => inserted.push(terminal),
                    Edit::Delete { ref span } => end = span.end.unwrap_or(end).max(end),
                }
                edits = &edits[1..];
            }
            let label = match (inserted.is_empty(), start == end) {
                (true, _) => "skipped".to_string(),
                (false, true) => format!("missing {}", self.sequence(&inserted)),
                (false, false) => format!("read as {}", self.sequence(&inserted)),
            };
            let span = start..end;
            marks.push(Mark { span, label });
        }
        marks
    }

    fn sequence(&self, terminals: &[&str]) -> String {
        let mut runs = terminals.chunk_by(|one, other| one == other);
        let named = runs.by_ref().take(MOST_NAMED).map(|run| match run.len() {
            1 => self.vocabulary.name(run[0]),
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

    /// The first repair speaks for the error too, if they are on one line.
    fn marks(&self, error: Mark, opener: Option<Mark>, mut repairs: Vec<Mark>) -> Vec<Mark> {
        let line = |mark: &Mark| self.lines.position(mark.span.start).line;
        repairs.truncate(MOST_MARKS);
        match repairs.first_mut() {
            _ if opener.as_ref().is_some_and(|it| it.span == error.span) => {}
            Some(first) if line(first) == line(&error) => {
                if first.span.is_empty() || first.span.start < error.span.start {
                    first.span = error.span;
                }
            }
            _ => repairs.push(error),
        }
        repairs.extend(opener);
        let mut marks = Vec::<Mark>::new();
        for mark in repairs {
            let index = marks.partition_point(|it| it.span.start <= mark.span.start);
            marks.insert(index, mark);
        }
        marks
    }
}

fn borrowed(terminals: &[String]) -> Vec<&str> {
    terminals.iter().map(String::as_str).collect()
}
