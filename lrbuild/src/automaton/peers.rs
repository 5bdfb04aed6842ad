//! Comparisons with Bison, and with its recorded answers for real grammars.

use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;

use super::{Automaton, build};
use crate::Algorithm;
use crate::grammar::{Grammar, reachable_rules};
use crate::interpret::parse;
use crate::testing::{random_grammars, read_yacc, shared_grammars, terminals};

/// States, shift/reduce and reduce/reduce conflicts.
type Facts = [usize; 3];

fn assert_matches(automaton: &Automaton, bison: Facts, what: &str) {
    let (counts, algorithm) = (automaton.counts(), automaton.algorithm);
    let ours = [
        automaton.states.len(),
        counts.shift_reduce,
        counts.reduce_reduce,
    ];
    if algorithm == Algorithm::Ielr {
        // The order of merging is free, so the states may differ a little.
        let context = format!("{ours:?} against {bison:?} for {what}");
        assert!(ours[0] <= bison[0] + bison[0] / 50, "{context}");
        assert_eq!(ours.map(|it| it > 0), bison.map(|it| it > 0), "{context}");
    } else {
        assert_eq!(ours, bison, "{algorithm:?} for {what}");
    }
}

#[test]
#[ignore = "needs ../shared/grammars"]
fn shared_grammars_have_their_recorded_counts() {
    let folder = shared_grammars();
    let table = std::fs::read_to_string(folder.join("facts.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let grammar = read_yacc(&folder.join(cells[0]));
        let automaton = build(&grammar, Algorithm::from_keyword(cells[1]).unwrap()).unwrap();
        assert_matches(
            &automaton,
            [3, 4, 5].map(|it| cells[it].parse().unwrap()),
            cells[0],
        );
    }
}

#[test]
#[ignore = "needs ../shared/grammars"]
fn shared_postgres_needs_ielr() {
    let folder = shared_grammars();
    let grammar = read_yacc(&folder.join("real/postgres.y"));
    let input = terminals(&grammar, "DELETE_P FROM IDENT SET");
    let accepts = |it| parse(&grammar, &build(&grammar, it).unwrap(), 0, &input).is_ok();
    assert_eq!(
        [Algorithm::Lalr, Algorithm::Ielr].map(accepts),
        [false, true]
    );
    let refusal = build(&grammar, Algorithm::Lr1).unwrap_err();
    assert!(refusal.message.contains("use IELR"), "{}", refusal.message);
}

#[test]
#[ignore = "needs Bison"]
fn bison_agrees_on_random_grammars() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("random.y");
    // Bison 3.8.2's canonical LR(1) goes wrong in grammars that have useless rules.
    let plain = |it: &Grammar| {
        it.entries.len() == 1 && reachable_rules(it).iter().count() == it.rules.len()
    };
    for (text, _) in random_grammars(0..300).filter(|(_, grammar)| plain(grammar)) {
        let (levels, rules) = text.split_at(text.find("S:").unwrap());
        std::fs::write(&path, format!("%token a b c d e\n{levels}%%\n{rules}")).unwrap();
        let grammar = read_yacc(&path);
        for (algorithm, name) in [
            (Algorithm::Lalr, "lalr"),
            (Algorithm::Ielr, "ielr"),
            (Algorithm::Lr1, "canonical-lr"),
        ] {
            assert_matches(
                &build(&grammar, algorithm).unwrap(),
                bison(&path, name),
                &text,
            );
        }
    }
}

/// Reads the counts from Bison's report, which has one more state: that after the end of input.
fn bison(path: &Path, algorithm: &str) -> Facts {
    let output = Command::new("bison")
        .args([
            "-Wnone",
            "--report=state",
            "-Dlr.keep-unreachable-state=true",
        ])
        .arg(format!("-Dlr.type={algorithm}"))
        .arg(path)
        .current_dir(path.parent().unwrap())
        .env("LC_ALL", "C")
        .output()
        .expect("Bison is installed");
    assert!(output.status.success(), "{output:?}");
    let report = std::fs::read_to_string(path.with_extension("output")).unwrap();
    let mut facts = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        facts[0] += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => facts[1] += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => facts[2] += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    facts[0] -= 1;
    facts
}
