//! Replays explanations against the interpreter and Earley's recogniser.

use std::collections::BTreeMap;

use crate::Algorithm;
use crate::automaton::{Automaton, Move, StateId, build};
use crate::conflict::{
    Cause, Choice, Example, Explainer, Explanation, Node, Verdict, Wording, causes,
};
use crate::grammar::{Grammar, Origin, RuleId, Symbol, TerminalId};
use crate::interpret::Interpreter;
use crate::testing::{Earley, random_grammars};

/// Explains every cause, and checks all that each explanation claims.
pub(super) fn replay_all(
    grammar: &Grammar,
    automaton: &Automaton,
    context: &str,
) -> Vec<Explanation> {
    let (explainer, wording) = (Explainer::new(grammar, automaton), Wording::new(grammar));
    let causes = causes(grammar, automaton);
    let explanations = causes.iter().map(|cause| {
        let explanation = explainer.explain(cause);
        let context = format!(
            "{context}\n{:#?}",
            wording.conflict(cause, &explanation, Vec::new())
        );
        for example in &explanation.examples {
            assert_derives(grammar, example, &context);
            assert_reaches(grammar, automaton, cause, &explanation, example, &context);
        }
        assert_verdict(&explanation, &context);
        explanation
    });
    explanations.collect()
}

fn assert_verdict(explanation: &Explanation, context: &str) {
    if explanation.verdict == Verdict::Algorithm {
        return;
    }
    let [one, other] = explanation.examples.as_slice() else {
        panic!("not two examples: {context}")
    };
    assert_eq!(
        [one.choice, other.choice],
        explanation.clash.choices(),
        "{context}"
    );
    let (first, second) = (one.derivation.input(), other.derivation.input());
    assert_eq!(
        (one.entry, &first[0]),
        (other.entry, &second[0]),
        "{context}"
    );
    match explanation.verdict {
        Verdict::Ambiguous => assert_eq!(first, second, "{context}"),
        Verdict::Lookahead(tokens) => {
            let seen = |rest: &[_]| rest[..tokens.unwrap_or(usize::MAX).min(rest.len())].to_vec();
            assert_ne!(seen(&first[1]), seen(&second[1]), "{context}");
        }
        _ => {}
    }
}

/// Every node is an instance of its production, and the mark is where the choice puts it.
fn assert_derives(grammar: &Grammar, example: &Example, context: &str) {
    let derivation = &example.derivation;
    let symbol = |node| match derivation.nodes[node] {
        Node::Token(terminal) => Some(Symbol::Terminal(terminal)),
        Node::Phrase(rule, _) => Some(Symbol::Rule(rule)),
        Node::Rule(production, _) => Some(Symbol::Rule(grammar.productions[production].rule)),
        Node::Mark => None,
    };
    let entry = grammar.entries[example.entry];
    let roots = [entry.rule, grammar.productions[entry.production].rule];
    assert!(
        roots
            .map(|it| Some(Symbol::Rule(it)))
            .contains(&symbol(derivation.root)),
        "{context}"
    );
    for node in derivation.nodes.iter() {
        match node {
            Node::Phrase(rule, tokens) => assert!(derives(grammar, *rule, tokens), "{context}"),
            Node::Rule(production, children) => {
                let symbols: Vec<_> = children.iter().filter_map(|&it| symbol(it)).collect();
                assert_eq!(
                    symbols, grammar.productions[*production].symbols,
                    "{context}"
                );
                match (
                    children.iter().position(|&it| symbol(it).is_none()),
                    example.choice,
                ) {
                    (Some(dot), Choice::Reduce(reduced)) => {
                        assert_eq!((*production, dot), (reduced, symbols.len()), "{context}")
                    }
                    (Some(dot), Choice::Shift(item)) => {
                        assert_eq!(Some(symbols[dot]), item.next(grammar), "{context}")
                    }
                    (None, _) => {}
                }
            }
            Node::Token(_) | Node::Mark => {}
        }
    }
}

fn derives(grammar: &Grammar, rule: RuleId, tokens: &[TerminalId]) -> bool {
    assert_ne!(grammar.rules[rule].origin, Origin::Start);
    let mut grammar = grammar.clone();
    grammar.add_entry(rule);
    let mut earley = Earley::new(&grammar, grammar.entries.len() - 1);
    tokens
        .iter()
        .chain(&[TerminalId::END])
        .all(|&it| earley.feed(it))
}

fn assert_reaches(
    grammar: &Grammar,
    automaton: &Automaton,
    cause: &Cause,
    explanation: &Explanation,
    example: &Example,
    context: &str,
) {
    let [before, after] = example.derivation.input();
    let terminal = after.first().copied().unwrap_or(TerminalId::END);
    assert_eq!(terminal, explanation.clash.terminal, "{context}");
    if example.is_reached {
        let visited = states_visited(grammar, automaton, example.entry, &before, terminal);
        let mut clashes = cause
            .clashes
            .iter()
            .filter(|it| it.choices() == explanation.clash.choices());
        assert!(
            clashes.any(|it| it.terminal == terminal && visited.contains(&it.state)),
            "{context}"
        );
    }
}

/// The states that are on top while `terminal` is next, after `prefix`.
pub(super) fn states_visited(
    grammar: &Grammar,
    automaton: &Automaton,
    entry: usize,
    prefix: &[TerminalId],
    terminal: TerminalId,
) -> Vec<StateId> {
    let mut parser = Interpreter::new(grammar, automaton, entry);
    let mut visited = Vec::new();
    let mut goes_on = prefix
        .iter()
        .all(|&it| matches!(parser.feed(it), Move::Shift(_)));
    while goes_on {
        visited.extend(parser.states().last());
        goes_on = matches!(parser.step(terminal), Move::Reduce(_));
    }
    visited
}

#[test]
fn explanations_of_random_grammars_hold() {
    let mut verdicts = BTreeMap::new();
    for (index, (text, grammar)) in random_grammars(0..140).enumerate() {
        let algorithm = [
            Algorithm::Ielr,
            Algorithm::Lalr,
            Algorithm::Ielr,
            Algorithm::Slr,
            Algorithm::Lr0,
        ][index % 5];
        let automaton = build(&grammar, algorithm).unwrap();
        if automaton.conflicts.len() > 8 {
            continue;
        }
        let explanations = replay_all(&grammar, &automaton, &text);
        for explanation in &explanations {
            let name = format!("{:?}", explanation.verdict);
            *verdicts.entry(name[..4].to_owned()).or_insert(0) += 1;
        }
    }

    assert!(
        verdicts["Ambi"] > 50 && verdicts["Look"] > 10 && verdicts["Algo"] > 10,
        "{verdicts:?}"
    );
}
