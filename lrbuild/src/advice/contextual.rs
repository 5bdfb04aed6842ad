//! The candidate that makes a keyword contextual.
//!
//! A grammar that allows a keyword as a name often has a rule like `Name = { NAME, "match" }`. The
//! candidate removes `"match"` from that rule and declares it `#[contextual]`. The word is then
//! read as a keyword wherever the parser accepts one, and as a `NAME` everywhere else.

use super::{Adviser, Candidate, Effect, insertion};
use crate::conflict::Cause;
use crate::diagnostic::{Diagnostics, Edit, Span};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::syntax::ast::{Mode, Spelling};

impl Adviser<'_> {
    pub(super) fn contextual_tokens(&self, cause: &Cause) -> Vec<Candidate> {
        Vec::from_iter(
            (!self.grammar.is_yacc)
                .then(|| self.contextual_token(cause.clashes[0].loser))
                .flatten(),
        )
    }

    fn lone_terminal(&self, production: ProductionId) -> Option<TerminalId> {
        match self.grammar.productions[production].symbols[..] {
            [Symbol::Terminal(terminal)] => Some(terminal),
            _ => None,
        }
    }

    fn contextual_token(&self, loser: ProductionId) -> Option<Candidate> {
        let (grammar, text) = (self.grammar, &self.source.text);
        let (keyword, production) = (self.lone_terminal(loser)?, &grammar.productions[loser]);
        let spelling = &grammar.terminals[keyword].name;
        let word = spelling.strip_prefix('"')?.strip_suffix('"')?;
        let file = crate::syntax::parse(self.source, &mut Diagnostics::default());
        let main = file.modes.iter().find(|it| it.name.text == Mode::MAIN);
        let entries = || main.iter().flat_map(|it| &it.entries);
        let matches_word = |&it: &TerminalId| {
            let terminal = &grammar.terminals[it];
            let own = entries().filter(|it| {
                it.token
                    .as_ref()
                    .is_some_and(|it| it.spelling.to_string() == terminal.name)
            });
            let declared = own.filter_map(|it| match &it.pattern {
                Some(Spelling::Regex(regex)) => Some(regex),
                _ => None,
            });
            declared
                .chain(&terminal.regex)
                .any(|it| crate::lexer::matches_whole(it, word))
        };
        let siblings = grammar.rules[production.rule].productions.iter();
        let name = siblings
            .filter_map(|&it| self.lone_terminal(it))
            .find(matches_word)?;

        // Only an alternative without an action can simply be deleted.
        let after = text[production.span.end..].trim_start();
        let removed = match after.strip_prefix(',') {
            Some(rest) => Span::new(production.span.start, text.len() - rest.trim_start().len()),
            None if after.starts_with('}') => Span::new(
                text[..production.span.start].trim_end().len(),
                production.span.end,
            ),
            None => return None,
        };
        let listed = entries().find(|it| it.pattern == Some(Spelling::Literal(word.to_owned())));
        let declaration = match (listed, main) {
            (Some(entry), _) => insertion(entry.span.start, "#[contextual] "),
            (None, Some(main)) => {
                let brace = main.name.span.end + text[main.name.span.end..].find('{')?;
                insertion(brace + 1, format!("\n    #[contextual] {spelling},"))
            }
            (None, None) => insertion(
                self.after_header(),
                format!("\n\nmatch {{ #[contextual] {spelling}, _ }}"),
            ),
        };
        Some(Candidate {
            title: format!("make {spelling} contextual, so that it is a keyword wherever one fits"),
            edits: vec![
                declaration,
                Edit {
                    span: removed,
                    text: String::new(),
                },
            ],
            effect: Effect::FallsBack(keyword, name),
        })
    }
}
