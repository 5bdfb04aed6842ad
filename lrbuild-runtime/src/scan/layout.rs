//! The part of the token loop that produces layout tokens: line ends, indents and dedents.
//!
//! Before each token it reads the gap of skipped text, and returns any layout token that is due. It
//! also lets repair and recovery insert layout tokens. [`super::lines`] has the rules and an
//! example.

use super::lines::{Change, Lines, Phase, Width};
use super::{Accepts, Cursor, Fault, Found, Piece, Scanner};
use crate::tables::{ENDS_LINE, LineRules, Switch, Terminal};

/// The skipped text after a token.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    start: usize,
    end: usize,
    /// The start of the next token's line, if the gap holds a line break or starts the input.
    line_start: Option<usize>,
}

impl<E> Scanner<'_, '_, E> {
    pub(super) fn next_with_layout(
        &mut self,
        rules: &LineRules,
        mut cursor: Cursor,
        accepts: Accepts<'_>,
        skips: &mut dyn FnMut(&Piece<E>) -> bool,
    ) -> Piece<E> {
        if cursor.lines.watches_line_breaks() && self.modes.current(cursor.modes) == 0 {
            let (gap, token) = self.gap(cursor, accepts);
            let is_at_end = gap.end == self.input().len() && !self.is_cut_off;
            if cursor.lines.phase == Phase::Open && (gap.line_start.is_some() || is_at_end) {
                let (kept, phase) = (cursor.lines.after_line_end(), Phase::Continued);
                let deleted = Lines {
                    phase,
                    ..cursor.lines
                };
                return empty_piece(Found::Token(rules.line_end), cursor, kept, deleted);
            }
            if let Some((_, dedent)) = rules.blocks.filter(|_| cursor.lines.phase == Phase::Start)
                && (gap.line_start.is_some() || is_at_end)
            {
                let width = self.width(gap);
                let (change, after) = self.levels.step(cursor.lines, width);
                match change {
                    Change::Dedent => {
                        let deleted = self.levels.aliased(cursor.lines, width.unwrap_or_default());
                        return empty_piece(Found::Token(dedent), cursor, after, deleted);
                    }
                    Change::None => cursor.lines = after,
                    Change::Indent => {
                        cursor.lines = Lines {
                            phase: Phase::Indent,
                            ..after
                        }
                    }
                    Change::Uneven => {
                        cursor.lines = Lines {
                            phase: Phase::Uneven,
                            ..after
                        }
                    }
                }
            }
            cursor.lines.is_checked = true;
            if let Some(mut token) = token.filter(|_| gap.start == gap.end) {
                token.start.lines = cursor.lines;
                return self.apply_layout(rules, token);
            }
        }
        let piece = self.read(cursor, accepts, skips);
        self.apply_layout(rules, piece)
    }

    /// Updates the layout state for `piece`, or returns the indent or fault that is due before it.
    fn apply_layout(&mut self, rules: &LineRules, mut piece: Piece<E>) -> Piece<E> {
        let (start, lines) = (piece.start, piece.start.lines);
        (piece.end.lines, piece.if_deleted) = (lines, lines.unchecked());
        match (&piece.found, lines.phase, rules.blocks) {
            (Found::Skipped(_), ..) => {}
            (_, Phase::Indent, Some((indent, _))) => {
                let deleted = self.levels.dedented(lines).unwrap_or(lines).settled();
                return empty_piece(Found::Token(indent), start, lines.settled(), deleted);
            }
            (_, Phase::Uneven, _) => {
                return empty_piece(
                    Found::Fault(Fault::Uneven),
                    start,
                    lines.settled(),
                    lines.settled(),
                );
            }
            (&Found::Token(terminal), ..) => piece.end.lines = lines.after_token(terminal, rules),
            (Found::Fault(_), ..) => piece.end.lines = piece.if_deleted,
            (Found::End, ..) => {}
        }
        piece
    }

    /// Returns the gap at `cursor`, and the piece after it unless the gap came from the cache.
    fn gap(&mut self, cursor: Cursor, accepts: Accepts<'_>) -> (Gap, Option<Piece<E>>) {
        // Each dedent asks about the same gap again.
        let is_same = |it: &Gap| it.start == cursor.position && cursor.lines.phase == Phase::Start;
        if let Some(gap) = self.last_gap.filter(is_same) {
            return (gap, None);
        }
        let input = self.input();
        let bom_length = || input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
        let is_first = cursor.lines.phase == Phase::Start && cursor.position <= bom_length();
        let mut line_start = is_first.then(bom_length);
        let token = self.read(cursor, accepts, &mut |piece| {
            if let Some(last) = input[piece.span()]
                .rfind('\n')
                .filter(|_| !piece.continues_line)
            {
                line_start = Some(piece.start.position + last + 1);
            }
            true
        });
        let gap = Gap {
            start: cursor.position,
            end: token.start.position,
            line_start,
        };
        self.last_gap = line_start.map(|_| gap).or(self.last_gap);
        (gap, Some(token))
    }

    /// Returns the indentation of the line after a gap, or `None` at the end of input.
    fn width(&self, gap: Gap) -> Option<Width> {
        let line = self.input().as_bytes().get(gap.line_start?..gap.end)?;
        (gap.end < self.input().len() || self.is_cut_off).then(|| Width::of(line))
    }

    /// Returns the cursor after a token that repair inserts, or `None` if the lexer could not
    /// produce that token here. `has_text` is false for a layout token.
    pub(crate) fn insert_in_layout(
        &mut self,
        mut cursor: Cursor,
        terminal: Terminal,
        has_text: bool,
    ) -> Option<Cursor> {
        let Some(rules) = self.layout else {
            return has_text.then_some(cursor);
        };
        let (lines, refuse) = (cursor.lines, &mut |_| false);
        let is_at_start = lines.phase == Phase::Start;
        // Where every token may end a line, only a deleted line end makes one continue.
        let may_end_line = || {
            let mut roles = (0..).zip(rules.roles);
            lines.phase == Phase::Open
                || lines.phase == Phase::Continued
                    && roles.all(|(it, role)| it == rules.line_end || role & ENDS_LINE != 0)
        };
        cursor.lines = match rules.blocks {
            _ if has_text => {
                // The first token of a line goes after the indentation.
                if is_at_start {
                    let next = self.next(cursor, refuse, |_| true);
                    if next.span().is_empty() && !matches!(next.found, Found::End) {
                        return None;
                    } else if !matches!(next.found, Found::End) {
                        cursor = next.start;
                    }
                }
                cursor.lines.after_token(terminal, rules)
            }
            _ if lines.brackets > 0 || self.modes.current(cursor.modes) != 0 => return None,
            _ if terminal == rules.line_end && may_end_line() => lines.after_line_end(),
            Some((indent, _)) if terminal == indent && is_at_start => {
                let (gap, _) = self.gap(cursor, refuse);
                let innermost = self.levels.open(lines).next().unwrap_or_default().width;
                self.levels
                    .indented(lines, self.width(gap).unwrap_or(innermost), true)
            }
            Some((_, dedent)) if terminal == dedent && is_at_start => {
                self.levels.dedented(lines)?
            }
            _ => return None,
        };
        Some(cursor)
    }

    /// Within brackets, returns a line end at which recovery with `!` can resume. There is one if
    /// the next line is not indented deeper than its block, which suggests that a bracket was left
    /// open.
    pub(crate) fn line_end_despite_brackets(&mut self, mut cursor: Cursor) -> Option<Piece<E>> {
        let rules = self.layout.filter(|_| cursor.lines.brackets > 0)?;
        (cursor.lines.brackets, cursor.lines.phase) = (0, Phase::Open);
        let (gap, _) = self.gap(cursor, &mut |_| false);
        let innermost = self.levels.open(cursor.lines).next()?.width;
        let is_line_end = gap.line_start.is_some() || gap.end == self.input().len();
        let is_deeper = rules.blocks.is_some() && self.width(gap).is_some_and(|it| it > innermost);
        let after = cursor.lines.after_line_end();
        (is_line_end && !is_deeper)
            .then(|| empty_piece(Found::Token(rules.line_end), cursor, after, after))
    }

    /// Finds the last line before the cursor that has the indentation of the innermost block, and
    /// returns where its text starts. The search is bounded, so that many faults take linear time.
    pub(crate) fn line_of_block(
        &self,
        Cursor {
            position, lines, ..
        }: Cursor,
    ) -> Option<usize> {
        const MAX_LOOKBACK: usize = 1 << 14;
        let (bytes, width) = (
            self.input().as_bytes(),
            self.levels.open(lines).next()?.width,
        );
        let starts = (position.saturating_sub(MAX_LOOKBACK)..position).rev();
        let starts = starts.filter(|&it| it == 0 || bytes[it - 1] == b'\n');
        let lines = starts.map(|it| (it, Width::of(&bytes[it..position])));
        let mut firsts = lines
            .filter(|it| it.1 == width)
            .map(|it| it.0 + width.characters);
        firsts.find(|&it| it < position && !bytes[it].is_ascii_whitespace())
    }
}

fn empty_piece<E>(found: Found<E>, start: Cursor, lines: Lines, if_deleted: Lines) -> Piece<E> {
    Piece {
        found,
        switch: Switch::Stay,
        continues_line: false,
        start,
        end: Cursor { lines, ..start },
        if_deleted,
    }
}
