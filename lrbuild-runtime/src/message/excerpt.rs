//! Draws lines of the input with carets under the labelled spans.
//!
//! An excerpt is small however long its lines are, and holds no control characters that a terminal
//! emulator would act on.
//!
//! ```text
//!   |
//! 1 | f(1;
//!   |  ^ this is never closed
//!   |    ^
//! ```

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::width::text_width;
use super::{Label, LineIndex};

/// A longer line is cut, counting characters.
const MAX_LINE_LEN: usize = 120;
/// How many characters a cut line keeps before the caret.
const LEAD: usize = 40;
const TAB: &str = "    ";

/// A line of the input, or carets and the words beside them.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Row {
    /// The line's number, or as many spaces.
    pub margin: String,
    pub text: String,
    pub is_source: bool,
}

/// Returns the rows that show `marks`, which must be sorted by their start.
pub(super) fn excerpt(lines: &LineIndex<'_>, marks: &[Label]) -> Vec<Row> {
    let Some(last) = marks.last() else {
        return Vec::new();
    };
    let digits = lines.position(last.span.start).line.to_string().len();
    let row = |number: Option<usize>, text: &str| Row {
        margin: number.map_or(" ".repeat(digits), |it| format!("{it:digits$}")),
        text: text.trim_end().to_string(),
        is_source: number.is_some(),
    };
    let mut rows = Vec::from([row(None, "")]);
    let mut shown: Option<Window> = None;
    for mark in marks {
        let number = lines.position(mark.span.start).line;
        let line = lines.line_span(number);
        let start = lines.clamp(mark.span.start).min(line.end);
        let window = match shown.take().filter(|it| it.shows(start)) {
            Some(window) => window,
            None => {
                let window = Window::around(lines.text, line, start);
                rows.push(row(Some(number), &window.text(lines.text)));
                window
            }
        };
        let end = lines.clamp(mark.span.end).clamp(start, window.part.end);
        let cells = |span| text_width(&visible(&lines.text[span]));
        let indent = window.opening().len() + cells(window.part.start..start);
        let carets = "^".repeat(cells(start..end).max(1));
        rows.push(row(None, &format!("{:indent$}{carets} {}", "", mark.text)));
        shown = Some(window);
    }
    rows
}

/// The part of a line that is shown.
struct Window {
    line: Range<usize>,
    part: Range<usize>,
}

impl Window {
    fn around(text: &str, line: Range<usize>, caret: usize) -> Self {
        let end_from = |start: usize| {
            let beyond = text[start..line.end].char_indices().nth(MAX_LINE_LEN);
            beyond.map_or(line.end, |(length, _)| start + length)
        };
        let mut start = line.start;
        if end_from(start) < line.end {
            let lead = text[start..caret].char_indices().nth_back(LEAD - 1);
            start += lead.map_or(0, |(skipped, _)| skipped);
        }
        let part = start..end_from(start);
        Self { line, part }
    }

    fn shows(&self, offset: usize) -> bool {
        self.part.contains(&offset) || (offset == self.part.end && offset == self.line.end)
    }

    fn opening(&self) -> &'static str {
        ellipsis(self.part.start > self.line.start)
    }

    fn text(&self, text: &str) -> String {
        let closing = ellipsis(self.part.end < self.line.end);
        [self.opening(), &visible(&text[self.part.clone()]), closing].concat()
    }
}

pub(super) fn ellipsis(is_cut: bool) -> &'static str {
    if is_cut { "..." } else { "" }
}

/// Whether the character would move the cursor, turn the direction of writing, or hide in the text:
/// the categories Cc, Cf, Zl and Zp. The two joiners are let through, as words and emoji need them.
pub(super) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character as u32,
            0xad | 0x600..=0x605 | 0x61c | 0x6dd | 0x70f | 0x890..=0x891 | 0x8e2 | 0x180e
            | 0x200b | 0x200e..=0x200f | 0x2028..=0x202e | 0x2060..=0x206f | 0xfeff
            | 0xfff9..=0xfffb | 0x110bd | 0x110cd | 0x13430..=0x1343f | 0x1bca0..=0x1bca3
            | 0x1d173..=0x1d17a | 0xe0001 | 0xe0020..=0xe007f)
}

fn visible(text: &str) -> String {
    let mut shown = String::new();
    let mut in_flag = false;
    for character in text.chars() {
        // The flag of a region, such as Wales, is a black flag followed by tag characters.
        in_flag = character == '🏴' || in_flag && ('\u{e0020}'..='\u{e007f}').contains(&character);
        match character {
            _ if in_flag => shown.push(character),
            '\t' => shown.push_str(TAB),
            // Unicode has a picture for each of these.
            '\0'..' ' => shown.extend(char::from_u32('␀' as u32 + character as u32)),
            _ if is_unprintable(character) => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(character),
        }
    }
    shown
}
