use std::collections::BTreeSet;

use super::derive::Deriver;
use super::lexeme::lexeme;
use super::{Sampler, Speller};
use crate::grammar::{Shortest, Symbol, TerminalId};
use crate::random::Random;
use crate::testing::{Earley, grammar, random_grammars, terminals};
use crate::{Algorithm, automaton, interpret};

/// Bypasses the sampler, whose check with the parser would hide a wrong derivation.
#[test]
fn every_derivation_is_a_sentence_within_its_length() {
    for (text, grammar) in random_grammars(0..150) {
        let start = grammar.entries[0].rule;
        let (deriver, mut random) = (Deriver::new(&grammar, start, |_| true), Random(1));
        let shortest = Shortest::new(&grammar).cost(Symbol::Rule(start)) as usize;
        let wishes = deriver.productions().into_iter().map(Some).chain([None; 4]);
        for wanted in wishes {
            let sentence = deriver.derive(wanted, 6, &mut random).unwrap();
            assert!(
                wanted.is_some() || sentence.len() <= shortest.max(6),
                "{text}"
            );
            let mut earley = Earley::new(&grammar, 0);
            let mut all = sentence.iter().chain(&[TerminalId::END]);
            assert!(all.all(|&it| earley.feed(it)), "{text}{sentence:?}");
        }
    }
}

#[test]
fn without_conflicts_all_is_covered_and_all_parses() {
    let mut tried = 0;
    for (text, grammar) in random_grammars(0..400) {
        let automaton = automaton::build(&grammar, Algorithm::Ielr).unwrap();
        if !automaton.conflicts.is_empty() || !automaton.decisions.is_empty() {
            continue;
        }
        let speller = Speller::Names(&grammar);
        let mut sampler = Sampler::new(&grammar, &automaton, 0, &speller, 7);
        let (mut sentences, missed) = sampler.cover();
        assert_eq!(missed, [], "{text}");
        sentences.extend((0..5).map(|_| sampler.sentence(20).unwrap()));
        for sentence in sentences {
            let parsed = interpret::parse(&grammar, &automaton, 0, &terminals(&grammar, &sentence));
            assert!(parsed.is_ok(), "{text}{sentence}");
        }
        tried += 1;
    }
    assert!(tried > 50, "{tried}");
}

#[test]
fn leaves_out_what_precedence_forbids_and_the_error_token() {
    let grammar = grammar("%nonassoc < ; E: E < E | n | error ;");
    let automaton = automaton::build(&grammar, Algorithm::Ielr).unwrap();
    let speller = Speller::Names(&grammar);
    let mut sampler = Sampler::new(&grammar, &automaton, 0, &speller, 0);
    let sentences: BTreeSet<_> = (0..30).map(|_| sampler.sentence(9).unwrap()).collect();
    assert_eq!(Vec::from_iter(sentences), ["n", "n < n"]);
}

#[test]
fn gives_up_on_a_sentence_of_exponential_length() {
    let rules: String = (0..80)
        .map(|it| format!("R{it}: R{0} R{0} ; ", it + 1))
        .collect();
    let grammar = grammar(&rules);
    let deriver = Deriver::new(&grammar, grammar.entries[0].rule, |_| true);
    assert_eq!(deriver.derive(None, 10, &mut Random(0)), None);
}

#[test]
fn lexemes_match_their_regex_and_vary() {
    let (regex, mut random) = (regex_syntax::parse(r"[a-c]{2}(é|\d+)").unwrap(), Random(0));
    let texts: BTreeSet<_> = (0..50).map(|_| lexeme(&regex, &mut random)).collect();
    assert!(texts.len() > 20);
    for text in texts {
        let (head, tail) = text.split_at(2);
        assert!(head.chars().all(|it| "abc".contains(it)), "{text}");
        assert!(tail == "é" || tail.parse::<u32>().is_ok(), "{text}");
    }
}
