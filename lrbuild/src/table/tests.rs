//! The packed tables, read by the runtime, against the rows and the plain interpreter.

use lrbuild_runtime::v1::{self, Cells};
use pretty_assertions::assert_eq;

use super::*;
use crate::interpret::{self, Node};
use crate::random::Random;
use crate::testing::{grammar, random_grammars, random_inputs, spell, terminals};
use crate::{Algorithm, automaton};

/// Each production is a class of its own, and every other one is silent or has user code.
pub(super) fn random_behaviours(
    grammar: &Grammar,
    random: &mut Random,
) -> IdVec<ProductionId, Behaviour> {
    let behaviour = |id: ProductionId| {
        let is_silent = random.below(3) > 0;
        let runs_user_code = !is_silent && random.below(2) == 0;
        let class = if is_silent { u32::MAX } else { id.0 };
        Behaviour {
            class,
            is_silent,
            runs_user_code,
        }
    };
    grammar.productions.ids().map(behaviour).collect()
}

fn with_runtime<R>(grammar: &Grammar, table: &Table, work: impl FnOnce(&v1::Table<'_>) -> R) -> R {
    let layout = match &table.matrix {
        Matrix::Dense { width, cells } => v1::Layout::Dense {
            width: *width as u32,
            cells: Cells::U32(cells),
        },
        Matrix::Packed(packed) => v1::Layout::Packed {
            kind_rows: Cells::U32(&packed.kind_rows),
            state_actions: Cells::U32(&packed.state_actions),
            action_bases: Cells::U32(&packed.action_bases),
            goto_bases: Cells::U32(&packed.goto_bases),
            terminal_actions: Cells::U32(&packed.terminal_actions),
            kinds: &packed.kinds,
            cells: Cells::U32(&packed.cells),
            bias: packed.bias,
        },
    };
    work(&v1::Table {
        terminals: &vec![""; grammar.terminals.len()],
        recovery: None,
        first_plain: table.first_plain(),
        first_shift: table.first_shift(),
        shapes: Cells::U32(&table.shapes()),
        layout,
    })
}

/// What a parser does that could be seen from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Read,
    Reduce(ProductionId),
}

/// Drives the table as the runtime does. An error is the position of its token.
pub(super) fn trace(
    grammar: &Grammar,
    table: &Table,
    entry: usize,
    input: &[TerminalId],
) -> (Vec<Event>, Result<(), usize>) {
    with_runtime(grammar, table, |packed| {
        let (mut states, mut events, mut position) = (vec![table.starts[entry]], Vec::new(), 0);
        let mut lookahead = None;
        loop {
            let top = states[states.len() - 1];
            let early = table
                .early
                .iter()
                .find(|it| it.0 == top && lookahead.is_none());
            let action = early.map_or_else(
                || {
                    let terminal = *lookahead.get_or_insert_with(|| {
                        events.push(Event::Read);
                        input.get(position).map_or(0, |it| it.0)
                    });
                    packed.action(top, terminal)
                },
                |it| it.1,
            );
            let consumes = if action < ACCEPT {
                return (events, Err(position));
            } else if action == ACCEPT {
                return (events, Ok(()));
            } else if action >= table.first_shift() {
                states.push(action - table.first_shift());
                true
            } else {
                let reduction = table.reductions[(action - FIRST_REDUCTION) as usize];
                events.push(Event::Reduce(reduction.production));
                states.truncate(states.len() - reduction.pops);
                states.push(packed.goto(states[states.len() - 1], reduction.rule.0));
                reduction.is_fused
            };
            if consumes {
                (lookahead, position) = (None, position + 1);
            }
        }
    })
}

/// The productions in the order of their reductions, or the position of the error.
fn run(
    grammar: &Grammar,
    table: &Table,
    entry: usize,
    input: &[TerminalId],
) -> Result<Vec<ProductionId>, usize> {
    let (events, result) = trace(grammar, table, entry, input);
    let reduced = events.into_iter().filter_map(|event| match event {
        Event::Reduce(production) => Some(production),
        Event::Read => None,
    });
    result.map(|()| reduced.collect())
}

/// Only an empty production that has won a conflict can be reduced without end.
pub(super) fn may_be_endless(grammar: &Grammar, automaton: &Automaton) -> bool {
    let is_settled = !(automaton.conflicts.is_empty() && automaton.decisions.is_empty());
    is_settled && grammar.productions.iter().any(|it| it.symbols.is_empty())
}

#[test]
fn optimised_tables_reduce_and_fail_as_the_interpreter_does() {
    let mut random = Random(0);
    let (mut accepted, mut rejected) = (0, 0);
    for (text, grammar) in random_grammars(0..1500) {
        let automaton = automaton::build(&grammar, random.pick(&Algorithm::ALL)).unwrap();
        if may_be_endless(&grammar, &automaton) {
            continue;
        }
        let behaviours = random_behaviours(&grammar, &mut random);
        let audible = |mut reduced: Vec<ProductionId>| {
            reduced.retain(|&it| !behaviours[it].is_silent);
            reduced
        };
        let table = build_within(
            random.pick(&[0, 200, MAX_DENSE_CELLS]),
            false,
            &grammar,
            &automaton,
            &behaviours,
        );
        let entry = random.below(grammar.entries.len());
        for input in random_inputs(&grammar, entry, 20) {
            let plain = interpret::parse(&grammar, &automaton, entry, &input).map(|tree| {
                let reduced = tree.nodes.iter().filter_map(|node| match node {
                    Node::Rule { production, .. } => Some(*production),
                    Node::Token { .. } => None,
                });
                audible(reduced.collect())
            });
            *(if plain.is_ok() {
                &mut accepted
            } else {
                &mut rejected
            }) += 1;
            assert_eq!(
                run(&grammar, &table, entry, &input).map(audible),
                plain.map_err(|rejection| rejection.position),
                "{text}\non {}",
                spell(&grammar, input),
            );
        }
    }
    assert!(
        accepted > 5000 && rejected > 5000,
        "{accepted} and {rejected}"
    );
}

/// Many keywords, most of them names too: rows that differ in a few cells each.
fn keyword_grammar() -> Grammar {
    let each = |shape: &dyn Fn(usize) -> String| (0..90).map(shape).collect::<Vec<_>>().join(" | ");
    let statements = each(&|it| format!("k{it} k{} N | k{it} ( E )", it * 7 % 90));
    let names = each(&|it| format!("k{it}"));
    grammar(&format!(
        "%left + ; %nonassoc < ; S: {statements} ; E: E + E | E < E | N ; N: {names} | id ;"
    ))
}

#[test]
fn every_packed_cell_is_its_row_s() {
    let mut random = Random(1);
    for grammar in random_grammars(0..300)
        .map(|it| it.1)
        .chain([keyword_grammar()])
    {
        let automaton = automaton::build(&grammar, Algorithm::Ielr).unwrap();
        let behaviours = random_behaviours(&grammar, &mut random);
        let rows = optimise::rows(
            &grammar,
            &automaton,
            &behaviours,
            &LookaheadFree::new(&grammar, &automaton, &behaviours),
            Level::Fuse,
            usize::MAX,
        )
        .unwrap();
        let (encoding, _) = Encoding::new(&rows, 1);
        with_runtime(
            &grammar,
            &build_within(0, false, &grammar, &automaton, &behaviours),
            |packed| {
                for (id, row) in rows.rows.enumerate() {
                    let mut actions = vec![0; grammar.terminals.len() + 1];
                    for &(terminal, action) in &row.actions {
                        actions[terminal.index()] = encoding.action(action);
                    }
                    let found: Vec<_> = (0..=packed.invalid())
                        .map(|it| packed.action(id.0, it))
                        .collect();
                    assert_eq!(found, actions);
                    for &(rule, target) in &row.gotos {
                        assert_eq!(packed.goto(id.0, rule.0), target.0);
                    }
                }
            },
        );
    }
}

fn all_silent(grammar: &Grammar) -> Table {
    let automaton = automaton::build(grammar, Algorithm::Ielr).unwrap();
    let silent = Behaviour {
        class: 0,
        is_silent: true,
        runs_user_code: false,
    };
    build(
        grammar,
        &automaton,
        &IdVec::filled(silent, grammar.productions.len()),
    )
}

#[test]
fn a_nonassoc_error_is_not_reduced_away() {
    for (text, input, position) in [
        ("%nonassoc < ; E: E < E | a ;", "a < a < a", 3),
        (
            "%nonassoc < ; S: E | E < a ; E: a < | a < < ;",
            "a < < a",
            2,
        ),
    ] {
        let grammar = grammar(text);
        let input = terminals(&grammar, input);
        assert_eq!(
            run(&grammar, &all_silent(&grammar), 0, &input),
            Err(position)
        );
    }
}

#[test]
fn levels_that_only_pass_a_value_on_cost_no_reduction() {
    let grammar = grammar("E: E + T | T ; T: T * F | F ; F: ( E ) | n ;");
    let reduced = run(
        &grammar,
        &all_silent(&grammar),
        0,
        &terminals(&grammar, "n + n * n"),
    )
    .unwrap();
    let reduced: Vec<_> = reduced.into_iter().map(|it| grammar.describe(it)).collect();
    assert_eq!(reduced, ["T = T * F", "E = E + T"]);
}
