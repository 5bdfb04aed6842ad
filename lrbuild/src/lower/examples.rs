//! Resolves the names in the `messages` block to entries and terminals. [`crate::hints`] parses the
//! examples later, with the automaton.
//!
//! ```text
//! before:  messages { Expr: (NUM "+") => "an operand is missing" }
//! after:   the index of the entry `Expr`, and the terminal ids of NUM and "+"
//! ```

use super::report::Report;
use super::terminals::Terminals;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Example, ExampleInput, Grammar};
use crate::syntax::ast::{self, File};

/// An example with an unknown name is reported and left out.
pub(super) fn lower(
    file: &File,
    terminals: &Terminals,
    grammar: &Grammar,
    report: &mut Report,
) -> Vec<Example> {
    let entries = Vec::from_iter(
        grammar
            .entries
            .iter()
            .map(|it| &*grammar.rules[it.rule].name),
    );
    let examples = file.examples.iter().filter_map(|example| {
        let entry = example.entry.as_ref().map_or(Some(0), |name| {
            let entry = entries.iter().position(|&it| it == name.text);
            if entry.is_none() {
                let error = Diagnostic::error(format!("`{}` is not a `pub` rule", name.text));
                report.unknown(error.at(name.span), &name.text, entries.iter().copied());
            }
            entry
        });
        let input = match &example.input {
            ast::ExampleInput::Text(text) => ExampleInput::Text(text.clone()),
            ast::ExampleInput::Tokens(tokens) => {
                let each = tokens.iter().map(|ast::Token { spelling, span }| {
                    let terminal = terminals.by_spelling.get(spelling).copied();
                    if terminal.is_none() {
                        report.error(format!("the lexer has no token `{spelling}`"), *span);
                    }
                    terminal
                });
                ExampleInput::Tokens(each.collect::<Option<_>>()?)
            }
        };
        Some(Example {
            entry: entry.filter(|&it| it < entries.len())?,
            input,
            is_exact: example.attributes.exact,
            message: example.message.clone(),
            span: example.span,
        })
    });
    examples.collect()
}
