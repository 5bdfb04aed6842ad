//! Lexes the text of an example in a `messages` block.
//!
//! A build script does not link the runtime, so this is a small scanner of its own. It supports
//! only what a short text needs: modes, contextual tokens, and the end of a single line.

use super::Lexer;
use super::dfa::DfaState;
use crate::collections::Id;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TerminalId};
use crate::program::{ModeId, Pattern, Switch};

pub(crate) struct ExampleLexer<'a> {
    lexer: &'a Lexer,
    rest: &'a str,
    modes: Vec<ModeId>,
    /// Each terminal's layout flags, from `Layout::roles`. Empty if the grammar has no layout.
    roles: Vec<u8>,
    open_brackets: usize,
    may_end_line: bool,
}

impl<'a> ExampleLexer<'a> {
    pub fn new(grammar: &Grammar, lexer: &'a Lexer, text: &'a str) -> Self {
        Self {
            lexer,
            rest: text,
            modes: Vec::new(),
            roles: lexer
                .layout
                .as_ref()
                .map(|it| it.roles(grammar))
                .unwrap_or_default(),
            open_brackets: 0,
            may_end_line: false,
        }
    }

    pub fn needs_tokens(obstacle: &str) -> Diagnostic {
        Diagnostic::error(format!(
            "this example cannot be lexed at build time, as it needs {obstacle}"
        ))
        .help(r#"write its tokens in parentheses: `("if" NAME "=")`"#)
    }

    /// Returns the next terminal. `accepts` tells whether the parser can take a contextual one.
    pub fn next(&mut self, accepts: &dyn Fn(TerminalId) -> bool) -> Result<TerminalId, Diagnostic> {
        let layout = self.lexer.layout.as_ref();
        if layout.is_some() && self.rest.contains('\n') {
            return Err(Self::needs_tokens("layout over several lines"));
        }
        while let Some(first) = self.rest.chars().next() {
            let (pattern, length) = self.longest_match(accepts).ok_or_else(|| {
                Diagnostic::error(format!("no token of this example begins with {first:?}"))
                    .note("an example has to be wrong in the order of its tokens")
            })?;
            if pattern.hook.is_some() {
                return Err(Self::needs_tokens("a hook"));
            }
            self.rest = &self.rest[length..];
            if matches!(pattern.switch, Some(Switch::Pop | Switch::Replace(_))) {
                self.modes.pop();
            }
            if let Some(Switch::Push(mode) | Switch::Replace(mode)) = pattern.switch {
                self.modes.push(mode);
            }
            if let Some(terminal) = pattern.terminal {
                let role = usize::from(self.roles.get(terminal.index()).copied().unwrap_or(0));
                self.open_brackets =
                    (self.open_brackets + (role >> 1 & 1)).saturating_sub(role >> 2);
                self.may_end_line = role & 1 != 0;
                return Ok(terminal);
            }
        }
        let is_due = std::mem::take(&mut self.may_end_line) && self.open_brackets == 0;
        Ok(layout
            .filter(|_| is_due)
            .map_or(TerminalId::END, |it| it.line_end))
    }

    /// Returns the longest match and its length. If only contextual tokens that the parser refuses
    /// match, returns the best of those.
    fn longest_match(&self, accepts: &dyn Fn(TerminalId) -> bool) -> Option<(&'a Pattern, usize)> {
        let Lexer { dfa, patterns, .. } = self.lexer;
        let mut state = dfa.starts[self.modes.last().copied().unwrap_or(ModeId(0))];
        let (mut best, mut refused) = (None, None);
        for (length, byte) in (1..).zip(self.rest.bytes()) {
            state = dfa.next(state, byte);
            if state == DfaState::DEAD {
                break;
            }
            let mut matches = dfa.states[state]
                .matches
                .iter()
                .map(|&it| (&patterns[it], length));
            refused = matches.clone().next().or(refused);
            best = matches
                .find(|it| !it.0.contextual || it.0.terminal.is_none_or(accepts))
                .or(best);
        }
        best.or(refused)
    }
}
