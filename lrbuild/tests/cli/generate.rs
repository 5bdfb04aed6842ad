use std::fs;

use pretty_assertions::assert_eq;

use crate::{folder_with, lrbuild, lrbuild_in};

#[test]
fn writes_checks_and_refreshes() {
    let folder = folder_with(&[("g.lr", "grammar; pub S = \"a\";")]);
    let run = |line| lrbuild_in(folder.path(), line, "");
    run("generate %g.lr -o %g.rs --check").fails(1, "is missing");
    assert_eq!(run("generate %g.lr -o %g.rs").fine(), "");
    let written = fs::read_to_string(folder.path().join("g.rs")).unwrap();
    assert_eq!(run("generate %g.lr").fine(), written);
    run("generate %g.lr -o %g.rs --check").fine();

    fs::write(folder.path().join("g.lr"), "grammar; pub S = \"b\";").unwrap();
    run("generate %g.lr -o %g.rs --check").fails(1, "refresh it with `lrbuild generate");
    fs::write(folder.path().join("g.lr"), "grammar; pub S = T;").unwrap();
    run("generate %g.lr -o %g.rs").fails(1, "`T`");
    assert_eq!(
        fs::read_to_string(folder.path().join("g.rs")).unwrap(),
        written
    );
}

#[test]
fn overwrites_nothing_of_the_users() {
    let folder = folder_with(&[("mine.rs", "fn mine() {}")]);
    for verb in ["generate", "report"] {
        let line = format!("{verb} @calc.lr -o %mine.rs");
        lrbuild_in(folder.path(), &line, "").fails(1, "is left as it is");
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("mine.rs")).unwrap(),
        "fn mine() {}"
    );
}

#[test]
fn a_yacc_file_generates_the_same_in_any_folder() {
    let text = include_str!("grammars/sums.y");
    let [one, other] = [text.to_owned(), text.replace('\n', "\r\n")].map(|text| {
        let folder = folder_with(&[("sums.y", &text)]);
        lrbuild_in(folder.path(), "generate %sums.y", "").fine()
    });
    assert!(one.contains("sumParser"));
    assert_eq!(one, other);
}

#[test]
fn an_import_stands_as_it_is_and_its_tokens_match_their_names() {
    let folder = folder_with(&[("g.lr", &lrbuild("import @sums.y", "").fine())]);
    let generated = lrbuild_in(folder.path(), "generate %g.lr", "");
    assert_eq!((generated.status, &*generated.stderr), (0, ""));
    let tree = lrbuild_in(folder.path(), "parse %g.lr", "(NUMBER+NUMBER)").fine();
    let original = lrbuild("parse @sums.y", "( NUMBER + NUMBER )").fine();
    assert_eq!(tree, original.replace('\'', "\""));
}

#[test]
fn an_import_states_the_conflicts_of_its_algorithm() {
    let text = lrbuild("import @split.y --algorithm lr1", "").fine();
    assert!(
        text.contains("#[algorithm(lr1)]") && text.contains("shift_reduce = 2,"),
        "{text}"
    );
    lrbuild("import @calc.lr", "").fails(2, "needs no import");
}
