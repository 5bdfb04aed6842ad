//! Finds the pairs of terminals that open and close a construct.
//!
//! Brackets pair up by their text. Other terminals pair up if they enclose a rule in one
//! production. If more symbols follow the closer, that rule has to be a *block*, which here means
//! that it can be empty.
//!
//! ```text
//! "do" Block "end"              do and end
//! "repeat" Block "until" Expr   repeat and until
//! "for" Name "in" Expr          no pair, as a Name cannot be empty
//! ```

use indexmap::IndexSet;

use crate::collections::IdVec;
use crate::grammar::{Grammar, Symbol, TerminalId, nullable_rules};

const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// Returns each opener with its closer. `literals` has the text of each terminal whose text is
/// fixed.
pub(super) fn pairs(
    grammar: &Grammar,
    literals: &IdVec<TerminalId, Option<&str>>,
) -> Vec<(TerminalId, TerminalId)> {
    let spelled = |bracket: char| {
        let mut all = literals.enumerate();
        all.find_map(|(id, it)| (*it == Some(&bracket.to_string())).then_some(id))
    };
    let brackets = BRACKETS
        .iter()
        .filter_map(|it| spelled(it.0).zip(spelled(it.1)));
    let mut pairs = IndexSet::<_>::from_iter(brackets);
    let nullable = nullable_rules(grammar);
    let is_block = |symbol: Symbol| matches!(symbol, Symbol::Rule(rule) if nullable.contains(rule));
    for production in grammar.productions.iter() {
        let symbols = production.symbols.as_slice();
        let [Symbol::Terminal(opener), rest @ ..] = symbols else {
            continue;
        };
        let mut backwards = rest.iter().enumerate().rev();
        let Some((position, closer)) = backwards.find_map(|(position, symbol)| match *symbol {
            Symbol::Terminal(terminal) => Some((position, terminal)),
            Symbol::Rule(_) => None,
        }) else {
            continue;
        };
        let (inside, is_last) = (&rest[..position], position + 1 == rest.len());
        let is_taken = inside.iter().any(|it| match *it {
            Symbol::Terminal(inner) => literals[inner]
                .zip(literals[closer])
                .is_some_and(are_matching_brackets),
            Symbol::Rule(_) => false,
        });
        let closes = match literals[closer] {
            Some("," | ";" | ":" | "=") => false,
            Some(_) if is_last => inside.iter().any(|it| matches!(it, Symbol::Rule(_))),
            Some(word) if word.starts_with(char::is_alphabetic) => {
                inside.last().copied().is_some_and(is_block)
            }
            // A closer without fixed text, such as the end of a string that has a lexer mode. A
            // line end after a keyword does not qualify.
            None => is_last && literals[*opener].is_none() && inside.iter().copied().any(is_block),
            Some(_) => false,
        };
        if closes
            && !is_taken
            && ![*opener, closer]
                .iter()
                .any(|&it| Some(it) == grammar.error)
        {
            pairs.insert((*opener, closer));
        }
    }
    pairs.into_iter().collect()
}

/// Whether the first text contains an opening bracket, and the second its closing bracket.
fn are_matching_brackets((opener, closer): (&str, &str)) -> bool {
    let mut brackets = BRACKETS.iter().chain(&[('<', '>')]);
    brackets.any(|it| opener.contains(it.0) && closer.contains(it.1))
}
