//! Rewrites a grammar for top-down parsing, keeping the sentences that its rules derive.
//!
//! The result has the same terminals and entries, no useless rules and no precedence.

mod draft;
mod left_factor;
mod left_recursion;
#[cfg(test)]
mod tests;

use self::draft::{Draft, MOST_SYMBOLS, TooLarge};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    pub left_recursion: bool,
    pub left_factor: bool,
}

pub(crate) fn rewrite(original: &Grammar, steps: Steps) -> Result<Grammar, Diagnostic> {
    let mut entries = original.entries.iter().map(|it| &original.rules[it.rule]);
    if let Some(rule) = entries.find(|it| it.productions.is_empty()) {
        let message = format!("`{}` derives nothing, so it cannot be rewritten", rule.name);
        return Err(Diagnostic::error(message).at(rule.span));
    }
    let mut grammar = Draft::new(original).finish();
    if steps.left_recursion {
        grammar = left_recursion::remove(&grammar).map_err(|TooLarge(rule)| {
            let message = format!(
                "without left recursion the grammar passes the limit of {MOST_SYMBOLS} symbols"
            );
            Diagnostic::error(message).label(rule, "substituting into this rule multiplies it")
        })?;
    }
    if steps.left_factor {
        grammar = left_factor::factor(&grammar);
    }
    Ok(grammar)
}
