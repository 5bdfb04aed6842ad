//! When the optimised table runs user code, relative to the tokens that it reads.

use pretty_assertions::assert_eq;

use super::tests::{Event, may_be_endless, random_behaviours, trace};
use super::*;
use crate::automaton::Move;
use crate::grammar::Timing;
use crate::interpret::Interpreter;
use crate::random::Random;
use crate::testing::{grammar, random_grammars, random_inputs, spell, terminals};
use crate::{Algorithm, automaton};

/// What the plain parser does, which reads a token before every reduction.
fn plain_trace(
    grammar: &Grammar,
    automaton: &Automaton,
    entry: usize,
    input: &[TerminalId],
) -> (Vec<Event>, Result<(), usize>) {
    let mut interpreter = Interpreter::new(grammar, automaton, entry);
    let mut events = Vec::new();
    for (position, &terminal) in input.iter().chain(&[TerminalId::END]).enumerate() {
        events.push(Event::Read);
        loop {
            match interpreter.step(terminal) {
                Move::Reduce(production) => events.push(Event::Reduce(production)),
                Move::Error => return (events, Err(position)),
                Move::Shift(_) | Move::Accept => break,
            }
        }
    }
    (events, Ok(()))
}

fn observable(
    (mut events, result): (Vec<Event>, Result<(), usize>),
    behaviours: &IdVec<ProductionId, Behaviour>,
) -> (Vec<Event>, Result<(), usize>) {
    events.retain(|event| match *event {
        Event::Read => true,
        Event::Reduce(production) => behaviours[production].runs_user_code,
    });
    (events, result)
}

#[test]
fn user_code_runs_as_in_the_plain_parser_on_wrong_input_too() {
    let mut random = Random(2);
    let mut actions_before_errors = 0;
    for (text, grammar) in random_grammars(0..3000) {
        let automaton = automaton::build(&grammar, random.pick(&Algorithm::ALL)).unwrap();
        if may_be_endless(&grammar, &automaton) {
            continue;
        }
        let behaviours = random_behaviours(&grammar, &mut random);
        let size = random.pick(&[0, 200, MAX_DENSE_CELLS]);
        let table = build_within(size, false, &grammar, &automaton, &behaviours);
        for input in random_inputs(&grammar, 0, 20) {
            let plain = observable(plain_trace(&grammar, &automaton, 0, &input), &behaviours);
            let optimised = observable(trace(&grammar, &table, 0, &input), &behaviours);
            assert_eq!(optimised, plain, "{text}\non {}", spell(&grammar, input));
            let has_run = plain.0.iter().any(|&it| it != Event::Read);
            actions_before_errors += usize::from(has_run && plain.1.is_err());
        }
    }
    assert!(actions_before_errors > 1000, "{actions_before_errors}");
}

#[test]
fn a_silent_reduction_waits_if_an_action_could_follow_it_on_a_wrong_token() {
    let grammar = grammar("S: a V x | b V y | b n z ; V: N ; N: n ;");
    let automaton = automaton::build(&grammar, Algorithm::Ielr).unwrap();
    let behaviour = |id: ProductionId| {
        let runs_user_code = grammar.describe(id) == "V = N";
        Behaviour {
            class: id.0,
            is_silent: !runs_user_code,
            runs_user_code,
        }
    };
    let behaviours = grammar.productions.ids().map(behaviour).collect();
    for size in [0, MAX_DENSE_CELLS] {
        let table = build_within(size, false, &grammar, &automaton, &behaviours);
        let trace = trace(&grammar, &table, 0, &terminals(&grammar, "a n y"));
        assert_eq!(
            observable(trace, &behaviours),
            (vec![Event::Read; 3], Err(2))
        );
    }
}

/// Marks each production with user code `#[early]`, if the automaton allows it.
fn mark_early(
    grammar: &mut Grammar,
    automaton: &Automaton,
    behaviours: &IdVec<ProductionId, Behaviour>,
) {
    let mut busy: Vec<_> = grammar.productions.ids().collect();
    busy.retain(|&it| behaviours[it].runs_user_code);
    for &id in &busy {
        grammar.productions[id].timing = Timing::Early;
    }
    while let Some(obstacle) = Early::new(grammar, automaton).obstacles.first() {
        let refused = &mut grammar.productions[obstacle.marked];
        refused.timing = Timing::Action(refused.span);
    }
}

#[test]
fn an_early_action_moves_before_the_last_read_and_nothing_else_changes() {
    let mut random = Random(3);
    let mut moved = 0;
    for (text, mut grammar) in random_grammars(0..3000) {
        let automaton = automaton::build(&grammar, random.pick(&Algorithm::ALL)).unwrap();
        if may_be_endless(&grammar, &automaton) {
            continue;
        }
        let behaviours = random_behaviours(&grammar, &mut random);
        mark_early(&mut grammar, &automaton, &behaviours);
        let size = random.pick(&[0, 200, MAX_DENSE_CELLS]);
        let table = build_within(size, false, &grammar, &automaton, &behaviours);
        let is_early = |event| matches!(event, Event::Reduce(it) if grammar.productions[it].timing == Timing::Early);
        for input in random_inputs(&grammar, 0, 20) {
            let context = format!("{text}\non {}", spell(&grammar, input.clone()));
            let plain = plain_trace(&grammar, &automaton, 0, &input);
            let (mut expected, result) = observable(plain, &behaviours);
            let found = observable(trace(&grammar, &table, 0, &input), &behaviours);
            assert_eq!(found.1, result, "{context}");
            if result.is_err() {
                continue;
            }
            let mut index = 0;
            while index + 1 < expected.len() {
                let is_moved = expected[index] == Event::Read && is_early(expected[index + 1]);
                if is_moved {
                    expected.swap(index, index + 1);
                    moved += 1;
                } else {
                    assert!(!is_early(expected[index + 1]), "{context}");
                }
                index += 1;
            }
            assert_eq!(found.0, expected, "{context}");
        }
    }
    assert!(moved > 1000, "{moved}");
}
