//! Completion: the tokens and rules that may be typed at a position in a text.
//!
//! The text before the position is parsed with repair, so earlier mistakes do not matter. The
//! engine is then asked which terminals it accepts, and the grammar's hints say which rules start
//! in the states that would shift them. After `f(1` in a list of arguments, the tokens are `,` and
//! `)`.

use alloc::vec::Vec;
use core::ops::Range;

use crate::message::Vocabulary;
use crate::repair::{Buffered, Repair, Repairer, Text};
use crate::tables::{END, Terminal};

/// What the grammar allows at a place, from a parser's `complete` method.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The span of the partly typed word, which a completion replaces. It may be empty, and with an
    /// external lexer it is `0..0`.
    pub typed: Range<usize>,
    /// Each token that can start there.
    pub tokens: Vec<Completion>,
    /// The name of each rule that can start there, in the order of the grammar.
    pub rules: Vec<&'static str>,
    /// Whether the input could end there.
    pub may_end: bool,
}

/// A token that may be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// Its terminal, as the grammar spells it.
    pub terminal: &'static str,
    /// Its text, if it has only one, as a keyword has.
    pub text: Option<&'static str>,
}

/// Returns the span of the word that ends at `offset`. An offset inside a character counts as that
/// character's start.
pub fn typed_word(input: &str, offset: usize) -> Range<usize> {
    let end = (0..=offset.min(input.len())).rfind(|&it| input.is_char_boundary(it));
    let before = &input[..end.unwrap_or(0)];
    before
        .trim_end_matches(|it: char| it == '_' || it.is_alphanumeric())
        .len()..before.len()
}

/// Completes with the built-in lexer. The input of `repair` is the text before `typed`. Within a
/// comment or a string, nothing is offered.
pub fn complete<E>(repair: Repair<Text<'_, E>>, typed: Range<usize>) -> Completions {
    let (mut repairer, mut text, vocabulary) = repair.into_parts();
    text.cut_off();
    repairer.run_to_end(&mut text);
    if text.ends_inside_token(repairer.config.cursor, repairer.last_deleted) {
        return Completions {
            typed,
            ..Completions::default()
        };
    }
    Completions {
        typed,
        ..at_end(&mut repairer, vocabulary)
    }
}

/// Completes with an external lexer. The input of `repair` is the tokens before the position.
pub fn complete_tokens<I, L: Clone + Default, T, E>(
    repair: Repair<Buffered<I, L, T, E>>,
) -> Completions
where
    I: Iterator<Item = Result<(L, T, L), E>>,
{
    let (mut repairer, mut tokens, vocabulary) = repair.into_parts();
    tokens.is_cut_off = true;
    repairer.run_to_end(&mut tokens);
    at_end(&mut repairer, vocabulary)
}

fn at_end(repairer: &mut Repairer, vocabulary: &Vocabulary) -> Completions {
    let (engine, branch, hints) = (&mut repairer.engine, repairer.config.branch, repairer.hints);
    let (mut tokens, mut can_start) = (Vec::new(), alloc::vec![false; hints.rule_names.len()]);
    for terminal in engine.table.tokens() {
        let states = engine.taking_states(branch, terminal);
        tokens.extend((!states.is_empty()).then(|| completion(terminal, vocabulary)));
        let rules = states
            .iter()
            .flat_map(|&it| hints.rules(engine.table.ordinal(it)));
        rules.for_each(|rule| can_start[rule] = true);
    }
    let rules = hints.rule_names.iter().zip(can_start);
    Completions {
        typed: 0..0,
        tokens,
        rules: rules.filter(|it| it.1).map(|it| *it.0).collect(),
        may_end: engine.accepts(branch, END),
    }
}

fn completion(terminal: Terminal, vocabulary: &Vocabulary) -> Completion {
    let literal = vocabulary.literal(terminal);
    Completion {
        terminal: vocabulary.terminals[terminal as usize],
        // The spelling of a literal has escapes, and its sample has none.
        text: literal.map(|it| vocabulary.sample(terminal).unwrap_or(it)),
    }
}
