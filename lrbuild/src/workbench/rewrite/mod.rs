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

/// Every entry must derive some sentence.
pub(crate) fn rewrite(original: &Grammar, steps: Steps) -> Result<Grammar, Diagnostic> {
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
