//! Generates seeded random sentences of a grammar, all of which its parser accepts.
//!
//! A sentence is derived as terminals, parsed, and then spelled as text: for example `NUM "+" NUM`,
//! and then `42 + 7`. The parse is needed because precedence and settled conflicts reject some
//! sentences that the rules derive. The text is lexed again too, as a lexer may split it into other
//! tokens. A sentence that fails either check is discarded, and another is tried.

mod derive;
mod lexeme;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use text::Speller;

use self::derive::Deriver;
use crate::automaton::Automaton;
use crate::collections::IdSet;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::interpret::{Node, Parser};
use crate::random::Random;

/// The number of tries for one sentence, and for covering one production.
const ATTEMPTS: usize = 200;
const ATTEMPTS_TO_COVER: usize = 40;

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    parser: Parser<'a>,
    speller: &'a Speller<'a>,
    deriver: Deriver,
    random: Random,
    /// The productions that the parser reduced in the sentences returned so far.
    covered: IdSet<ProductionId>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        entry: usize,
        speller: &'a Speller<'a>,
        seed: u64,
    ) -> Self {
        let can_write = |terminal| Some(terminal) != grammar.error && speller.can_spell(terminal);
        Self {
            grammar,
            parser: Parser::new(grammar, automaton, entry),
            speller,
            deriver: Deriver::new(grammar, grammar.entries[entry].rule, can_write),
            random: Random(seed),
            covered: IdSet::new(grammar.productions.len()),
        }
    }

    /// Returns a sentence of at most `length` tokens, unless even the shortest is longer.
    pub fn sentence(&mut self, length: usize) -> Option<String> {
        (0..ATTEMPTS).find_map(|attempt| {
            // Aim lower as attempts fail, since short sentences have fewer ways to fail.
            let length = 1 + self.random.below((length >> (attempt / 10)).max(1));
            let terminals = self.deriver.derive(None, length, &mut self.random)?;
            self.verify(&terminals, None)
        })
    }

    /// Returns short sentences that between them use every production, and the productions for
    /// which no sentence was found. Productions that need the error terminal are not counted.
    pub fn cover(&mut self) -> (Vec<String>, Vec<ProductionId>) {
        let mut sentences = Vec::new();
        for production in self.deriver.productions() {
            if self.covered.contains(production) {
                continue;
            }
            sentences.extend((0..ATTEMPTS_TO_COVER).find_map(|attempt| {
                let terminals =
                    self.deriver
                        .derive(Some(production), 2 * attempt, &mut self.random)?;
                self.verify(&terminals, Some(production))
            }));
        }
        let (start, error) = (
            self.grammar.entries[self.parser.entry].rule,
            self.grammar.error,
        );
        let mut missed = Deriver::new(self.grammar, start, |it| Some(it) != error).productions();
        missed.sort_unstable();
        missed.retain(|&production| !self.covered.contains(production));
        (sentences, missed)
    }

    /// Returns the text of `terminals` if the parser accepts them and reduces `wanted`, and records
    /// the productions as covered.
    fn verify(&mut self, terminals: &[TerminalId], wanted: Option<ProductionId>) -> Option<String> {
        let tree = self.parser.parse(terminals).ok()?;
        let reduced = tree.nodes.iter().filter_map(|node| match *node {
            Node::Rule { production, .. } => Some(production),
            Node::Token { .. } => None,
        });
        if wanted.is_some_and(|wanted| reduced.clone().all(|it| it != wanted)) {
            return None;
        }
        let text = self
            .speller
            .spell(terminals, &self.parser, &mut self.random)?;
        reduced.for_each(|it| _ = self.covered.insert(it));
        Some(text)
    }
}
