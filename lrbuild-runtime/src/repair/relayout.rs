//! Rewrites the gaps between tokens that repair has touched, so that lexing the repaired text gives
//! exactly the line ends, indents and dedents that the parser got.
//!
//! Those tokens have no text, so editing one means changing white space. An inserted indent, for
//! example, turns the gap before `y` in `if x:\ny` from `"\n"` into `"\n    "`.

use alloc::string::String;
use alloc::vec::Vec;

use super::patches::{Segment, SegmentKind};
use crate::scan::{Cursor, Level, Phase, Scanner};

/// Rewrites the segments from `first` on, which lie between two tokens. `next` is the lexer's state
/// at the second token, and `joins` says whether repair has deleted a line end between them.
pub(super) fn rewrite_gap<E>(
    segments: &mut Vec<Segment>,
    first: usize,
    next: Cursor,
    joins: bool,
    scanner: &Scanner<'_, '_, E>,
) {
    let (input, gap) = (scanner.input(), &mut segments[first..]);
    let is_skipped = |segment: &Segment| matches!(segment.kind, SegmentKind::Skipped);
    let has_break =
        |segment: &Segment| is_skipped(segment) && input[segment.span.clone()].contains('\n');
    let Some(last) = gap
        .last()
        .filter(|_| scanner.modes.current(next.modes) == 0)
    else {
        return;
    };
    let template = Segment {
        kind: SegmentKind::Deleted,
        span: last.span.end..last.span.end,
        ..*last
    };
    let is_file_start = first == 0 && gap[0].span.start == 0;
    let (mut kept, mut text) = match next.lines.phase {
        Phase::Open if next.lines.brackets == 0 && gap.iter().any(has_break) => (0, " ".into()),
        Phase::Continued if joins => (0, " ".into()),
        Phase::Start => (0, indentation(scanner.levels.open(next.lines))),
        _ => return,
    };
    if next.lines.phase == Phase::Start {
        let is_blank = |segment: &Segment| input[segment.span.clone()].trim_start().is_empty();
        match gap.iter().rposition(|it| has_break(it) && is_blank(it)) {
            Some(index) => {
                let blank = &input[gap[index].span.clone()];
                let lines = &blank[..blank.rfind('\n').map_or(0, |it| it + 1)];
                gap[index].kind = SegmentKind::Blank(String::from(lines) + &text);
                (kept, text) = (index + 1, String::new());
            }
            None if is_file_start => {}
            None => text.insert(0, '\n'),
        }
    }
    for segment in gap[kept..].iter_mut().filter(|it| is_skipped(it)) {
        segment.kind = SegmentKind::Deleted;
    }
    if !text.is_empty() {
        segments.push(Segment {
            kind: SegmentKind::Blank(text),
            ..template
        });
    }
}

/// The indentation of the innermost block. A block that repair inserted lies four spaces inside its
/// parent.
fn indentation(open: impl Iterator<Item = Level>) -> String {
    let mut open = open.peekable();
    let mut made_up = 0;
    let level = loop {
        match (open.next(), open.peek()) {
            (Some(level), Some(outer)) if level.is_made_up || outer.is_reindented => made_up += 1,
            (level, _) => break level.unwrap_or_default(),
        }
    };
    let tabs = (level.width.columns - level.width.characters).div_ceil(7);
    "\t".repeat(tabs) + &" ".repeat(level.width.characters - tabs + 4 * made_up)
}
