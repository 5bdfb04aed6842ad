//! The conflicts of real grammars.

use super::messages;
use super::replay::replay_all;
use crate::Algorithm;
use crate::automaton::build;
use crate::conflict::Verdict;
use crate::testing::{read_yacc, shared_grammars};

#[test]
#[ignore = "needs ../shared/grammars"]
fn shared_grammars_have_true_counterexamples() {
    let folder = shared_grammars();
    for name in ["awk", "c11", "java", "promql"] {
        let grammar = read_yacc(&folder.join(format!("real/{name}.y")));
        let automaton = build(&grammar, Algorithm::Ielr).unwrap();
        let explanations = replay_all(&grammar, &automaton, name);
        let undecided = explanations
            .iter()
            .filter(|it| it.verdict == Verdict::Undecided);
        assert!(undecided.count() * 10 < explanations.len(), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared/grammars"]
fn shared_grammars_are_never_refused() {
    let folder = shared_grammars();
    for file in std::fs::read_dir(folder.join("real")).unwrap() {
        let path = file.unwrap().path();
        let found = messages(&read_yacc(&path), Algorithm::Ielr);
        assert!(
            found.iter().all(|it| it.starts_with("Warning")),
            "{path:?}: {found:?}"
        );
    }
}

#[test]
#[ignore = "needs ../shared/grammars"]
fn shared_postgres_is_warned_of_lalr() {
    let folder = shared_grammars();
    let found = messages(&read_yacc(&folder.join("real/postgres.y")), Algorithm::Lalr);
    assert!(
        found[0].contains("rejects `DELETE_P FROM IDENT SET`"),
        "{found:?}"
    );
}
