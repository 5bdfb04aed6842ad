//! Turns terminals into a text that lexes as just those.

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_syntax::hir::Hir;

use super::lexeme::lexeme;
use crate::collections::IdVec;
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::Interpreter;
use crate::lexer::{Lexer, PatternId};
use crate::program::{ModeId, Pattern, PatternText, Switch};
use crate::random::Random;
use crate::workbench::input::Tokenizer;

/// How often a token is drawn again before the sentence is given up.
const ATTEMPTS: usize = 8;

pub(crate) enum Speller<'a> {
    /// As `lrbuild parse --tokens` reads them.
    Names(&'a Grammar),
    Text(Texts<'a>),
}

pub(crate) struct Texts<'a> {
    lexer: &'a Lexer,
    tokenizer: &'a Tokenizer<'a>,
    /// The patterns of each terminal that need no hook.
    patterns: IdVec<TerminalId, Vec<(ModeId, PatternId, Hir)>>,
    shortest: IdVec<TerminalId, Option<String>>,
    /// What each mode skips between tokens.
    separators: IdVec<ModeId, &'static str>,
}

impl<'a> Speller<'a> {
    pub fn text(grammar: &Grammar, lexer: &'a Lexer, tokenizer: &'a Tokenizer<'a>) -> Self {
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
        Self::Text(Texts {
            lexer,
            tokenizer,
            patterns,
            shortest: lexer.samples(grammar),
            separators: lexer.modes.iter().map(separator).collect(),
        })
    }

    pub(super) fn can_spell(&self, terminal: TerminalId) -> bool {
        match self {
            Self::Names(_) => true,
            Self::Text(texts) => texts.shortest[terminal].is_some(),
        }
    }

    /// `parser` has read nothing yet. It tells where contextual tokens match.
    pub(super) fn spell(
        &self,
        terminals: &[TerminalId],
        parser: &Interpreter<'_>,
        random: &mut Random,
    ) -> Option<String> {
        match self {
            Self::Names(grammar) => {
                let names = terminals.iter().map(|&it| &*grammar.terminals[it].name);
                Some(names.collect::<Vec<_>>().join(" "))
            }
            Self::Text(texts) => (0..ATTEMPTS).find_map(|attempt| {
                let text = texts.compose(terminals, attempt + 1 < ATTEMPTS, random)?;
                let input = texts.tokenizer.read(&text, Some(parser.clone()));
                (input.fault.is_none() && input.terminals == terminals).then_some(text)
            }),
        }
    }
}

impl Texts<'_> {
    fn compose(
        &self,
        terminals: &[TerminalId],
        is_random: bool,
        random: &mut Random,
    ) -> Option<String> {
        let (mut text, mut open_modes) = (String::new(), Vec::new());
        for &terminal in terminals {
            let mode = open_modes.last().copied().unwrap_or(ModeId(0));
            let choices: Vec<_> = self.patterns[terminal]
                .iter()
                .filter(|it| it.0 == mode)
                .collect();
            let (_, pattern, regex) = choices.get(random.below(choices.len().max(1)))?;
            let pattern = &self.lexer.patterns[*pattern];
            // A random identifier may be a keyword. Elsewhere only the whole text can tell.
            let is_plain = mode == ModeId(0) && !pattern.contextual;
            let is_good =
                |it: &String| !is_plain || self.tokenizer.read(it, None).terminals == [terminal];
            let attempts = if is_random { ATTEMPTS } else { 0 };
            let drawn = (0..attempts).map(|_| lexeme(regex, random)).find(is_good);
            text += if text.is_empty() {
                ""
            } else {
                self.separators[mode]
            };
            text += drawn.as_ref().or(self.shortest[terminal].as_ref())?;
            match pattern.switch {
                Some(Switch::Push(mode)) => open_modes.push(mode),
                Some(Switch::Pop) => _ = open_modes.pop(),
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
