//! What a parser's messages call its terminals and rules, and the texts that repair inserts.

use super::names;
use crate::collections::IdVec;
use crate::grammar::{Grammar, TerminalId};
use crate::lexer::Lexer;
use crate::program::PatternText;

/// The data of the runtime's `Vocabulary`.
pub(crate) struct Vocabulary {
    /// The terminals that messages do not call by their name in the grammar.
    pub names: Vec<(TerminalId, String)>,
    /// Names for sets of terminals, the largest set first.
    pub rules: Vec<(String, Vec<TerminalId>)>,
    pub samples: Vec<(TerminalId, String)>,
}

impl Vocabulary {
    pub fn new(grammar: &Grammar, lexer: Option<&Lexer>) -> Self {
        let mut vocabulary = Self {
            names: display_names(grammar, lexer),
            rules: Vec::new(),
            samples: lexer.map(|it| samples(grammar, it)).unwrap_or_default(),
        };
        vocabulary.rules = names::sets(grammar, &vocabulary.literals(grammar));
        vocabulary
    }

    /// Returns the text of each terminal whose text is fixed, judging by its name or display name.
    pub(super) fn literals<'a>(
        &'a self,
        grammar: &'a Grammar,
    ) -> IdVec<TerminalId, Option<&'a str>> {
        let between = |text: &'a str, quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
        let mut literals: IdVec<_, _> = grammar
            .terminals
            .iter()
            .map(|it| between(&it.name, '"'))
            .collect();
        for (terminal, name) in &self.names {
            literals[*terminal] = literals[*terminal].or(between(name, '`'));
        }
        literals
    }
}

/// Returns the display names. `#[display]` comes first. Otherwise a named literal is shown as its
/// text, since `;` says more than `SEMI`, and the name of a regex is put into words.
fn display_names(grammar: &Grammar, lexer: Option<&Lexer>) -> Vec<(TerminalId, String)> {
    let mut literals = vec![Vec::new(); grammar.terminals.len()];
    for pattern in lexer.iter().flat_map(|lexer| lexer.patterns.iter()) {
        if let Some(terminal) = pattern.terminal {
            literals[terminal.0 as usize].push(match &pattern.text {
                PatternText::Literal { text, .. } => Some(text),
                PatternText::Regex(_) => None,
            });
        }
    }
    let terminals = grammar.terminals.enumerate().zip(literals);
    let names = terminals.filter_map(|((id, terminal), mut literals)| {
        literals.dedup();
        let name = terminal.display.clone().or_else(|| match literals[..] {
            [Some(text)] if terminal.name != format!("{text:?}") && is_visible(text) => {
                Some(format!("`{text}`"))
            }
            _ if literals.contains(&None)
                && terminal.regex.is_none()
                && !terminal.name.starts_with('"') =>
            {
                Some(names::in_words(&terminal.name)).filter(|it| *it != terminal.name)
            }
            _ => None,
        })?;
        Some((id, name))
    });
    names.collect()
}

fn is_visible(text: &str) -> bool {
    !text.trim().is_empty() && !text.contains(char::is_control)
}

/// Returns the text that repair inserts for each terminal, where that is not simply the text
/// between the quotes of its name. Repair never inserts a terminal whose sample is empty.
fn samples(grammar: &Grammar, lexer: &Lexer) -> Vec<(TerminalId, String)> {
    let samples = lexer.samples(grammar);
    let unusual = samples.enumerate().filter_map(|(id, sample)| {
        let name = &grammar.terminals[id].name;
        let usual = name.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        let sample = sample
            .as_deref()
            .filter(|_| grammar.terminals[id].may_insert);
        let sample = sample.unwrap_or_default();
        (sample != usual.unwrap_or_default()).then(|| (id, sample.to_owned()))
    });
    unusual.collect()
}
