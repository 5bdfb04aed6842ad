//! Rewrites a grammar for top-down parsing by removing left recursion, left factoring, or both. The
//! rules derive the same sentences as before:
//!
//! ```text
//! S → S n | n      S  → n S1
//!                  S1 → n S1 | ε
//! ```
//!
//! The result has the same terminals and entries, no useless rules and no precedence.

mod draft;
mod left_factor;
mod left_recursion;
#[cfg(test)]
mod tests;

use self::draft::{Draft, MAX_SYMBOLS, TooLarge};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// How to remove left recursion. The doc comments of the variants are the text of `--help`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Method {
    /// Paull's algorithm: substitute earlier rules into later ones
    #[default]
    Substitution,
    /// Solve X = XA + B as X = BZ and Z = I + AZ
    Matrix,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps {
    pub left_recursion: Option<Method>,
    pub left_factor: bool,
}

/// [`Method::Matrix`] writes its matrices to `matrices`, if that is given.
pub(crate) fn rewrite(
    original: &Grammar,
    steps: Steps,
    matrices: Option<&mut String>,
) -> Result<Grammar, Diagnostic> {
    let mut entries = original.entries.iter().map(|it| &original.rules[it.rule]);
    if let Some(rule) = entries.find(|it| it.productions.is_empty()) {
        let message = format!("`{}` derives nothing, so it cannot be rewritten", rule.name);
        return Err(Diagnostic::error(message).at(rule.span));
    }
    let mut grammar = Draft::new(original).finish();
    if let Some(method) = steps.left_recursion {
        grammar =
            left_recursion::remove(&grammar, method, matrices).map_err(|TooLarge(rule)| {
                let message = format!(
                    "without left recursion the grammar passes the limit of {MAX_SYMBOLS} symbols"
                );
                Diagnostic::error(message).label(rule, "rewriting this rule multiplies it")
            })?;
    }
    if steps.left_factor {
        grammar = left_factor::factor(&grammar);
    }
    Ok(grammar)
}
