//! Texts for a grammar: what it derives, as it is or with a few mistakes.

use crate::model::{Grammar, Symbol};
use crate::random::Random;

impl Grammar {
    /// The gaps differ in width, so that no two locations are equal by chance.
    pub fn input(&self, random: &mut Random) -> String {
        let mut tokens = Vec::new();
        self.derive(&Symbol::Rule(0), 4, random, &mut tokens);
        for _ in 0..*random.pick(&[0, 0, 1, 1, 2, 3]) {
            let place = random.below(tokens.len() + 1);
            match random.below(5) {
                0 => tokens.truncate(place),
                1 | 2 if place < tokens.len() => drop(tokens.remove(place)),
                _ => tokens.insert(place, *random.pick(&self.tokens)),
            }
        }
        let mut text = " ".repeat(random.below(3));
        for token in tokens {
            text.push(token);
            text += &" ".repeat(1 + random.below(2));
        }
        text
    }

    fn derive(&self, symbol: &Symbol, depth: usize, random: &mut Random, tokens: &mut Vec<char>) {
        let (inner, count, separator) = match symbol {
            Symbol::Token(letter) => return tokens.push(*letter),
            Symbol::Location(_) => return,
            Symbol::Error => return tokens.push(*random.pick(&self.tokens)),
            Symbol::Rule(index) => {
                let alternatives = &self.rules[*index].alternatives;
                let choice = if depth == 0 {
                    &alternatives[0]
                } else {
                    random.pick(alternatives)
                };
                let depth = depth.saturating_sub(1);
                return choice
                    .symbols
                    .iter()
                    .for_each(|it| self.derive(it, depth, random, tokens));
            }
            Symbol::Group(symbols, _) => {
                return symbols
                    .iter()
                    .for_each(|it| self.derive(it, depth, random, tokens));
            }
            Symbol::Spanned(inner) | Symbol::Maybe(inner, false) => (inner, 1, None),
            Symbol::Repeat(inner, '?') | Symbol::Maybe(inner, true) => {
                (inner, random.below(2), None)
            }
            Symbol::Repeat(inner, '+') => (inner, 1 + random.below(2), None),
            Symbol::Repeat(inner, _) => (inner, random.below(3), None),
            Symbol::List(inner, separator) => (inner, random.below(3), Some(*separator)),
        };
        for remaining in (0..count).rev() {
            self.derive(inner, depth, random, tokens);
            tokens.extend(separator.filter(|_| remaining > 0 || random.one_in(2)));
        }
    }
}
