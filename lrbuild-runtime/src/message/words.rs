//! How messages name terminals, and quote pieces of the input.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::excerpt::{ellipsis, is_unprintable};
use super::width::width;
use crate::tables::Terminal;

pub(super) const END_OF_INPUT: &str = "the end of input";
/// A longer list of choices is cut.
const MAX_CHOICES: usize = 4;
/// A longer piece of the input is cut, counting characters.
const MAX_QUOTE_LEN: usize = 32;

/// What a grammar says about its terminals, beyond how it spells them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vocabulary {
    /// The terminals, as the grammar spells them.
    pub terminals: &'static [&'static str],
    /// Display names, in the order of their terminals.
    pub names: &'static [(Terminal, &'static str)],
    /// The display name and the FIRST set of each rule that has such a name, the larger sets first.
    ///
    /// An empty name stands for the operators, which merely continue a complete construct. A
    /// message leaves them out if most of them are expected, and something else is too.
    pub rules: &'static [(&'static str, &'static [Terminal])],
    /// The texts of inserted tokens, in the order of their terminals. A terminal that is not listed
    /// has the text between its quotes, and one with an empty text is never inserted.
    pub samples: &'static [(Terminal, &'static str)],
}

impl Vocabulary {
    pub(crate) const EMPTY: Self = Self {
        terminals: &[],
        names: &[],
        rules: &[],
        samples: &[],
    };

    /// Lists the expected terminals, with a rule's name in place of its whole FIRST set: "an
    /// expression or `)`".
    pub(super) fn choices(&self, expected: &[&str]) -> String {
        let spelling = |&terminal: &Terminal| self.terminals[terminal as usize];
        let (mut choices, mut rest, mut has_operators) = (Vec::new(), expected.to_vec(), false);
        for &(name, first) in self.rules {
            let count = rest.len();
            let is_expected = |it: &Terminal| expected.contains(&spelling(it));
            let applies = match name {
                "" => self.are_mostly_expected(first, expected),
                _ => first.len() <= expected.len() && first.iter().all(is_expected),
            };
            if applies {
                rest.retain(|&other| first.iter().all(|it| spelling(it) != other));
            }
            match name {
                _ if rest.len() == count => {}
                "" => has_operators = true,
                name => choices.push(name.to_string()),
            }
        }
        // If the list has to be cut, the terminals that end a construct go first, as they help
        // most.
        let ends = |it: &&str| matches!(self.literal_of(it), Some(")" | "]" | "}" | "," | ";"));
        let (first, last): (Vec<&str>, Vec<&str>) = rest
            .iter()
            .partition(|it| ends(it) || choices.len() + rest.len() <= MAX_CHOICES);
        choices.extend(
            first
                .iter()
                .chain(&last)
                .map(|terminal| self.name(terminal)),
        );
        choices.extend((has_operators && choices.is_empty()).then(|| "an operator".to_string()));
        alternatives(choices)
    }

    /// Whether all `operators` are expected, but for those that `nonassoc` may have ruled out.
    fn are_mostly_expected(&self, operators: &[Terminal], expected: &[&str]) -> bool {
        let is_expected = |&&it: &&Terminal| expected.contains(&self.terminals[it as usize]);
        let count = operators.iter().filter(is_expected).count();
        count == operators.len() || (count >= 2 && 3 * count >= operators.len())
    }

    /// Whether `found` is an operator that the parser refuses although it takes others of the same
    /// operand. Only `nonassoc` does that, as in `a < b < c`.
    pub(super) fn is_chained(&self, found: &str, expected: &[&str]) -> bool {
        let is_sign =
            |text: &str| !text.contains(|it: char| it.is_alphanumeric() || "([{".contains(it));
        let mut sets = self.rules.iter().filter(|it| it.0.is_empty());
        // Before an operand, the operators that are expected are prefixes.
        let expects_operand = self.rules.iter().any(|(name, first)| {
            !name.is_empty()
                && first
                    .iter()
                    .all(|&it| expected.contains(&self.terminals[it as usize]))
        });
        !expects_operand
            && self.literal_of(found).is_some_and(is_sign)
            && sets.any(|(_, operators)| {
                operators
                    .iter()
                    .any(|&it| self.terminals[it as usize] == found)
                    && self.are_mostly_expected(operators, expected)
            })
    }

    pub(super) fn is_operator(&self, spelling: &str) -> bool {
        let mut operators = self
            .rules
            .iter()
            .filter(|it| it.0.is_empty())
            .flat_map(|it| it.1);
        operators.any(|&it| self.terminals[it as usize] == spelling)
    }

    pub(super) fn display_name(&self, spelling: &str) -> Option<&'static str> {
        let mut names = self.names.iter();
        Some(
            names
                .find(|it| self.terminals[it.0 as usize] == spelling)?
                .1,
        )
    }

    /// As [`Self::literal`], for a terminal as the grammar spells it.
    pub(super) fn literal_of<'a>(&self, spelling: &'a str) -> Option<&'a str> {
        let shown = || {
            self.display_name(spelling)?
                .strip_prefix('`')?
                .strip_suffix('`')
        };
        between_quotes(spelling).or_else(shown)
    }

    /// What a message calls the terminal that the grammar spells this way.
    pub(super) fn name(&self, spelling: &str) -> String {
        if let Some(name) = self.display_name(spelling) {
            return name.to_string();
        }
        let regex = spelling.strip_prefix('r').map(|it| it.trim_matches('#'));
        match (between_quotes(spelling), regex.and_then(between_quotes)) {
            (Some("\\n" | "\\r\\n"), _) => quote("\n"),
            (Some(literal), _) => format!("`{}`", unescape_quotes(literal)),
            (_, Some(regex)) => format!("text matching `{}`", unescape_quotes(regex)),
            _ => spelling.to_string(),
        }
    }

    /// The fixed text of a terminal, if its spelling or its display name shows one.
    pub(crate) fn literal(&self, terminal: Terminal) -> Option<&'static str> {
        let shown = || {
            listed(self.names, terminal)?
                .strip_prefix('`')?
                .strip_suffix('`')
        };
        between_quotes(self.terminals.get(terminal as usize)?).or_else(shown)
    }

    /// The likeliest text of an external lexer's terminal, given as the grammar spells it.
    pub(crate) fn written(&self, spelling: &str) -> String {
        match self.literal_of(spelling).unwrap_or(spelling) {
            "\\n" => "\n".to_string(),
            text => unescape_quotes(text),
        }
    }

    /// A short text that the built-in lexer reads as `terminal`.
    pub(crate) fn sample(&self, terminal: Terminal) -> Option<&'static str> {
        let literal = between_quotes(self.terminals[terminal as usize]);
        (listed(self.samples, terminal).or(literal)).filter(|it| !it.is_empty())
    }
}

fn listed(texts: &[(Terminal, &'static str)], terminal: Terminal) -> Option<&'static str> {
    let index = texts.binary_search_by_key(&terminal, |it| it.0).ok()?;
    Some(texts[index].1)
}

pub(super) fn alternatives(names: Vec<String>) -> String {
    let mut choices = Vec::new();
    for name in names {
        if !choices.contains(&name) {
            choices.push(name);
        }
    }
    if choices.len() > MAX_CHOICES {
        let others = choices.split_off(MAX_CHOICES - 1).len();
        choices.push(format!("one of {others} others"));
    }
    match choices.pop() {
        None => END_OF_INPUT.to_string(),
        Some(only) if choices.is_empty() => only,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}

/// Quotes a piece of the input, shortened and escaped to fit on one line.
pub(super) fn quote(text: &str) -> String {
    match text {
        "\n" | "\r" | "\r\n" => return "a line break".to_string(),
        " " => return "a space".to_string(),
        _ => {}
    }
    let (mut quoted, mut characters) = (String::new(), text.chars());
    for character in characters.by_ref().take(MAX_QUOTE_LEN) {
        let is_blank = character.is_whitespace() && character != ' ';
        if is_blank || is_unprintable(character) || (quoted.is_empty() && width(character) == 0) {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    format!("`{quoted}{}`", ellipsis(characters.next().is_some()))
}

fn between_quotes(spelling: &str) -> Option<&str> {
    spelling.strip_prefix('"')?.strip_suffix('"')
}

/// Undoes the escapes that only the quotes around a spelling called for.
fn unescape_quotes(text: &str) -> String {
    let pieces: Vec<_> = text
        .split("\\\\")
        .map(|it| it.replace("\\\"", "\""))
        .collect();
    pieces.join("\\")
}
