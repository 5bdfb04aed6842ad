use pretty_assertions::assert_eq;

use super::{Parser, Table};
use crate::testing::{grammar, random_grammars, random_inputs, spell, terminals};
use crate::{Algorithm, automaton, interpret};

#[test]
fn agrees_with_canonical_lr1_on_trees_and_first_mistakes() {
    let (mut trees, mut mistakes) = (0, 0);
    for (text, grammar) in random_grammars(0..1500) {
        let table = Table::new(&grammar);
        if table.clash().is_some() {
            continue;
        }
        let automaton = automaton::build(&grammar, Algorithm::Lr1).unwrap();
        assert!(automaton.conflicts.is_empty(), "{text}");
        for input in random_inputs(&grammar, 0, 10) {
            let top_down = Parser::new(&table, 0, &input).finish();
            let top_down = top_down.map_err(|mut all| all.remove(0));
            let bottom_up = interpret::parse(&grammar, &automaton, 0, &input);
            assert_eq!(top_down, bottom_up, "{text}{input:?}");
            *(if top_down.is_ok() {
                &mut trees
            } else {
                &mut mistakes
            }) += 1;
        }
    }
    assert!(trees > 300 && mistakes > 100, "{trees} {mistakes}");
}

#[test]
fn recovers_on_follow_sets() {
    let grammar = grammar("E: T E1 ; E1: + T E1 | ; T: F T1 ; T1: * F T1 | ; F: ( E ) | id ;");
    let (table, input) = (Table::new(&grammar), terminals(&grammar, ") id * + ( id"));
    let rejections = Parser::new(&table, 0, &input).finish().unwrap_err();
    let found = rejections
        .into_iter()
        .map(|it| (it.position, spell(&grammar, it.expected)));
    let expected = [(0, "( id"), (3, "( id"), (6, "+ * )")].map(|it| (it.0, it.1.to_owned()));
    assert_eq!(found.collect::<Vec<_>>(), expected);
}
