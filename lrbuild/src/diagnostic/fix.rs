//! Fixes: text edits to a grammar, how to apply them, and how to show them as a diff.

use super::{Source, Span};

/// A longer diff is cut short.
const MAX_LINES: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    /// An imperative: "always shift ELSE".
    pub title: String,
    /// Sorted by position, and not overlapping.
    pub edits: Vec<Edit>,
    /// A sentence that the parser rejects once the fix is applied, written as names of terminals.
    pub loses: Option<String>,
}

fn in_order(edits: &[Edit]) -> Vec<&Edit> {
    let mut sorted = Vec::from_iter(edits);
    crate::collections::StableSort::stable_sort_by_key(&mut sorted[..], |it| it.span);
    sorted
}

/// Returns the edited text, or `None` if two edits overlap.
pub(crate) fn apply(text: &str, edits: &[Edit]) -> Option<String> {
    let (mut edited, mut done) = (String::new(), 0);
    for edit in in_order(edits) {
        edited.extend([text.get(done..edit.span.start)?, &edit.text]);
        done = edit.span.end;
    }
    Some(edited + &text[done..])
}

/// Maps an offset in the edited text back to the original text. An offset within inserted text maps
/// to the start of its edit.
pub(crate) fn original_offset(edits: &[Edit], offset: usize) -> usize {
    let (mut old, mut new) = (0, 0);
    for edit in in_order(edits) {
        let start = new + edit.span.start - old;
        if offset < start {
            break;
        } else if offset < start + edit.text.len() {
            return edit.span.start;
        }
        (old, new) = (edit.span.end, start + edit.text.len());
    }
    old + offset - new
}

impl Fix {
    /// The title, followed by the sentence that the fix loses, if there is one.
    pub fn full_title(&self) -> String {
        match self.loses.as_deref() {
            None => self.title.clone(),
            Some("") => format!("{}, though the empty input is then rejected", self.title),
            Some(sentence) => format!(
                "{}, though this gives up sentences such as `{sentence}`",
                self.title
            ),
        }
    }

    /// Lists the removed lines, each with its number in the old text, and the added lines.
    pub fn diff(&self, source: &Source) -> String {
        let (mut rest, mut lines) = (&self.edits[..], Vec::new());
        let mut named = None;
        while let Some(first) = rest.first() {
            let part = source.part_at(first.span.start);
            if source.parts.len() > 1 && named.replace(part) != Some(part) {
                lines.push(format!("  in {}", source.parts[part].name()));
            }
            let (mut around, mut count) = (source.lines_around(first.span), 1);
            while let Some(next) = rest.get(count).filter(|it| it.span.start < around.end) {
                (around.end, count) = (source.lines_around(next.span).end, count + 1);
            }
            let old = &source.text[around.range()];
            let within = rest[..count].iter().map(|Edit { span, text }| Edit {
                span: Span::new(span.start - around.start, span.end - around.start),
                text: text.clone(),
            });
            let new = apply(old, &Vec::from_iter(within)).unwrap_or_default();
            let (old, new) = (Vec::from_iter(old.lines()), Vec::from_iter(new.lines()));
            let number = source.position(around.start).line;
            let gone = (number..).zip(&old).filter(|it| !new.contains(it.1));
            let before = lines.len();
            lines.extend(gone.map(|(number, line)| format!("{number:>4} - {line}")));
            let only_inserts = lines.len() == before;
            lines.extend(
                new.iter()
                    .filter(|it| !old.contains(it) && !it.is_empty())
                    .map(|line| format!("     + {line}")),
            );
            // Without a removed line, the line that follows the insertion shows where it goes.
            if only_inserts && new.last() == old.last() {
                let next = (number..).zip(&old).last().filter(|it| !it.1.is_empty());
                lines.extend(next.map(|(number, line)| format!("{number:>4}   {line}")));
            }
            rest = &rest[count..];
        }
        if lines.len() > MAX_LINES {
            let more = lines.split_off(MAX_LINES - 1).len();
            lines.push(format!("       and {more} more lines"));
        }
        lines.join("\n")
    }
}
