//! The built-in lexer as the input of repair.
//!
//! What a text means depends on the edits before it, through modes and contextual tokens. So each
//! trial lexes for itself, as if the edits had been made in the text, and shares what it finds
//! with the trials for which the same holds.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::input::{Cursor, Input, Lexed, Lookahead};
use super::stacks::{Branch, Stacks};
use crate::ParseError;
use crate::lexer::Token;
use crate::message::{Unfinished, Vocabulary};
use crate::v1::{END, Found, Hook, LexerTable, Scanner, Switch, Terminal};

/// Scanning this many bytes counts as much as a move of the parser.
const BYTES_PER_WORK: usize = 4;

pub struct Text<'input, E> {
    scanner: Scanner<'static, 'input, E>,
    table: &'static LexerTable<'static>,
    /// What [`Cursor::modes`] indexes. The first is the mode in which lexing starts.
    modes: Vec<OpenMode>,
    readings: BTreeMap<Cursor, Vec<Reading>>,
    /// From here on, the input is the inside of a token that never ends.
    broken_from: usize,
}

#[derive(Clone, Copy, Default)]
struct OpenMode {
    mode: u32,
    opened_at: usize,
    outer: usize,
}

struct Reading {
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
        Self {
            scanner: Scanner::new(table, hook, input),
            table,
            modes: vec![OpenMode::default()],
            readings: BTreeMap::new(),
            broken_from: input.len(),
        }
    }

    fn scan(&mut self, mut start: Cursor, accepts: &mut dyn FnMut(Terminal) -> bool) -> Lexed {
        let input = self.scanner.input();
        loop {
            let (mode, at) = (self.modes[start.modes].mode, start.position);
            let (terminal, position, switch) = if at == input.len() {
                (Some(END), at, Switch::Stay)
            } else if at >= self.broken_from {
                (None, input.len(), Switch::Stay)
            } else {
                match self.scanner.scan_in(mode, at, accepts) {
                    (Found::Skipped, end, switch) => {
                        start = self.switched(start, switch);
                        start.position = end;
                        continue;
                    }
                    (Found::Token(terminal), end, switch) => (Some(terminal), end, switch),
                    (Found::Fault(fault), end, switch) if fault.span().is_none() => {
                        (None, end, switch)
                    }
                    (_, end, switch) => {
                        let length = self.table.broken_length(mode, &input[at..]);
                        (None, end.max(at + length), switch)
                    }
                }
            };
            let modes = self.switched(start, switch).modes;
            return Lexed {
                terminal,
                start,
                end: Cursor { position, modes },
            };
        }
    }

    fn switched(&mut self, cursor: Cursor, switch: Switch) -> Cursor {
        let modes = match switch {
            Switch::Stay => cursor.modes,
            Switch::Pop => self.modes[cursor.modes].outer,
            Switch::Push(mode) => {
                self.modes.push(OpenMode {
                    mode,
                    opened_at: cursor.position,
                    outer: cursor.modes,
                });
                self.modes.len() - 1
            }
        };
        Cursor { modes, ..cursor }
    }

    /// The token that breaks off after `start`, if the parser on `branch` had a use for it.
    fn unfinished_at(
        &self,
        start: Cursor,
        is_fault: bool,
        branch: Branch,
        stacks: &mut Stacks,
    ) -> Option<Unfinished> {
        let rest = &self.scanner.input()[start.position..];
        let prefix = self.table.prefix(self.modes[start.modes].mode, rest);
        stacks.work += (prefix.length / BYTES_PER_WORK) as u64;
        let is_at_end = prefix.length == rest.len();
        // A wrong word is seldom the keyword that it starts like.
        let is_broken = is_fault && !rest.starts_with(char::is_alphanumeric);
        if prefix.length == 0 || prefix.is_token || !(is_at_end || is_broken) {
            return None;
        }
        let (mut outcomes, work) = self.table.outcomes(&prefix);
        stacks.work += (work / BYTES_PER_WORK) as u64;
        outcomes.retain(|it| it.is_none_or(|terminal| stacks.accepts(branch, terminal)));
        let terminals = outcomes.iter().flatten();
        (!outcomes.is_empty()).then(|| Unfinished {
            span: start.position..start.position + prefix.length,
            terminals: Vec::from_iter(terminals.map(|&it| stacks.table.terminals[it as usize])),
            is_at_end,
        })
    }
}

impl<E> Lookahead for Text<'_, E> {
    fn read(
        &mut self,
        cursor: Cursor,
        again: bool,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Lexed, u64) {
        for Reading { answers, lexed } in self.readings.get(&cursor).into_iter().flatten() {
            if (answers.iter()).all(|&(terminal, answer)| accepts(terminal) == answer) {
                return (*lexed, 1);
            }
        }
        let mut answers = Vec::new();
        let lexed = self.scan(cursor, &mut |terminal| {
            let answer = (terminal, accepts(terminal));
            if again && !answers.contains(&answer) {
                answers.push(answer);
            }
            answer.1
        });
        if again {
            let readings = self.readings.entry(cursor).or_default();
            readings.reserve_exact(1);
            readings.push(Reading { answers, lexed });
        }
        let length = lexed.end.position - cursor.position;
        (lexed, 1 + (length / BYTES_PER_WORK) as u64)
    }

    fn forget(&mut self, cursor: Cursor) {
        while let Some(first) = self.readings.first_entry()
            && first.key().position < cursor.position
        {
            first.remove();
        }
    }

    fn can_insert(&self, terminal: Terminal, vocabulary: &Vocabulary) -> bool {
        vocabulary.sample(terminal).is_some()
    }

    fn insert(&mut self, cursor: Cursor, terminal: Terminal, vocabulary: &Vocabulary) -> Cursor {
        let has_modes = self.table.modes.len() > 1;
        let Some(sample) = has_modes.then(|| vocabulary.sample(terminal)).flatten() else {
            return cursor;
        };
        let mut scanner = Scanner::<()>::new(self.table, |_, _| Ok(0), sample);
        match scanner.scan_in(self.modes[cursor.modes].mode, 0, &mut |it| it == terminal) {
            (Found::Token(found), _, switch) if found == terminal => self.switched(cursor, switch),
            _ => cursor,
        }
    }

    fn unfinished(
        &mut self,
        lexed: Lexed,
        previous: Option<Cursor>,
        stacks: &mut Stacks,
    ) -> Option<Unfinished> {
        // An open `/*` is two tokens, of which the first may well fit.
        let earlier =
            previous.and_then(|it| self.unfinished_at(it, false, stacks.previous(), stacks));
        let is_fault = lexed.terminal.is_none();
        let token = earlier
            .or_else(|| self.unfinished_at(lexed.start, is_fault, stacks.current(), stacks))?;
        if token.is_at_end {
            self.broken_from = lexed.start.position;
            self.readings.clear();
        }
        Some(token)
    }
}

impl<'input, E> Input for Text<'input, E> {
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

    /// An error cannot be cloned for each trial that meets it, so its hook is asked again.
    fn take_error(&mut self, Lexed { start, .. }: Lexed, stacks: &mut Stacks) -> Option<E> {
        let (mode, branch) = (self.modes[start.modes].mode, stacks.current());
        let accepts = &mut |terminal| stacks.accepts(branch, terminal);
        match self.scanner.scan_in(mode, start.position, accepts).0 {
            Found::Fault(fault) => match *fault {
                ParseError::User { error } => Some(error),
                _ => None,
            },
            _ => None,
        }
    }

    fn open_mode(&self, cursor: Cursor) -> Option<(usize, &'static [&'static str])> {
        let open = self.modes[cursor.modes];
        let closers = self.table.modes[open.mode as usize].closers;
        (cursor.modes != 0).then_some((open.opened_at, closers))
    }
}
