//! Seeded random grammars, small and dense so that states merge and conflicts are common.

use std::ops::Range;

use crate::collections::Id;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Shortest, Symbol, TerminalId, check};
use crate::random::Random;

/// Returns a grammar for each seed, with its text in the notation of [`super::grammar`]. All pass
/// [`check`] without a diagnostic. Odd seeds have precedence, and some grammars have two entries.
pub(crate) fn random_grammars(seeds: Range<u64>) -> impl Iterator<Item = (String, Grammar)> {
    seeds.map(|seed| {
        let mut random = Random(seed);
        loop {
            let text = random_text(&mut random, seed % 2 == 1);
            let grammar = super::grammar(&text);
            let mut diagnostics = Diagnostics::default();
            check(&grammar, &mut diagnostics);
            if diagnostics.iter().next().is_none() {
                return (text, grammar);
            }
        }
    })
}

/// Returns the text of a random grammar, which may fail [`check`] in any way.
pub(crate) fn random_text(random: &mut Random, precedence: bool) -> String {
    let terminals = &["a", "b", "c", "d", "e"][..2 + random.below(4)];
    let rules = &["S", "A", "B", "C", "D"][..2 + random.below(4)];
    let mut text = String::new();
    if precedence {
        let kinds = ["%left", "%left", "%right", "%nonassoc", "%precedence"];
        let mut unranked = terminals.to_vec();
        while unranked.len() > random.below(2) {
            text += random.pick(&kinds);
            for _ in 0..unranked.len().min(1 + random.below(2)) {
                text += &format!(" {}", unranked.remove(random.below(unranked.len())));
            }
            text += " ;\n";
        }
    }
    if random.below(5) == 0 {
        text += "%start S A ;\n";
    }
    for (index, rule) in rules.iter().enumerate() {
        let count = 1 + random.below(3) + usize::from(index == 0);
        let alternatives = (0..count).map(|_| {
            let length = random.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4]);
            let mut words = Vec::new();
            for _ in 0..length {
                let names = random.pick(&[terminals, terminals, terminals, rules, &rules[1..]]);
                words.push(random.pick(names));
            }
            if precedence && random.below(4) == 0 {
                words.extend(["%prec", random.pick(terminals)]);
            }
            words.join(" ")
        });
        text += &format!(
            "{rule}: {} ;\n",
            alternatives.collect::<Vec<_>>().join(" | ")
        );
    }
    text
}

/// Returns random sentences of an entry. Every second one gets a random edit of at most one token.
pub(crate) fn random_inputs(grammar: &Grammar, entry: usize, count: usize) -> Vec<Vec<TerminalId>> {
    let shortest = Shortest::new(grammar);
    let mut random = Random(grammar.productions.len() as u64);
    let inputs = (0..count).map(|index| {
        let mut input = Vec::new();
        let mut free_choices = 1 + random.below(12);
        let mut pending = vec![Symbol::Rule(grammar.entries[entry].rule)];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => input.push(terminal),
                Symbol::Rule(rule) => {
                    let production = match free_choices {
                        0 => shortest.production(rule).expect("the grammar was checked"),
                        _ => random.pick(&grammar.rules[rule].productions),
                    };
                    free_choices = free_choices.saturating_sub(1);
                    pending.extend(grammar.productions[production].symbols.iter().rev());
                }
            }
        }
        if index % 2 == 1 && grammar.terminals.len() > 1 {
            let start = random.below(input.len() + 1);
            let end = input.len().min(start + random.below(2));
            let terminal = TerminalId::new(1 + random.below(grammar.terminals.len() - 1));
            input.splice(start..end, vec![terminal; random.below(2)]);
        }
        input
    });
    inputs.collect()
}
