use std::collections::BTreeSet;

use pretty_assertions::assert_eq;

use super::{Method, Steps, rewrite};
use crate::collections::IdVec;
use crate::grammar::{Grammar, RuleId, Shortest, Symbol, TerminalId, nullable_rules};
use crate::random::Random;
use crate::testing::{grammar, random_grammars, random_text};
use crate::workbench::analyze::recursion::{LeftCorners, common_prefixes};
use crate::workbench::notation;

const SUBSTITUTION: Option<Method> = Some(Method::Substitution);
const MATRIX: Option<Method> = Some(Method::Matrix);

const fn steps(left_recursion: Option<Method>, left_factor: bool) -> Steps {
    Steps {
        left_recursion,
        left_factor,
    }
}

fn rewritten(text: &str, steps: Steps) -> String {
    let grammar = rewrite(&grammar(text), steps, None).unwrap();
    let rules = notation::rules(&grammar).map(|id| {
        let productions = grammar.rules[id].productions.iter();
        let bodies =
            productions.map(|&it| notation::symbols(&grammar, &grammar.productions[it].symbols));
        format!(
            "{} → {}",
            grammar.rules[id].name,
            bodies.collect::<Vec<_>>().join(" | ")
        )
    });
    rules.collect::<Vec<_>>().join("; ")
}

#[test]
fn removes_left_recursion_as_textbooks_do() {
    for (text, expected) in [
        (
            "S: Q c | c ; Q: R b | b ; R: S a | a ;",
            "S → a b c S1 | b c S1 | c S1; S1 → a b c S1 | ε",
        ),
        (
            "E: E + T | T ; T: T * F | F ; F: ( E ) | id ;",
            "E → T E1; E1 → + T E1 | ε; T → F T1; T1 → * F T1 | ε; F → ( E ) | id",
        ),
        ("L: L L1 | ;", "L → L2; L2 → L1 L2 | ε"),
        (
            "A: N A x | y ; N: n | ;",
            "A → N1 A x A1 | y A1; A1 → x A1 | ε; N1 → n",
        ),
        ("A: B | a ; B: A | b ;", "A → b | a"),
    ] {
        assert_eq!(rewritten(text, steps(SUBSTITUTION, false)), expected);
    }
}

#[test]
fn factors_the_longest_prefixes() {
    let text = "S: i E t S | i E t S e S | a ; E: b c d | b c | b ;";
    let expected = "S → i E t S S1 | a; S1 → e S | ε; E → b E1; E1 → c E2 | ε; E2 → d | ε";
    assert_eq!(rewritten(text, steps(None, true)), expected);
}

type Sentences = BTreeSet<Vec<TerminalId>>;

/// Those of each entry, by growing every rule's set until none changes.
fn sentences(grammar: &Grammar, longest: usize) -> Vec<Sentences> {
    let mut sets = IdVec::<RuleId, _>::filled(Sentences::new(), grammar.rules.len());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in grammar.productions.iter() {
            let mut heads = Sentences::from([Vec::new()]);
            for &symbol in &production.symbols {
                let tails = match symbol {
                    Symbol::Terminal(terminal) => &Sentences::from([vec![terminal]]),
                    Symbol::Rule(rule) => &sets[rule],
                };
                let pairs = heads
                    .iter()
                    .flat_map(|head| tails.iter().map(move |it| (head, it)));
                let short = pairs.filter(|(head, tail)| head.len() + tail.len() <= longest);
                heads = short
                    .map(|(head, tail)| [&head[..], tail].concat())
                    .collect();
            }
            heads
                .into_iter()
                .for_each(|it| changed |= sets[production.rule].insert(it));
        }
    }
    grammar
        .entries
        .iter()
        .map(|it| sets[it.rule].clone())
        .collect()
}

#[test]
fn keeps_the_sentences_and_reaches_its_goal() {
    let cyclic = [
        "S: S S | a | ;",
        "S: A S B | s ; A: B | ; B: A | S b | ;",
        "S: S N | s ; N: n | ;",
    ];
    let cyclic = cyclic.map(|text| (text.to_owned(), grammar(text)));
    let mut hidden = 0;
    // Unlike `random_grammars`, these may have cycles and useless rules.
    let unchecked = (0..300).map(|seed| random_text(&mut Random(seed), false));
    let unchecked = unchecked
        .map(|text| (text.clone(), grammar(&text)))
        .filter(|(_, it)| {
            let shortest = Shortest::new(it);
            it.entries
                .iter()
                .all(|entry| shortest.production(entry.rule).is_some())
        });
    for (text, original) in random_grammars(0..150).chain(cyclic).chain(unchecked) {
        let corners = |grammar: &Grammar| LeftCorners::new(grammar, &nullable_rules(grammar));
        hidden += corners(&original)
            .groups()
            .filter(|it| it.has_hidden_step)
            .count();
        let expected = sentences(&original, 4);
        for steps in [
            steps(SUBSTITUTION, false),
            steps(MATRIX, false),
            steps(None, true),
            steps(SUBSTITUTION, true),
            steps(MATRIX, true),
        ] {
            let result = rewrite(&original, steps, None).unwrap();
            assert_eq!(sentences(&result, 4), expected, "{steps:?}\n{text}");
            assert!(
                steps.left_recursion.is_none() || corners(&result).groups().count() == 0,
                "{text}"
            );
            assert!(
                !steps.left_factor || common_prefixes(&result).is_empty(),
                "{text}"
            );
        }
    }
    assert!(hidden > 10, "{hidden}");
}

#[test]
fn substitution_refuses_an_exponential_result_where_matrices_stay_small() {
    let rules = (0..40).map(|it| format!("R{it}: R{0} a | R{0} b | c ;", (it + 1) % 40));
    let ring = grammar(&Vec::from_iter(rules).join(" "));
    let error = rewrite(&ring, steps(SUBSTITUTION, false), None).unwrap_err();
    assert!(error.message.contains("passes the limit"));
    let solved = rewrite(&ring, steps(MATRIX, false), None).unwrap();
    assert_eq!(notation::rules(&solved).count(), 41);
}

#[test]
fn the_matrix_method_solves_as_textbooks_do() {
    for (text, expected) in [
        (
            "S: Q c | c ; Q: R b | b ; R: S a | a ;",
            "S → c Z11 | b Z21 | a Z31; Z11 → a Z31 | ε; Z21 → c Z11; Z31 → b Z21",
        ),
        (
            "E: E + T | T ; T: T * n | n ;",
            "E → T Z22; Z22 → + T Z22 | ε; T → n Z11; Z11 → * n Z11 | ε",
        ),
        ("L: L Z11 | ;", "L → Z11_; Z11_ → Z11 Z11_ | ε"),
        ("A: B | a ; B: A | b ;", "A → a Z11 | b Z11; Z11 → ε"),
    ] {
        assert_eq!(rewritten(text, steps(MATRIX, false)), expected);
    }
}
