//! What a parser's messages call its terminals and rules, and the texts that repair inserts.
//! It is the runtime's `Vocabulary`, as data.

use crate::collections::Arrange;
use crate::grammar::{Analysis, Grammar, TerminalId};
use crate::lexer::Lexer;
use crate::program::PatternText;

pub(crate) struct Vocabulary {
    pub names: Vec<(TerminalId, String)>,
    pub rules: Vec<(String, Vec<TerminalId>)>,
    pub samples: Vec<(TerminalId, String)>,
}

impl Vocabulary {
    pub fn new(grammar: &Grammar, lexer: Option<&Lexer>) -> Self {
        Self {
            names: display_names(grammar, lexer),
            rules: rules(grammar),
            samples: lexer.map(|it| samples(grammar, it)).unwrap_or_default(),
        }
    }
}

/// Beside those that the grammar gives, a literal's text for its name: `;` says more than `SEMI`.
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
            _ => None,
        })?;
        Some((id, name))
    });
    names.collect()
}

fn is_visible(text: &str) -> bool {
    !text.trim().is_empty() && !text.contains(char::is_control)
}

fn rules(grammar: &Grammar) -> Vec<(String, Vec<TerminalId>)> {
    if grammar.rules.iter().all(|rule| rule.display.is_none()) {
        return Vec::new();
    }
    let first = Analysis::new(grammar).first;
    let named = grammar.rules.enumerate().filter_map(|(id, rule)| {
        let name = rule.display.clone()?;
        let terminals = first[id].iter().filter(|&it| Some(it) != grammar.error);
        let terminals: Vec<TerminalId> = terminals.collect();
        // A lone terminal is expected in other places too, where only its own name is right.
        let has_own_name =
            matches!(terminals[..], [only] if grammar.terminals[only].display.is_some());
        (!has_own_name).then_some((name, terminals))
    });
    let mut rules = Vec::from_iter(named.collect::<indexmap::IndexSet<_>>());
    rules.arrange_by(|(_, terminals)| std::cmp::Reverse(terminals.len()));
    rules
}

/// Only those that are not simply the text between a terminal's quotes. Repair never inserts a
/// terminal whose sample is empty.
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
