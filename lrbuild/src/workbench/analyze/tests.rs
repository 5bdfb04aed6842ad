use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::lookaheads::Lookaheads;
use super::{Summary, write_action_table, write_item_sets, write_ll1_table, write_relations};
use crate::automaton::Item;
use crate::testing::{grammar, random_grammars};
use crate::workbench::precedence::Method;
use crate::workbench::written;
use crate::{Algorithm, automaton};

const PREDICTIVE: &str = "E: T E1 ; E1: + T E1 | ; T: F T1 ; T1: * F T1 | ; F: ( E ) | id ;";
const ETF: &str = "E: E + T | T ; T: T * F | F ; F: ( E ) | id ;";

fn summary(text: &str) -> Value {
    Summary::new(&grammar(text)).json()
}

#[test]
fn sets_of_the_predictive_expression_grammar() {
    let summary = summary(PREDICTIVE);
    assert_eq!(summary["nullable"], json!(["E1", "T1"]));
    assert_eq!(summary["first"]["E"], json!(["(", "id"]));
    assert_eq!(summary["follow"]["F"], json!(["+", "*", ")", "$"]));
    assert_eq!(summary["left_recursive"], json!([]));
}

#[test]
fn classes_of_the_classic_grammars() {
    for (text, expected) in [
        (PREDICTIVE, "lalr ll1 lr1 slr"),
        (
            "S: x x T ; T: y ;",
            "lalr ll1 lr0 lr1 operator_precedence simple_precedence slr",
        ),
        (ETF, "lalr lr1 operator_precedence slr"),
        (
            "S: L = R | R ; L: * R | id ; R: L ;",
            "lalr lr1 operator_precedence",
        ),
        (
            "S: a A d | b B d | a B e | b A e ; A: c ; B: c ;",
            "lr1 operator_precedence",
        ),
        ("S: i S e S | i S | a ;", ""),
        ("%left + ; E: E + E | id ;", ""),
        ("S: a S S b | c ;", "lalr ll1 lr0 lr1 simple_precedence slr"),
    ] {
        let summary = summary(text);
        let classes = summary["classes"].as_object().unwrap();
        let mut members: Vec<_> = classes
            .keys()
            .filter(|&it| classes[it] == true)
            .cloned()
            .collect();
        members.sort();
        assert_eq!(members.join(" "), expected, "{text}");
        assert_eq!(
            summary["clashes"].as_object().unwrap().len(),
            7 - members.len()
        );
    }
}

#[test]
fn each_missed_class_shows_its_clash() {
    let summary = summary(ETF);
    let states = json!({ "lr0": 12, "slr": 12, "lalr": 12, "lr1": 22 });
    assert_eq!(summary["states"], states);
    let clashes = json!({
        "ll1": "on (: expand E → E + T, or expand E → T",
        "lr0": "in state 2 on *: shift in T → T • * F, or reduce E → T",
        "simple_precedence": "+ ⋖ T by E → E + T, and + ≐ T by E → E + T",
    });
    assert_eq!(summary["clashes"], clashes);
}

#[test]
fn tells_the_kinds_of_left_recursion_apart() {
    let summary = summary("S: S a | Q b | H ; Q: S c ; H: N H d | e f g | e f ; N: | n ;");
    let expected = json!([
        { "rule": "S", "kind": "direct", "cycle": ["S → S a"] },
        { "rule": "S", "kind": "indirect", "cycle": ["S → Q b", "Q → S c"] },
        { "rule": "Q", "kind": "indirect", "cycle": ["Q → S c", "S → Q b"] },
        { "rule": "H", "kind": "hidden", "cycle": ["H → N H d"] },
    ]);
    assert_eq!(summary["left_recursion"], expected);
    assert_eq!(summary["left_recursive"], json!(["S", "Q", "H"]));
    let prefixes = json!([{ "rule": "H", "prefix": ["e", "f"], "alternatives": 2 }]);
    assert_eq!(summary["common_prefixes"], prefixes);
}

#[test]
fn item_lookaheads_agree_with_the_reductions() {
    for (text, grammar) in random_grammars(0..100) {
        let automaton = automaton::build(&grammar, Algorithm::Ielr).unwrap();
        let lookaheads = Lookaheads::new(&grammar, &automaton);
        for (id, state) in automaton.states.enumerate() {
            for reduction in &state.reductions {
                let mut expected = reduction.lookahead.clone();
                reduction
                    .overruled
                    .iter()
                    .for_each(|&it| _ = expected.insert(it));
                let item = Item::end(&grammar, reduction.production);
                assert_eq!(*lookaheads.of(id, item), expected, "{text}");
            }
        }
    }
}

#[test]
fn tables_are_those_of_the_textbook() {
    let etf = grammar(ETF);
    let slr = automaton::build(&etf, Algorithm::Slr).unwrap();
    let pairs = grammar("S: C C ; C: c C | d ;");
    let canonical = automaton::build(&pairs, Algorithm::Lr1).unwrap();
    let dangling = grammar("S: i S e S | i S | a ;");
    let in_conflict = automaton::build(&dangling, Algorithm::Lalr).unwrap();
    let tables = [
        written(|out| write_action_table(out, &etf, &slr)),
        written(|out| write_action_table(out, &dangling, &in_conflict)),
        written(|out| write_item_sets(out, &pairs, &canonical)),
        written(|out| write_ll1_table(out, &grammar(PREDICTIVE))),
        written(|out| write_relations(out, &etf, Method::Operator)),
        written(|out| write_relations(out, &grammar("S: a S S b | c ;"), Method::Simple)),
    ];
    assert_eq!(tables.join("\n"), include_str!("textbook_tables.txt"));
}
