//! Compares the searches with running the interpreter on every short input.

use std::collections::BTreeMap;

use super::messages;
use super::replay::states_visited;
use crate::Algorithm;
use crate::automaton::{Automaton, Move, StateId, build};
use crate::conflict::search::{AllowedMoves, ReachGraph, SearchContext};
use crate::conflict::{endless, weaker};
use crate::grammar::{ConflictPolicy, Grammar, TerminalId};
use crate::interpret::{Interpreter, parse};
use crate::random::Random;
use crate::testing::{grammar, random_grammars, random_text};

const MAX_INPUT_LEN: usize = 4;

/// Each entry with each short input that the parser shifts to its end, shortest first.
fn prefixes(grammar: &Grammar, automaton: &Automaton) -> Vec<(usize, Vec<TerminalId>)> {
    let mut found: Vec<_> = (0..grammar.entries.len())
        .map(|it| (it, Vec::new()))
        .collect();
    let mut done = 0;
    while let Some((entry, prefix)) = found
        .get(done)
        .filter(|it| it.1.len() < MAX_INPUT_LEN)
        .cloned()
    {
        let mut parser = Interpreter::new(grammar, automaton, entry);
        prefix.iter().for_each(|&it| _ = parser.feed(it));
        let next = parser
            .expected()
            .into_iter()
            .filter(|&it| it != TerminalId::END);
        found.extend(next.map(|it| (entry, [prefix.as_slice(), &[it]].concat())));
        done += 1;
    }
    found
}

#[test]
fn distances_are_those_of_the_shortest_inputs() {
    let (mut reached, mut unreached) = (0, 0);
    for (text, grammar) in random_grammars(0..300) {
        let automaton = build(&grammar, Algorithm::Ielr).unwrap();
        let mut shortest: BTreeMap<(StateId, TerminalId), u64> = BTreeMap::new();
        for (entry, prefix) in prefixes(&grammar, &automaton) {
            for terminal in grammar.terminals.ids() {
                for state in states_visited(&grammar, &automaton, entry, &prefix, terminal) {
                    shortest
                        .entry((state, terminal))
                        .or_insert(prefix.len() as u64);
                }
            }
        }
        let reach = ReachGraph::new(
            &SearchContext::new(&grammar, &automaton),
            AllowedMoves::Winning,
        );
        for conflict in automaton.conflicts.iter().filter(|it| it.shift) {
            let distance = reach.distance_to(conflict.state, conflict.terminal);
            let wanted = shortest.get(&(conflict.state, conflict.terminal)).copied();
            assert_eq!(
                distance.filter(|&it| it <= MAX_INPUT_LEN as u64),
                wanted,
                "{text}"
            );
            reached += usize::from(distance.is_some());
            unreached += usize::from(distance.is_none());
        }
    }
    assert!(reached > 100 && unreached > 20, "{reached} and {unreached}");
}

#[test]
fn every_parser_that_loops_is_refused() {
    let (mut looping, mut refused) = (0, 0);
    for (text, grammar) in random_grammars(0..600) {
        let automaton = build(&grammar, Algorithm::Ielr).unwrap();
        // The interpreter stops a loop only once the stack has outgrown the automaton.
        let loops = prefixes(&grammar, &automaton)
            .iter()
            .any(|(entry, prefix)| {
                grammar.terminals.ids().any(|terminal| {
                    let visited = states_visited(&grammar, &automaton, *entry, prefix, terminal);
                    let last = visited.last().map(|&it| automaton.states[it].on(terminal));
                    matches!(last, Some(Move::Reduce(_)))
                })
            });
        let is_refused = endless::check(&grammar, &automaton).is_some();
        assert!(is_refused || !loops, "{text}");
        looping += usize::from(loops);
        refused += usize::from(is_refused);
    }
    assert!(
        looping > 5 && refused <= looping + looping / 4,
        "{looping} and {refused}"
    );
}

#[test]
fn every_change_of_language_by_lalr_is_reported() {
    let mut changed = 0;
    for (text, grammar) in random_grammars(0..600) {
        let [weak, exact] =
            [Algorithm::Lalr, Algorithm::Ielr].map(|it| build(&grammar, it).unwrap());
        if weak.states.len() == exact.states.len() {
            assert!(weaker::check(&grammar, &weak).is_none(), "{text}");
            continue;
        }
        let differs = prefixes(&grammar, &exact).iter().any(|(entry, input)| {
            [&exact, &weak].map(|it| parse(&grammar, it, *entry, input).is_ok()) == [true, false]
        });
        assert!(
            !differs || weaker::check(&grammar, &weak).is_some(),
            "{text}"
        );
        changed += usize::from(differs);
    }
    assert!(changed > 15, "only {changed}");
}

#[test]
fn a_grammar_with_other_faults_is_still_explained() {
    for seed in 0..40 {
        let mut grammar = grammar(&random_text(&mut Random(seed), seed % 2 == 0));
        grammar.conflicts = ConflictPolicy::Warn;
        let has_conflicts = !build(&grammar, Algorithm::Lalr)
            .unwrap()
            .conflicts
            .is_empty();
        let found = messages(&grammar, Algorithm::Lalr);
        assert_eq!(
            found.iter().any(|it| it.contains("/reduce conflict")),
            has_conflicts
        );
    }
}
