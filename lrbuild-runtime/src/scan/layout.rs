//! The part of the token loop that gives the tokens of layout. [`super::lines`] has the rules.

use super::lines::{Change, Lines, Phase, Width};
use super::{Accepts, Cursor, Fault, Found, Piece, Scanner};
use crate::tables::{LineRules, Switch, Terminal};

/// The skipped text after a token.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    start: usize,
    end: usize,
    /// Where the line of the next token starts, if it is a new one.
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
        if cursor.lines.watches() && self.modes.current(cursor.modes) == 0 {
            let (gap, token) = self.gap(cursor, accepts);
            let is_at_end = gap.end == self.input().len() && !self.is_cut_off;
            if cursor.lines.phase == Phase::Open && (gap.line_start.is_some() || is_at_end) {
                let (kept, phase) = (cursor.lines.after_line_end(), Phase::Continued);
                let deleted = Lines {
                    phase,
                    ..cursor.lines
                };
                return empty(Found::Token(rules.line_end), cursor, kept, deleted);
            }
            if let Some((_, dedent)) = rules.blocks.filter(|_| cursor.lines.phase == Phase::Start)
                && (gap.line_start.is_some() || is_at_end)
            {
                let width = self.width(gap);
                let (change, after) = self.levels.step(cursor.lines, width);
                match change {
                    Change::Dedent => {
                        let deleted = self.levels.aliased(cursor.lines, width.unwrap_or_default());
                        return empty(Found::Token(dedent), cursor, after, deleted);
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
                return self.with_lines(rules, token);
            }
        }
        let piece = self.read(cursor, accepts, skips);
        self.with_lines(rules, piece)
    }

    /// Gives the piece its effect on layout, or puts what is due in front of it.
    fn with_lines(&mut self, rules: &LineRules, mut piece: Piece<E>) -> Piece<E> {
        let (start, lines) = (piece.start, piece.start.lines);
        (piece.end.lines, piece.if_deleted) = (lines, lines.unchecked());
        match (&piece.found, lines.phase, rules.blocks) {
            (Found::Skipped(_), ..) => {}
            (_, Phase::Indent, Some((indent, _))) => {
                let deleted = self.levels.dedented(lines).unwrap_or(lines).settled();
                return empty(Found::Token(indent), start, lines.settled(), deleted);
            }
            (_, Phase::Uneven, _) => {
                return empty(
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

    /// Also gives the piece after the gap, if it had to be read.
    fn gap(&mut self, cursor: Cursor, accepts: Accepts<'_>) -> (Gap, Option<Piece<E>>) {
        // Each dedent asks about the same gap again.
        let is_same = |it: &Gap| it.start == cursor.position && cursor.lines.phase == Phase::Start;
        if let Some(gap) = self.last_gap.filter(is_same) {
            return (gap, None);
        }
        let input = self.input();
        let mark = || input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
        let is_first = cursor.lines.phase == Phase::Start && cursor.position <= mark();
        let mut line_start = is_first.then(mark);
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

    /// None at the end of input.
    fn width(&self, gap: Gap) -> Option<Width> {
        let line = self.input().as_bytes().get(gap.line_start?..gap.end)?;
        (gap.end < self.input().len() || self.is_cut_off).then(|| Width::of(line))
    }

    /// The cursor after a token that repair inserts, if the lexer could give that token here.
    /// `has_text` tells whether it is written, or is one of layout.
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
            _ if terminal == rules.line_end && lines.phase == Phase::Open => lines.after_line_end(),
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

    /// Within brackets, a line end for recovery with `!` to resume at: one before a line that is
    /// not deeper than its block. The brackets were then left open.
    pub(crate) fn line_end_despite_brackets(&mut self, mut cursor: Cursor) -> Option<Piece<E>> {
        let rules = self.layout.filter(|_| cursor.lines.brackets > 0)?;
        (cursor.lines.brackets, cursor.lines.phase) = (0, Phase::Open);
        let (gap, _) = self.gap(cursor, &mut |_| false);
        let innermost = self.levels.open(cursor.lines).next()?.width;
        let is_line_end = gap.line_start.is_some() || gap.end == self.input().len();
        let is_deeper = rules.blocks.is_some() && self.width(gap).is_some_and(|it| it > innermost);
        let after = cursor.lines.after_line_end();
        (is_line_end && !is_deeper)
            .then(|| empty(Found::Token(rules.line_end), cursor, after, after))
    }

    /// The start of the last line before `position` that has the indentation of the innermost
    /// block. It looks back only so far, which keeps many faults linear.
    pub(crate) fn line_of_block(
        &self,
        Cursor {
            position, lines, ..
        }: Cursor,
    ) -> Option<usize> {
        const REACH: usize = 1 << 14;
        let (bytes, width) = (
            self.input().as_bytes(),
            self.levels.open(lines).next()?.width,
        );
        let starts = (position.saturating_sub(REACH)..position).rev();
        let starts = starts.filter(|&it| it == 0 || bytes[it - 1] == b'\n');
        let lines = starts.map(|it| (it, Width::of(&bytes[it..position])));
        let mut firsts = lines
            .filter(|it| it.1 == width)
            .map(|it| it.0 + width.characters);
        firsts.find(|&it| it < position && !bytes[it].is_ascii_whitespace())
    }
}

fn empty<E>(found: Found<E>, start: Cursor, lines: Lines, if_deleted: Lines) -> Piece<E> {
    Piece {
        found,
        switch: Switch::Stay,
        continues_line: false,
        start,
        end: Cursor { lines, ..start },
        if_deleted,
    }
}
