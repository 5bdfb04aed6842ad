//! A log of the edits and of the few tokens before each, from which the text is patched.
//!
//! Events come in as repair emits them. Long runs of kept tokens are dropped, so the log grows with
//! the number of edits and not with the input. At the end it is turned into [`Segment`]s, for which
//! the skipped text is lexed again. Inserting `,` in `f(1 2)` gives:
//!
//! ```text
//! Token(f) Token(() Token(1) Inserted(,) Skipped( ) Token(2) Token())
//! ```

use alloc::string::ToString;
use alloc::vec::Vec;

use super::patches::{Segment, SegmentKind};
use super::relayout::rewrite_gap;
use super::repairer::Event;
use crate::message::Vocabulary;
use crate::scan::{Cursor, Phase, Scanner, Spellings};
use crate::tables::Switch;

/// This many tokens before an edit are checked for merging with the text that now follows them.
/// With a token `...`, for example, an inserted `.` changes how the two tokens before it are read.
const TOKENS_BEFORE: usize = 4;

#[derive(Default)]
pub struct EditLog {
    records: Vec<LogRecord>,
    /// How many kept tokens `records` ends with, counting only those that may be dropped.
    kept: usize,
    /// Whether no token with text has followed the last edit. The gap up to the next may change.
    is_in_gap: bool,
}

struct LogRecord {
    event: Event,
    /// Where the skipped text before its token starts.
    from: Cursor,
    /// Whether that skipped text is deleted too, as it lies between two deleted tokens.
    extends_deletion: bool,
    /// The index of the latest mistake at this event.
    mistake: usize,
}

impl EditLog {
    pub fn record(&mut self, event: Event, from: Cursor, extends_deletion: bool, mistake: usize) {
        self.kept = match event {
            Event::Mistake => return,
            // Where repair has changed the open blocks, every line is indented anew, so those
            // tokens must stay in the log.
            Event::Kept(it) if !it.start.lines.is_reindented && !self.is_in_gap => self.kept + 1,
            _ => 0,
        };
        self.is_in_gap = match event {
            Event::Kept(it) => it.span().is_empty() && self.kept == 0,
            _ => true,
        };
        self.records.push(LogRecord {
            event,
            from,
            extends_deletion,
            mistake,
        });
        if self.kept == 4 * TOKENS_BEFORE {
            let end = self.records.len();
            self.records.drain(end - self.kept..end - TOKENS_BEFORE);
            self.kept = TOKENS_BEFORE;
        }
    }

    /// Returns the logged stretches of the repaired text, in order.
    pub(super) fn segments<E>(
        &self,
        scanner: &mut Scanner<'static, '_, E>,
        spellings: &mut Spellings,
        vocabulary: &Vocabulary,
    ) -> Vec<Segment> {
        let mut segments = Vec::new();
        // `gap` is the index of the first segment after the last token. The flags say whether an
        // edit has touched that gap, and whether a line end was deleted in it.
        let (mut gap, mut is_touched, mut joins) = (0, false, false);
        for record in &self.records {
            let start = match record.event {
                Event::Inserted { at, .. } => at,
                Event::Kept(it) | Event::Deleted(it) | Event::End(Some(it)) => it.start,
                Event::Mistake | Event::End(None) => continue,
            };
            let segment = |scanner: &Scanner<'_, '_, E>, kind, from: Cursor, to: Cursor| Segment {
                kind,
                span: from.position..to.position,
                mode: scanner.modes.current(from.modes),
                mode_after: scanner.modes.current(to.modes),
                mistake: record.mistake,
            };
            let mut cursor = record.from;
            while !record.extends_deletion && cursor.position < start.position {
                // No contextual token matched here, or the text would not have been skipped.
                let piece = scanner.read(cursor, &mut |_| false, &mut |_| false);
                let is_plain = piece.switch == Switch::Stay;
                let kind = if is_plain {
                    SegmentKind::Skipped
                } else {
                    SegmentKind::Token
                };
                segments.push(segment(scanner, kind, cursor, piece.end));
                cursor = piece.end;
            }
            let token = match record.event {
                Event::Kept(lexed) if lexed.span().is_empty() => continue,
                Event::Kept(lexed) => segment(scanner, SegmentKind::Token, start, lexed.end),
                Event::Inserted { terminal, at, .. } if vocabulary.sample(terminal).is_some() => {
                    let sample = vocabulary.sample(terminal).unwrap_or_default();
                    let spelled =
                        spellings.token(scanner.modes.current(at.modes), terminal, sample);
                    let (text, switch) = spelled.unwrap_or((sample, Switch::Stay));
                    let modes = scanner.modes.switched(at.modes, switch, at.position);
                    segment(
                        scanner,
                        SegmentKind::Inserted(text.to_string()),
                        at,
                        Cursor { modes, ..at },
                    )
                }
                Event::Inserted { at, .. } => {
                    is_touched = true;
                    segments.push(segment(scanner, SegmentKind::Deleted, at, at));
                    continue;
                }
                Event::Deleted(lexed) => {
                    is_touched = true;
                    joins |= lexed.span().is_empty() && lexed.if_deleted.phase == Phase::Continued;
                    segments.push(segment(scanner, SegmentKind::Deleted, cursor, lexed.end));
                    continue;
                }
                // At the end of input, close each mode that skipped text can close, such as a
                // comment. The parser has no token for those.
                _ => {
                    while let Some(open) = scanner.modes.innermost(cursor.modes)
                        && let Some(closer) = spellings.skipped(open.mode, Switch::Pop)
                    {
                        let inside = cursor;
                        cursor.modes = open.outer;
                        segments.push(segment(
                            scanner,
                            SegmentKind::Inserted(closer.to_string()),
                            inside,
                            cursor,
                        ));
                    }
                    continue;
                }
            };
            let follows_line_end =
                matches!(token.kind, SegmentKind::Inserted(_)) && start.lines.phase == Phase::Start;
            if scanner.layout.is_some()
                && (is_touched || start.lines.is_reindented || follows_line_end)
            {
                // A token that is inserted after a line's end may have no gap yet.
                segments.push(segment(scanner, SegmentKind::Deleted, start, start));
                rewrite_gap(&mut segments, gap, start, joins, scanner);
            }
            segments.push(token);
            (gap, is_touched, joins) = (segments.len(), false, false);
        }
        segments
    }
}
