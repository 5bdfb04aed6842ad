//! Turns edits of tokens into changes of the text, such that the lexer reads just those tokens.
//!
//! An edit makes *seams*, where texts meet that were not side by side. A longest match that starts
//! before a seam may now reach across it: to insert `a` after `let` gives `leta`. So the text is
//! put together from its end, and each part is run through the DFA together with what finally
//! follows it. A part that would grow gets skipped text after it: `let a`. Where that does not
//! help, the skipped text at the seam goes, such as a comment whose line end was deleted.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use crate::edit::Patch;
use crate::scan::Spellings;
use crate::tables::{DEAD, LexerTable, Pattern, Switch};

/// The DFA is run this many bytes beyond a part, which keeps the work linear.
const REACH: usize = 256;

/// A stretch of the input, or an insertion.
pub(super) struct Part {
    pub kind: Kind,
    pub span: Range<usize>,
    /// The lexer's mode before it.
    pub mode: u32,
    pub mode_after: u32,
    pub mistake: usize,
}

pub(super) enum Kind {
    /// Also skipped text that switches the mode, which is as indispensable.
    Token,
    Skipped,
    Deleted,
    Inserted(String),
    /// White space that layout needs in place of the span.
    Blank(String),
}

/// In the order of the text, each with the number of its mistake.
pub(super) fn patches(
    table: &LexerTable<'_>,
    spellings: &mut Spellings,
    input: &str,
    parts: Vec<Part>,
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
    for part in parts.into_iter().rev() {
        if part.span.end < position {
            tail.prepend(&input[part.span.end..position]);
        }
        position = part.span.start;
        tail.add(part, input, spellings);
    }
    tail.patches.reverse();
    tail.patches
}

/// The end of the mended text, which grows towards the start.
struct Tail<'a> {
    table: &'a LexerTable<'a>,
    reversed: Vec<u8>,
    /// The length of the text after the first seam.
    seam: Option<usize>,
    /// The parts of the skipped text that the tail starts with, if they are read as one match.
    skipped: Vec<Range<usize>>,
    /// The number of the mistake that made the first seam.
    mistake: usize,
    /// The last one first.
    patches: Vec<(usize, Patch)>,
}

/// How the lexer reads a text that is put before the tail.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Apart,
    /// Both are skipped, now as one.
    Merged,
    Glued,
}

impl Tail<'_> {
    fn add(&mut self, part: Part, input: &str, spellings: &mut Spellings) {
        let text = match &part.kind {
            Kind::Token | Kind::Skipped => &input[part.span.clone()],
            Kind::Deleted => {
                self.mistake = part.mistake;
                return self.patch(part.span, "");
            }
            Kind::Blank(text) => {
                self.mistake = part.mistake;
                self.prepend(text);
                return self.patch(part.span, text);
            }
            Kind::Inserted(text) => {
                (self.mistake, self.seam) = (part.mistake, Some(self.reversed.len()));
                text
            }
        };
        let is_skipped = matches!(part.kind, Kind::Skipped);
        let mut fit = self.fit(part.mode, text, is_skipped);
        if fit == Fit::Glued && self.separate(&part, text, spellings) {
            fit = Fit::Apart;
        } else if fit == Fit::Glued && is_skipped {
            return self.patch(part.span, "");
        } else if fit == Fit::Glued
            && self.drop_skipped()
            && self.fit(part.mode, text, false) == Fit::Glued
        {
            self.separate(&part, text, spellings);
        }
        let merged = core::mem::take(&mut self.skipped);
        self.prepend(text);
        match part.kind {
            Kind::Inserted(ref text) => self.patch(part.span.clone(), text),
            Kind::Skipped => {
                if fit == Fit::Merged {
                    self.skipped = merged;
                }
                self.skipped.push(part.span);
            }
            _ => {}
        }
    }

    /// Puts skipped text after `part`, if there is any that keeps it apart from the tail.
    fn separate(&mut self, part: &Part, text: &str, spellings: &mut Spellings) -> bool {
        let (table, length, seam) = (self.table, self.reversed.len(), self.seam);
        let others = core::iter::once_with(|| spellings.skipped(part.mode_after, Switch::Stay));
        for separator in [" ", "\n"].into_iter().chain(others.flatten()) {
            let best = table
                .matching(table.state_after(part.mode_after, separator))
                .next();
            self.seam = Some(length);
            if best.is_some_and(Pattern::only_skips)
                && self.fit(part.mode_after, separator, true) != Fit::Glued
            {
                self.reversed.extend(separator.bytes().rev());
                self.seam = Some(self.reversed.len());
                if !self.grows(part.mode, text) {
                    self.skipped.clear();
                    self.patch(part.span.end..part.span.end, separator);
                    return true;
                }
                self.reversed.truncate(length);
            }
        }
        self.seam = seam;
        false
    }

    /// Deletes the skipped text that the tail starts with, if there is any.
    fn drop_skipped(&mut self) -> bool {
        let spans = core::mem::take(&mut self.skipped);
        for span in &spans {
            self.reversed.truncate(self.reversed.len() - span.len());
            // Patches for what was deleted within that text were made already.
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
            .is_none_or(|seam| self.reversed.len() > seam + REACH)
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

    /// The longest match from `state` that reaches across the first seam, with the bytes that it
    /// takes of the tail. A shorter one was there in the input too, and so is a refused token.
    fn growth(&self, mut state: u32) -> Option<(usize, Pattern)> {
        let before_seam = self.reversed.len() - self.seam?;
        let mut longest = None;
        for (length, &byte) in (1..).zip(self.reversed.iter().rev()) {
            state = self.table.next(state, byte);
            if state == DEAD {
                break;
            } else if length > REACH {
                // It may match beyond reach, as a comment would that the seam has opened.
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
