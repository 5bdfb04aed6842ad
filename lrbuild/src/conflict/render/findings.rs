//! Writes the diagnostics for two effects of conflict resolution: a parser that loops, and a parser
//! that rejects valid input.

use super::help::title;
use super::{Wording, indented};
use crate::Algorithm;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ProductionId, TerminalId};

impl Wording<'_> {
    pub(in crate::conflict) fn endless(
        &self,
        production: ProductionId,
        recursion: Option<ProductionId>,
        prefix: Option<Vec<TerminalId>>,
        terminal: TerminalId,
    ) -> Diagnostic {
        let span = |production: ProductionId| self.grammar.productions[production].span;
        let (rule, name) = (self.rule_of(production), self.terminal(terminal));
        let mut diagnostic = Diagnostic::error(format!(
            "the parser could loop for ever, reducing to `{rule}` before {name}"
        ))
        .label(
            span(production),
            "as conflicts are settled, this is chosen, and reads nothing",
        );
        if let Some(recursion) = recursion {
            diagnostic = diagnostic.label(
                span(recursion),
                "hidden left recursion: this then begins again",
            );
        }
        if let Some(prefix) = prefix {
            let input = indented(&self.stopped_at(prefix, terminal));
            diagnostic = diagnostic.note(format!("it would do so in this input:{input}"));
        }
        diagnostic.help("let the recursive alternative begin with something that cannot be empty")
    }

    pub(in crate::conflict) fn language_change(
        &self,
        algorithm: Algorithm,
        entry: usize,
        input: &[TerminalId],
        spurious: ProductionId,
        terminal: TerminalId,
    ) -> Diagnostic {
        let (algorithm, terminal) = (title(algorithm), self.terminal(terminal));
        let input = match input {
            [] => "the empty input".to_owned(),
            _ => format!("`{}`", self.tokens(input)),
        };
        let entry = self.as_entry(entry);
        Diagnostic::warning(format!(
            "{algorithm} changes the language: it rejects {input}{entry}, which IELR(1) accepts"
        ))
        .label(
            self.grammar.productions[spurious].span,
            format!("in that input this cannot end before {terminal}"),
        )
        .note(format!(
            "{algorithm} assumes that it can, and lets it overrule the right move"
        ))
        .help("use the algorithm `ielr`, which is the default")
    }
}
