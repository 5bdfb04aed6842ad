//! Turns edits of tokens into changes of the text, such that lexing the new text gives exactly the
//! repaired tokens.
//!
//! An edit makes *seams*, where texts meet that were not side by side. A longest match that starts
//! before a seam may now reach across it. So the text is put together from its end, and each
//! segment is run through the DFA together with the *tail*, the final text after it. A segment
//! whose match would grow gets skipped text after it. To insert the name `a` in `let = 1`:
//!
//! ```text
//! segment   tail        result
//! `a`       ` = 1`      the match ends after `a`
//! `let`     `a = 1`     the match grows to `leta`, so a space goes between: `let a = 1`
//! ```
//!
//! Where a separator does not help, the skipped text at the seam is deleted, such as a comment that
//! has lost its line end.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use crate::edit::Patch;
use crate::scan::Spellings;
use crate::tables::{DEAD, LexerTable, Pattern, Switch};

/// The DFA runs at most this many bytes beyond a segment, which keeps the work linear.
const MAX_OVERRUN: usize = 256;

/// A stretch of the input, or an insertion.
pub(super) struct Segment {
    pub kind: SegmentKind,
    pub span: Range<usize>,
    /// The lexer's mode at its start.
    pub mode: u32,
    pub mode_after: u32,
    pub mistake: usize,
}

pub(super) enum SegmentKind {
    /// A kept token, or skipped text that switches the mode and so must stay too.
    Token,
    Skipped,
    Deleted,
    Inserted(String),
    /// White space that layout needs in place of the span.
    Blank(String),
}

/// Returns the patches in the order of the text, each with the index of its mistake.
pub(super) fn patches(
    table: &LexerTable<'_>,
    spellings: &mut Spellings,
    input: &str,
    segments: Vec<Segment>,
) -> Vec<(usize, Patch)> {
    let mut tail = Tail {
        table,
        reversed: Vec::new(),
        seam: None,
        skipped: Vec::new(),
        mistake: 0,
        patches: Vec::new(),
    };
    let mut position = input.len();
    for segment in segments.into_iter().rev() {
        if segment.span.end < position {
            tail.prepend(&input[segment.span.end..position]);
        }
        position = segment.span.start;
        tail.add(segment, input, spellings);
    }
    tail.patches.reverse();
    tail.patches
}

/// The end of the repaired text, which grows towards the start.
struct Tail<'a> {
    table: &'a LexerTable<'a>,
    reversed: Vec<u8>,
    /// How many bytes of the tail lie after its first seam.
    seam: Option<usize>,
    /// The spans of the skipped text that the tail starts with, which are read as one match.
    skipped: Vec<Range<usize>>,
    /// The index of the mistake that made the first seam.
    mistake: usize,
    /// In reverse order of the text.
    patches: Vec<(usize, Patch)>,
}

/// How the lexer reads a text that is put before the tail.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    /// Its match ends where the text does.
    Apart,
    /// It is skipped text, and forms one match with the skipped text that the tail starts with.
    Merged,
    /// Its match runs on into the tail, and so changes the tokens.
    Glued,
}

impl Tail<'_> {
    fn add(&mut self, segment: Segment, input: &str, spellings: &mut Spellings) {
        let text = match &segment.kind {
            SegmentKind::Token | SegmentKind::Skipped => &input[segment.span.clone()],
            SegmentKind::Deleted => {
                self.mistake = segment.mistake;
                return self.patch(segment.span, "");
            }
            SegmentKind::Blank(text) => {
                self.mistake = segment.mistake;
                self.prepend(text);
                return self.patch(segment.span, text);
            }
            SegmentKind::Inserted(text) => {
                (self.mistake, self.seam) = (segment.mistake, Some(self.reversed.len()));
                text
            }
        };
        let is_skipped = matches!(segment.kind, SegmentKind::Skipped);
        let mut fit = self.fit(segment.mode, text, is_skipped);
        if fit == Fit::Glued && self.separate(&segment, text, spellings) {
            fit = Fit::Apart;
        } else if fit == Fit::Glued && is_skipped {
            return self.patch(segment.span, "");
        } else if fit == Fit::Glued
            && self.drop_skipped()
            && self.fit(segment.mode, text, false) == Fit::Glued
        {
            self.separate(&segment, text, spellings);
        }
        let merged = core::mem::take(&mut self.skipped);
        self.prepend(text);
        match segment.kind {
            SegmentKind::Inserted(ref text) => self.patch(segment.span.clone(), text),
            SegmentKind::Skipped => {
                if fit == Fit::Merged {
                    self.skipped = merged;
                }
                self.skipped.push(segment.span);
            }
            _ => {}
        }
    }

    /// Puts skipped text between `segment` and the tail, if any keeps them apart. Returns whether
    /// it did.
    fn separate(&mut self, segment: &Segment, text: &str, spellings: &mut Spellings) -> bool {
        let (table, length, seam) = (self.table, self.reversed.len(), self.seam);
        let others = core::iter::once_with(|| spellings.skipped(segment.mode_after, Switch::Stay));
        for separator in [" ", "\n"].into_iter().chain(others.flatten()) {
            let best = table
                .matching(table.state_after(segment.mode_after, separator))
                .next();
            self.seam = Some(length);
            if best.is_some_and(Pattern::only_skips)
                && self.fit(segment.mode_after, separator, true) != Fit::Glued
            {
                self.reversed.extend(separator.bytes().rev());
                self.seam = Some(self.reversed.len());
                if !self.grows(segment.mode, text) {
                    self.skipped.clear();
                    self.patch(segment.span.end..segment.span.end, separator);
                    return true;
                }
                self.reversed.truncate(length);
            }
        }
        self.seam = seam;
        false
    }

    /// Deletes the skipped text that the tail starts with. Returns whether there was any.
    fn drop_skipped(&mut self) -> bool {
        let spans = core::mem::take(&mut self.skipped);
        for span in &spans {
            self.reversed.truncate(self.reversed.len() - span.len());
            // Deletions within that text already have their patches, so keep the list in order.
            let later = self
                .patches
                .iter()
                .rposition(|it| it.1.span.start >= span.end);
            let earlier = self.patches.split_off(later.map_or(0, |index| index + 1));
            self.patch(span.clone(), "");
            self.patches.extend(earlier);
        }
        !spans.is_empty()
    }

    fn fit(&self, mode: u32, text: &str, is_skipped: bool) -> Fit {
        let table = self.table;
        if self
            .seam
            .is_none_or(|seam| self.reversed.len() > seam + MAX_OVERRUN)
        {
            return Fit::Apart;
        }
        let state = table.state_after(mode, text);
        // Only a hook knows what would continue its token.
        let is_hooked = table.matching(state).all(|it| it.hook.is_some());
        let is_blank = self.reversed.last().is_none_or(u8::is_ascii_whitespace);
        if is_hooked && !is_blank && self.seam == Some(self.reversed.len()) && !is_skipped {
            return Fit::Glued;
        }
        let next_length = self.skipped.iter().map(Range::len).sum();
        match self.growth(state) {
            None => Fit::Apart,
            Some((length, best)) if is_skipped && length == next_length && best.only_skips() => {
                Fit::Merged
            }
            Some(_) => Fit::Glued,
        }
    }

    fn grows(&self, mode: u32, text: &str) -> bool {
        self.growth(self.table.state_after(mode, text)).is_some()
    }

    /// Returns the longest match from `state` that crosses the first seam, and how many bytes of
    /// the tail it takes. A match that ends before the seam was possible in the input too, so the
    /// lexer must have refused it there.
    fn growth(&self, mut state: u32) -> Option<(usize, Pattern)> {
        let before_seam = self.reversed.len() - self.seam?;
        let mut longest = None;
        for (length, &byte) in (1..).zip(self.reversed.iter().rev()) {
            state = self.table.next(state, byte);
            if state == DEAD {
                break;
            } else if length > MAX_OVERRUN {
                // Assume a match beyond the limit, as for a comment that the seam has opened.
                let unknown = (length, Pattern::token(0));
                return longest.or((before_seam == 0).then_some(unknown));
            } else if let Some(&best) = self
                .table
                .matching(state)
                .next()
                .filter(|_| length > before_seam)
            {
                longest = Some((length, best));
            }
        }
        longest
    }

    fn prepend(&mut self, text: &str) {
        self.reversed.extend(text.bytes().rev());
        self.skipped.clear();
    }

    /// Records a change just before the tail, which makes a seam there.
    fn patch(&mut self, span: Range<usize>, text: &str) {
        let text = text.to_string();
        self.patches.push((self.mistake, Patch { span, text }));
        self.seam = Some(self.reversed.len());
    }
}
