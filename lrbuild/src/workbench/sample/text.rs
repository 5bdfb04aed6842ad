//! Spells a sequence of terminals as a text that the lexer splits into exactly those terminals.
//!
//! Each token is a random match of one of its terminal's patterns in the current lexer mode. Tokens
//! are separated by white space that the mode skips, and layout tokens become line breaks and
//! indentation: `NAME ":" NEWLINE INDENT NAME` might give `x :`, and then an indented `y` on the
//! next line. The text is lexed to check it, and the last attempt uses each terminal's shortest
//! text.

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_syntax::hir::Hir;

use super::lexeme::lexeme;
use crate::collections::IdVec;
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::Parser;
use crate::lexer::{Lexer, PatternId};
use crate::program::{ModeId, Pattern, PatternText, Switch};
use crate::random::Random;
use crate::workbench::input::Tokenizer;

/// How often a token, and a whole text, is drawn before giving up.
const ATTEMPTS: usize = 8;

pub(crate) enum Speller<'a> {
    /// Writes the terminals' names, as `lrbuild parse --tokens` reads them.
    Names(&'a Grammar),
    Text(TextSpeller<'a>),
}

pub(crate) struct TextSpeller<'a> {
    lexer: &'a Lexer,
    tokenizer: Tokenizer,
    /// The patterns of each terminal that need no hook.
    patterns: IdVec<TerminalId, Vec<(ModeId, PatternId, Hir)>>,
    shortest: IdVec<TerminalId, Option<String>>,
    /// For each mode, white space that it skips, or `""` if there is none.
    separators: IdVec<ModeId, &'static str>,
}

impl<'a> Speller<'a> {
    pub fn text(grammar: &Grammar, lexer: &'a Lexer) -> Self {
        let mut patterns = IdVec::filled(Vec::new(), grammar.terminals.len());
        for (mode, members) in lexer.modes.enumerate() {
            for (id, pattern) in members.iter().map(|&id| (id, &lexer.patterns[id])) {
                if let (Some(terminal), None) = (pattern.terminal, &pattern.hook) {
                    let regex = regex_syntax::parse(&as_regex(pattern)).ok();
                    patterns[terminal].extend(regex.map(|regex| (mode, id, regex)));
                }
            }
        }
        let separator = |members: &Vec<PatternId>| {
            let is_skipped =
                |text: &&str| members.iter().any(|&it| skips(&lexer.patterns[it], text));
            [" ", "\t", "\n"].into_iter().find(is_skipped).unwrap_or("")
        };
        Self::Text(TextSpeller {
            lexer,
            tokenizer: Tokenizer::new(grammar, lexer),
            patterns,
            shortest: lexer.samples(grammar),
            separators: lexer.modes.iter().map(separator).collect(),
        })
    }

    pub(super) fn can_spell(&self, terminal: TerminalId) -> bool {
        match self {
            Self::Names(_) => true,
            Self::Text(speller) => {
                speller.shortest[terminal].is_some() || speller.depth_change(terminal).is_some()
            }
        }
    }

    /// Returns `None` if no text was found. `parser` decides where contextual terminals match.
    pub(super) fn spell(
        &self,
        terminals: &[TerminalId],
        parser: &Parser<'_>,
        random: &mut Random,
    ) -> Option<String> {
        match self {
            Self::Names(grammar) => {
                let names = terminals.iter().map(|&it| &*grammar.terminals[it].name);
                Some(names.collect::<Vec<_>>().join(" "))
            }
            Self::Text(speller) => (0..ATTEMPTS).find_map(|attempt| {
                let text = speller.compose(terminals, attempt + 1 < ATTEMPTS, random)?;
                let input = speller.tokenizer.read(&text, Some(parser.recogniser()));
                (input.fault.is_none() && input.terminals == terminals).then_some(text)
            }),
        }
    }
}

impl TextSpeller<'_> {
    /// For a layout terminal that has no text, returns its change to the indentation depth: 1, -1,
    /// or 0 for a line end. Returns `None` for any other terminal.
    fn depth_change(&self, terminal: TerminalId) -> Option<isize> {
        let layout = self
            .lexer
            .layout
            .as_ref()
            .filter(|_| self.shortest[terminal].is_none())?;
        match layout.blocks {
            Some((indent, _)) if terminal == indent => Some(1),
            Some((_, dedent)) if terminal == dedent => Some(-1),
            _ => (terminal == layout.line_end).then_some(0),
        }
    }

    fn compose(
        &self,
        terminals: &[TerminalId],
        is_random: bool,
        random: &mut Random,
    ) -> Option<String> {
        let (mut text, mut open_modes) = (String::new(), Vec::new());
        let (mut depth, mut is_line_start) = (0_usize, true);
        for &terminal in terminals {
            if let Some(change) = self.depth_change(terminal) {
                text += if change == 0 { "\n" } else { "" };
                (depth, is_line_start) = (depth.checked_add_signed(change)?, true);
                continue;
            }
            let mode = open_modes.last().copied().unwrap_or(ModeId(0));
            let choices: Vec<_> = self.patterns[terminal]
                .iter()
                .filter(|it| it.0 == mode)
                .collect();
            let (_, pattern, regex) = choices.get(random.below(choices.len().max(1)))?;
            let pattern = &self.lexer.patterns[*pattern];
            // Lex the token alone, as a random identifier may be a keyword. In other modes, and for
            // a contextual terminal, only the check of the whole text can tell.
            let is_plain = mode == ModeId(0) && !pattern.contextual;
            let is_good = |text: &String| {
                let read = self.tokenizer.read(text, None);
                let written = read
                    .terminals
                    .iter()
                    .zip(&read.spans)
                    .filter(|it| it.1.start < it.1.end);
                !is_plain || written.map(|it| *it.0).eq([terminal])
            };
            let attempts = if is_random { ATTEMPTS } else { 0 };
            let drawn = (0..attempts).map(|_| lexeme(regex, random)).find(is_good);
            match std::mem::take(&mut is_line_start) {
                true => text += &"    ".repeat(depth),
                false => text += self.separators[mode],
            }
            text += drawn.as_ref().or(self.shortest[terminal].as_ref())?;
            match pattern.switch {
                Some(Switch::Push(mode)) => open_modes.push(mode),
                Some(Switch::Pop) => _ = open_modes.pop(),
                Some(Switch::Replace(mode)) => {
                    open_modes.pop();
                    open_modes.push(mode);
                }
                None => {}
            }
        }
        Some(text)
    }
}

fn as_regex(pattern: &Pattern) -> String {
    match &pattern.text {
        PatternText::Literal { text, .. } => regex_syntax::escape(text),
        PatternText::Regex(regex) => regex.clone(),
    }
}

fn skips(pattern: &Pattern, text: &str) -> bool {
    let matches = |regex: PikeVM| {
        let found = regex.find(&mut regex.create_cache(), text);
        found.is_some_and(|it| it.len() == text.len())
    };
    pattern.terminal.is_none()
        && pattern.switch.is_none()
        && PikeVM::new(&as_regex(pattern)).is_ok_and(matches)
}
