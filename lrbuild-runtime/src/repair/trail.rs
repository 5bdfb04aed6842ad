//! A record of the edits and of the few tokens before each, from which the text is mended.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::patches::{Kind, Part};
use super::relayout::rewrite_gap;
use super::repairer::Event;
use crate::message::Vocabulary;
use crate::scan::{Cursor, Phase, Scanner, Spellings};
use crate::tables::Switch;

/// So many tokens before an edit are checked for running into what now follows. With a token `...`,
/// for example, an inserted `.` changes how the last two are read.
const TOKENS_BEFORE: usize = 4;

#[derive(Default)]
pub struct Trail {
    entries: Vec<Entry>,
    /// How many tokens at the end of `entries` were kept.
    kept: usize,
    /// Whether no written token has followed the last edit. The gap up to that one may change.
    is_in_gap: bool,
}

struct Entry {
    event: Event,
    /// Where the skipped text before its token starts.
    from: Cursor,
    /// Whether that text is deleted too, as it lies between two deleted tokens.
    extends_deletion: bool,
    /// The number of the last mistake.
    mistake: usize,
}

impl Trail {
    pub fn record(&mut self, event: Event, from: Cursor, extends_deletion: bool, mistake: usize) {
        self.kept = match event {
            Event::Mistake => return,
            // The lines of a block that repair has bent all get a new indentation.
            Event::Kept(it) if !it.start.lines.is_bent && !self.is_in_gap => self.kept + 1,
            _ => 0,
        };
        self.is_in_gap = match event {
            Event::Kept(it) => it.span().is_empty() && self.kept == 0,
            _ => true,
        };
        self.entries.push(Entry {
            event,
            from,
            extends_deletion,
            mistake,
        });
        if self.kept == 4 * TOKENS_BEFORE {
            let end = self.entries.len();
            self.entries.drain(end - self.kept..end - TOKENS_BEFORE);
            self.kept = TOKENS_BEFORE;
        }
    }

    /// The recorded stretches of the mended text, in order.
    pub(super) fn parts<E>(
        &self,
        scanner: &mut Scanner<'static, '_, E>,
        spellings: &mut Spellings,
        vocabulary: &Vocabulary,
    ) -> Vec<Part> {
        let mut parts = Vec::new();
        // The first part after the last token, and whether an edit has touched that gap.
        let (mut gap, mut is_touched, mut joins) = (0, false, false);
        for entry in &self.entries {
            let start = match entry.event {
                Event::Inserted { at, .. } => at,
                Event::Kept(it) | Event::Deleted(it) | Event::End(Some(it)) => it.start,
                Event::Mistake | Event::End(None) => continue,
            };
            let part = |scanner: &Scanner<'_, '_, E>, kind, from: Cursor, to: Cursor| Part {
                kind,
                span: from.position..to.position,
                mode: scanner.modes.current(from.modes),
                mode_after: scanner.modes.current(to.modes),
                mistake: entry.mistake,
            };
            let mut cursor = entry.from;
            while !entry.extends_deletion && cursor.position < start.position {
                // No contextual token matched here, or the text would not have been skipped.
                let piece = scanner.read(cursor, &mut |_| false, &mut |_| false);
                let is_plain = piece.switch == Switch::Stay;
                let kind = if is_plain { Kind::Skipped } else { Kind::Token };
                parts.push(part(scanner, kind, cursor, piece.end));
                cursor = piece.end;
            }
            let token = match entry.event {
                Event::Kept(lexed) if lexed.span().is_empty() => continue,
                Event::Kept(lexed) => part(scanner, Kind::Token, start, lexed.end),
                Event::Inserted { terminal, at, .. } if vocabulary.sample(terminal).is_some() => {
                    let sample = vocabulary.sample(terminal).unwrap_or_default();
                    let spelled =
                        spellings.token(scanner.modes.current(at.modes), terminal, sample);
                    let (text, switch) = spelled.unwrap_or((sample, Switch::Stay));
                    let modes = scanner.modes.switched(at.modes, switch, at.position);
                    part(
                        scanner,
                        Kind::Inserted(text.to_string()),
                        at,
                        Cursor { modes, ..at },
                    )
                }
                Event::Inserted { at, .. } => {
                    is_touched = true;
                    parts.push(part(scanner, Kind::Deleted, at, at));
                    continue;
                }
                Event::Deleted(lexed) => {
                    is_touched = true;
                    joins |= lexed.span().is_empty() && lexed.if_deleted.phase == Phase::Continued;
                    parts.push(part(scanner, Kind::Deleted, cursor, lexed.end));
                    continue;
                }
                // What the parser did not need closed is closed by skipped text, as a comment is.
                _ => {
                    while let Some(open) = scanner.modes.innermost(cursor.modes)
                        && let Some(closer) = spellings.skipped(open.mode, Switch::Pop)
                    {
                        let inside = cursor;
                        cursor.modes = open.outer;
                        parts.push(part(
                            scanner,
                            Kind::Inserted(closer.to_string()),
                            inside,
                            cursor,
                        ));
                    }
                    continue;
                }
            };
            let follows_line_end =
                matches!(token.kind, Kind::Inserted(_)) && start.lines.phase == Phase::Start;
            if scanner.layout.is_some() && (is_touched || start.lines.is_bent || follows_line_end) {
                // A token that is inserted after a line's end may have no gap yet.
                parts.push(part(scanner, Kind::Deleted, start, start));
                rewrite_gap(&mut parts, gap, start, joins, scanner);
            }
            parts.push(token);
            (gap, is_touched, joins) = (parts.len(), false, false);
        }
        parts
    }
}
