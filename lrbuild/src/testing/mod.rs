//! Helpers for the unit tests: grammars from a line of text, random grammars and inputs, and an
//! Earley recogniser.

#[cfg(feature = "cli")]
mod derivations;
mod earley;
mod random;
#[cfg(feature = "cli")]
mod shared;

#[cfg(feature = "cli")]
pub(crate) use derivations::{assert_derives, short_inputs};
pub(crate) use earley::Earley;
pub(crate) use random::{random_grammars, random_inputs, random_text};
#[cfg(feature = "cli")]
pub(crate) use shared::{read_yacc, shared_grammars};

use std::collections::HashMap;

use crate::diagnostic::Span;
use crate::grammar::{Associativity, Grammar, Level, Origin, RuleId, Symbol, TerminalId};

/// Builds a grammar from words separated by spaces:
/// `%left + ; %start E F ; E: E + E | - E %prec + | n | ;`.
///
/// A name that no rule has is a terminal, and `error` is the error terminal. `%right`, `%nonassoc`
/// and `%precedence` are like `%left`. Without `%start`, the first rule is the entry.
pub(crate) fn grammar(text: &str) -> Grammar {
    let words: Vec<_> = text.split_whitespace().collect();
    let span = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Span::new(start, start + word.len())
    };
    let mut grammar = Grammar::new();
    let mut names = HashMap::new();
    let statements = || {
        words
            .split(|&word| word == ";")
            .filter_map(<[_]>::split_first)
    };
    for (head, _) in statements() {
        if let Some(name) = head.strip_suffix(':') {
            let rule = grammar.add_rule(name, Origin::Written, span(name));
            names.insert(name, Symbol::Rule(rule));
        }
    }
    let mut symbol = |grammar: &mut Grammar, word| {
        let add = || Symbol::Terminal(grammar.add_terminal(word, span(word)));
        *names.entry(word).or_insert_with(add)
    };
    let mut entries = vec![RuleId(0)];
    let mut rules = grammar.rules.ids();
    for (&head, body) in statements() {
        if head == "%start" {
            entries = body.iter().map(|name| rule(&grammar, name)).collect();
        } else if let Some(associativity) = associativity(head) {
            let span = span(head);
            let level = grammar.levels.push(Level {
                associativity,
                span,
            });
            for &word in body {
                if let Symbol::Terminal(terminal) = symbol(&mut grammar, word) {
                    grammar.terminals[terminal].level = Some(level);
                }
            }
        } else {
            let rule = rules.next().expect("a statement begins with `Name:`");
            for alternative in body.split(|&word| word == "|") {
                let (words, like) = match alternative {
                    [words @ .., "%prec", name] => (words, Some(symbol(&mut grammar, name))),
                    words => (words, None),
                };
                let symbols = words.iter().map(|it| symbol(&mut grammar, it)).collect();
                let place = words.iter().map(|word| span(word)).reduce(Span::to);
                let id = grammar.add_production(rule, symbols, place.unwrap_or(span(head)));
                if let Some(Symbol::Terminal(like)) = like {
                    grammar.productions[id].level = grammar.terminals[like].level;
                }
            }
        }
    }
    if let Some(&Symbol::Terminal(error)) = names.get("error") {
        grammar.error = Some(error);
    }
    for rule in entries {
        grammar.add_entry(rule);
    }
    grammar
}

fn associativity(word: &str) -> Option<Associativity> {
    match word {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" => Some(Associativity::Nonassoc),
        "%precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

pub(crate) fn rule(grammar: &Grammar, name: &str) -> RuleId {
    let mut rules = grammar.rules.ids();
    rules
        .find(|&id| grammar.rules[id].name == name)
        .expect(name)
}

/// The terminals named between the spaces of `text`.
pub(crate) fn terminals(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    let find = |name| {
        let mut terminals = grammar.terminals.ids();
        terminals
            .find(|&id| grammar.terminals[id].name == name)
            .expect(name)
    };
    text.split_whitespace().map(find).collect()
}

/// The inverse of [`terminals`].
pub(crate) fn spell(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> String {
    let names = terminals.into_iter().map(|id| &*grammar.terminals[id].name);
    names.collect::<Vec<_>>().join(" ")
}
