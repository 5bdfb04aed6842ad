//! An automaton can be exponentially larger than its grammar. These limits stop that early.

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// For comparison, PostgreSQL's grammar has 6,518 states.
pub(super) const MAX_STATES: usize = 200_000;

/// Limits the items of all states together. PostgreSQL's grammar has about 600,000.
pub(super) const MAX_ITEMS: usize = 20_000_000;

/// Canonical LR(1) needs 14,131 states for Verilog, and far more than this limit for PostgreSQL.
pub(super) const MAX_CANONICAL_STATES: usize = 50_000;

/// Limits the transitions that IELR follows, in each of its two phases.
pub(super) const MAX_SPLITTING_STEPS: usize = 5_000_000;

pub(super) fn too_large(grammar: &Grammar, limit: usize, what: &str) -> Diagnostic {
    let message = format!("the LR automaton passes the limit of {limit} {what}");
    at_first_entry(grammar, Diagnostic::error(message)).help(
        "look for rules that make the parser track many combinations at once, \
         such as a long run of optional parts, or split the grammar",
    )
}

pub(super) fn too_large_for_canonical(grammar: &Grammar) -> Diagnostic {
    let message = format!(
        "canonical LR(1) passes the limit of {MAX_CANONICAL_STATES} states; use IELR instead"
    );
    at_first_entry(grammar, Diagnostic::error(message))
        .help("`ielr`, the default algorithm, parses exactly as `lr1` does with far fewer states")
}

fn at_first_entry(grammar: &Grammar, diagnostic: Diagnostic) -> Diagnostic {
    match grammar.entries.first() {
        Some(entry) => diagnostic.at(grammar.rules[entry.rule].span),
        None => diagnostic,
    }
}
