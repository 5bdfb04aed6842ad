//! The built-in lexer as the input of repair.
//!
//! Through modes and contextual tokens, how a text lexes depends on the edits before it. So each
//! candidate lexes for itself, as if its edits had been made in the text. A cache shares tokens
//! between candidates that have the same cursor and accept the same contextual terminals.

use alloc::vec::Vec;

use super::edit_log::EditLog;
use super::guesses::is_quoted;
use super::input::{Input, Lexed, TokenReader};
use super::patches;
use crate::edit::Patch;
use crate::engine::{Branch, Engine};
use crate::message::{Uneven, Unfinished, Vocabulary};
use crate::scan::{
    Accepts, Cursor, Fault, Found, Hook, Phase, Piece, Scanner, Spellings, Token, TriviaLog,
};
use crate::tables::{DEAD, END, LexerTable, LineRules, Terminal};

/// Scanning this many bytes counts as much as a move of the parser.
const BYTES_PER_WORK: usize = 4;
const CACHE_SLOTS: usize = 256;

/// `#[reclassify]`: maps the lexer's terminal, the input and the token's span to a new terminal.
pub trait Classify: Fn(Terminal, &str, usize, usize) -> Terminal {}

impl<F: Fn(Terminal, &str, usize, usize) -> Terminal> Classify for F {}

pub struct Text<'input, E, C = fn(Terminal, &str, usize, usize) -> Terminal> {
    classify: Option<C>,
    scanner: Scanner<'static, 'input, E>,
    table: &'static LexerTable<'static>,
    spellings: Spellings,
    /// The last token read, by position modulo `CACHE_SLOTS`. It is empty until the first search.
    cache: Vec<Option<CachedToken>>,
    /// From here on, the input is the inside of a token that never ends.
    broken_from: usize,
}

#[derive(Clone)]
struct CachedToken {
    cursor: Cursor,
    /// Each contextual terminal that was asked about, and whether the parser accepted it.
    answers: Vec<(Terminal, bool)>,
    lexed: Lexed,
}

impl<'input, E> Text<'input, E> {
    pub fn new(
        table: &'static LexerTable<'static>,
        hook: Hook<'input, E>,
        input: &'input str,
    ) -> Self {
        Self::over(Scanner::new(table, hook, input))
    }

    pub fn over(scanner: Scanner<'static, 'input, E>) -> Self {
        Self {
            classify: None,
            table: scanner.table(),
            spellings: Spellings::new(scanner.table()),
            cache: Vec::new(),
            broken_from: scanner.input().len(),
            scanner,
        }
    }

    pub fn classified_by<C: Classify>(self, classify: C) -> Text<'input, E, C> {
        Text {
            classify: Some(classify),
            scanner: self.scanner,
            table: self.table,
            spellings: self.spellings,
            cache: self.cache,
            broken_from: self.broken_from,
        }
    }
}

impl<E, C: Classify> Text<'_, E, C> {
    /// Applies `#[reclassify]`. The result is never cached, as it may change with each action.
    fn classified(&self, mut lexed: Lexed) -> Lexed {
        if let Some((classify, terminal)) = self.classify.as_ref().zip(lexed.terminal) {
            let span = lexed.span();
            lexed.terminal = Some(classify(
                terminal,
                self.scanner.input(),
                span.start,
                span.end,
            ));
        }
        lexed
    }

    /// Treats the text as a prefix of a longer one, so that layout does not close its blocks.
    pub(crate) fn cut_off(&mut self) {
        self.scanner.is_cut_off = true;
    }

    /// Whether the text, which is read up to `cursor`, ends within a token or a comment.
    pub(crate) fn ends_inside_token(
        &mut self,
        cursor: Cursor,
        last_deleted: Option<Lexed>,
    ) -> bool {
        let (input, mut last) = (self.scanner.input(), None);
        let end = self.scanner.read(cursor, &mut |_| false, &mut |it| {
            last = Some(it.start);
            true
        });
        let goes_on = |start: Cursor| {
            let text = &input[start.position..];
            !text.trim().is_empty()
                && self
                    .table
                    .next(self.table.state_after(self.mode(start), text), b'x')
                    != DEAD
        };
        let fault =
            last_deleted.filter(|it| it.terminal.is_none() && it.end.position == input.len());
        let is_in_comment = end.start.modes.is_open && end.start.modes != cursor.modes;
        is_in_comment
            || last.is_some_and(goes_on)
            || fault.is_some_and(|it| goes_on(it.start) || it.span().len() > 1)
    }

    /// Logs the skipped text from `from` up to `end`, and returns the position where it stops.
    pub(crate) fn log_skipped(&mut self, from: Cursor, end: usize, log: &mut TriviaLog) -> usize {
        let (input, mut cursor) = (self.scanner.input(), from);
        while cursor.position < end {
            // No contextual token matched here, or the text would not have been skipped.
            let piece = self.scanner.read(cursor, &mut |_| false, &mut |_| false);
            if !matches!(piece.found, Found::Skipped(_)) || piece.end.position > end {
                break;
            }
            log.piece(&piece, from.position, input);
            cursor = piece.end;
        }
        cursor.position
    }

    pub(super) fn has_hooks(&self) -> bool {
        self.table.patterns.iter().any(|it| it.hook.is_some())
    }

    #[inline(always)]
    fn scan(&mut self, cursor: Cursor, accepts: Accepts<'_>) -> Lexed {
        let (input, broken_from) = (self.scanner.input(), self.broken_from);
        let is_broken = |at: Cursor| (broken_from..input.len()).contains(&at.position);
        let fault = |start: Cursor, position| Lexed {
            terminal: None,
            start,
            end: Cursor { position, ..start },
            if_deleted: start.lines.unchecked(),
        };
        if is_broken(cursor) {
            return fault(cursor, input.len());
        }
        if let Some((terminal, start, end)) = self
            .scanner
            .next_fast(cursor)
            .filter(|it| it.2.position <= broken_from)
        {
            let if_deleted = start.lines.unchecked();
            return Lexed {
                terminal: Some(terminal),
                start,
                end,
                if_deleted,
            };
        }
        let Piece {
            found,
            start,
            end,
            if_deleted,
            ..
        } = (self.scanner).next(cursor, accepts, |it| !is_broken(it.end));
        let terminal = match found {
            Found::Token(terminal) => Some(terminal),
            Found::End => Some(END),
            Found::Skipped(_) => return fault(end, input.len()),
            Found::Fault(Fault::NoToken) => {
                let length = (self.table).broken_length(self.mode(start), &input[start.position..]);
                return fault(start, end.position.max(start.position + length));
            }
            Found::Fault(_) => None,
        };
        Lexed {
            terminal,
            start,
            end,
            if_deleted,
        }
    }

    fn mode(&self, cursor: Cursor) -> u32 {
        self.scanner.modes.current(cursor.modes)
    }

    /// Lexes a fault again to get its cause, as a hook's error cannot be cloned for each candidate.
    fn fault(&mut self, lexed: Lexed) -> Option<Fault<E>> {
        // The failed pattern may be contextual, or may have won because a competing one is.
        [true, false].into_iter().find_map(|answer| {
            let piece = self
                .scanner
                .read(lexed.start, &mut |_| answer, &mut |_| false);
            match piece.found {
                Found::Fault(fault) if piece.end.position == lexed.end.position => Some(fault),
                _ => None,
            }
        })
    }

    /// The token that a hook could not finish, if the parser would have accepted it.
    fn unfinished_by_hook(
        &mut self,
        lexed: Lexed,
        branch: Branch,
        engine: &mut Engine,
    ) -> Option<Unfinished> {
        let is_to_end =
            lexed.terminal.is_none() && lexed.end.position == self.scanner.input().len();
        let Fault::Unfinished(terminal) = is_to_end.then(|| self.fault(lexed))?? else {
            return None;
        };
        let is_useful = terminal.is_none_or(|it| engine.accepts(branch, it));
        is_useful.then(|| Unfinished {
            span: lexed.start.position..lexed.end.position,
            terminals: Vec::from_iter(terminal.map(|it| engine.table.terminals[it as usize])),
            is_at_end: true,
        })
    }

    /// The unfinished token at `start`, if the parser on `branch` would have accepted it.
    fn unfinished_at(
        &self,
        start: Cursor,
        is_fault: bool,
        branch: Branch,
        engine: &mut Engine,
    ) -> Option<Unfinished> {
        let rest = &self.scanner.input()[start.position..];
        let prefix = self.table.prefix(self.mode(start), rest);
        engine.work += (prefix.length / BYTES_PER_WORK) as u64;
        let is_at_end = prefix.length == rest.len();
        // A wrong word is seldom the keyword that it starts like.
        let is_broken = is_fault && (is_quoted(rest) || !rest.starts_with(char::is_alphanumeric));
        if prefix.length == 0 || prefix.is_token || !(is_at_end || is_broken) {
            return None;
        }
        let (mut outcomes, work) = self.table.outcomes(&prefix);
        engine.work += (work / BYTES_PER_WORK) as u64;
        outcomes.retain(|it| it.is_none_or(|terminal| engine.accepts(branch, terminal)));
        let terminals = outcomes.iter().flatten();
        (!outcomes.is_empty()).then(|| Unfinished {
            span: start.position..start.position + prefix.length,
            terminals: Vec::from_iter(terminals.map(|&it| engine.table.terminals[it as usize])),
            is_at_end,
        })
    }
}

impl<E, C: Classify> TokenReader for Text<'_, E, C> {
    fn read(&mut self, cursor: Cursor, use_cache: bool, accepts: Accepts<'_>) -> (Lexed, u64) {
        if !use_cache {
            let lexed = self.scan(cursor, accepts);
            return (self.classified(lexed), work_to_read(cursor, lexed));
        }
        let slot = cursor.position % CACHE_SLOTS;
        if let Some(Some(cached)) = self.cache.get(slot)
            && cached.cursor == cursor
            && (cached.answers.iter()).all(|&(terminal, answer)| accepts(terminal) == answer)
        {
            return (self.classified(cached.lexed), 1);
        }
        let mut answers = Vec::new();
        let lexed = self.scan(cursor, &mut |terminal| {
            let answer = (terminal, accepts(terminal));
            if !answers.contains(&answer) {
                answers.push(answer);
            }
            answer.1
        });
        self.cache.resize(CACHE_SLOTS, None);
        self.cache[slot] = Some(CachedToken {
            cursor,
            answers,
            lexed,
        });
        (self.classified(lexed), work_to_read(cursor, lexed))
    }

    fn text(&self) -> &str {
        self.scanner.input()
    }

    fn can_look_back(&self) -> bool {
        self.classify.is_none()
    }

    fn is_cut_off(&self) -> bool {
        self.scanner.is_cut_off
    }

    fn open_mode(&self, cursor: Cursor) -> Option<(usize, &'static [&'static str])> {
        self.scanner.open_mode(cursor.modes)
    }

    fn replace(
        &mut self,
        lexed: Lexed,
        terminal: Terminal,
        end: usize,
        vocabulary: &Vocabulary,
    ) -> Option<Cursor> {
        vocabulary.sample(terminal)?;
        let mut at = Cursor {
            position: end,
            ..lexed.start
        };
        // The replacement stays on the line of the token that it replaces.
        if self.scanner.layout.is_some() {
            at.lines.phase = Phase::Continued;
        }
        self.insert(at, terminal, vocabulary)
    }

    fn outcomes(&mut self, fault: Lexed, branch: Branch, engine: &mut Engine) -> Vec<Terminal> {
        let prefix = self
            .table
            .prefix(self.mode(fault.start), &self.scanner.input()[fault.span()]);
        let (outcomes, work) = self.table.outcomes(&prefix);
        engine.work += (work / BYTES_PER_WORK) as u64;
        outcomes
            .into_iter()
            .flatten()
            .filter(|&it| engine.accepts(branch, it))
            .collect()
    }

    fn can_insert(&self, terminal: Terminal, vocabulary: &Vocabulary) -> bool {
        let is_layout = |it: &LineRules| {
            it.line_end == terminal || it.blocks.is_some_and(|it| [it.0, it.1].contains(&terminal))
        };
        vocabulary.sample(terminal).is_some() || self.scanner.layout.is_some_and(is_layout)
    }

    fn insert(
        &mut self,
        at: Cursor,
        terminal: Terminal,
        vocabulary: &Vocabulary,
    ) -> Option<Cursor> {
        let sample = vocabulary.sample(terminal);
        let at = self
            .scanner
            .insert_in_layout(at, terminal, sample.is_some())?;
        let Some(sample) = sample else {
            return Some(at);
        };
        let (_, switch) = self.spellings.token(self.mode(at), terminal, sample)?;
        let modes = self.scanner.modes.switched(at.modes, switch, at.position);
        Some(Cursor { modes, ..at })
    }

    fn uneven(&self, fault: Lexed) -> Option<Uneven> {
        (fault.terminal.is_none() && fault.span().is_empty()).then(|| Uneven {
            other_line: self.scanner.line_of_block(fault.start),
        })
    }

    /// Nothing may be inserted before a byte order mark, which counts only at the very start.
    fn first_position(&self, limit: usize) -> usize {
        let before = &self.scanner.input()[..limit];
        limit - before.strip_prefix('\u{feff}').unwrap_or(before).len()
    }

    fn unfinished(
        &mut self,
        lexed: Lexed,
        branch: Branch,
        previous: Option<(Cursor, Branch)>,
        engine: &mut Engine,
    ) -> Option<Unfinished> {
        // An unclosed `/*` lexes as `/` and `*`, and the parser may well accept the first.
        let is_fault = lexed.terminal.is_none();
        let earlier = previous.and_then(|it| self.unfinished_at(it.0, is_fault, it.1, engine));
        let earlier = earlier.filter(|it| it.is_at_end || it.span.end > lexed.start.position);
        let token = earlier
            .or_else(|| self.unfinished_by_hook(lexed, branch, engine))
            .or_else(|| self.unfinished_at(lexed.start, is_fault, branch, engine))?;
        if token.is_at_end {
            self.broken_from = lexed.start.position;
            self.cache.clear();
        }
        Some(token)
    }
}

impl<'input, E, C: Classify> Input for Text<'input, E, C> {
    type Location = usize;
    type Token = Token<'input>;
    type Error = E;

    fn classifier(&self) -> fn(&Token<'input>) -> Terminal {
        |token| token.0 as Terminal
    }

    fn span(&self, lexed: Lexed) -> Option<(usize, usize)> {
        (lexed.terminal != Some(END)).then_some((lexed.start.position, lexed.end.position))
    }

    fn take(&mut self, lexed: Lexed) -> Token<'input> {
        let text = &self.scanner.input()[lexed.start.position..lexed.end.position];
        Token(lexed.terminal.unwrap_or(END) as usize, text)
    }

    fn make(&self, terminal: Terminal, vocabulary: &Vocabulary) -> (Token<'input>, &'static str) {
        let text = vocabulary.sample(terminal).unwrap_or_default();
        (Token(terminal as usize, text), text)
    }

    fn take_error(&mut self, lexed: Lexed) -> Option<E> {
        match self.fault(lexed)? {
            Fault::Hook(error) => Some(error),
            _ => None,
        }
    }

    fn location(&self, position: usize) -> Option<usize> {
        Some(position)
    }

    fn patches(&mut self, edit_log: &EditLog, vocabulary: &Vocabulary) -> Vec<(usize, Patch)> {
        let segments = edit_log.segments(&mut self.scanner, &mut self.spellings, vocabulary);
        patches::patches(
            self.table,
            &mut self.spellings,
            self.scanner.input(),
            segments,
        )
    }
}

fn work_to_read(cursor: Cursor, lexed: Lexed) -> u64 {
    1 + ((lexed.end.position - cursor.position) / BYTES_PER_WORK) as u64
}
