//! `process_dir` in a build script.

use std::fs;

use lrbuild_tests::Project;
use pretty_assertions::assert_eq;

use crate::{INCLUDE, answering, printing_answer};

#[test]
fn it_notices_a_grammar_added_changed_or_removed() {
    let project = Project::new("directory-changes");
    project.build_script(r#"lrbuild::process_dir("src")"#);
    let nested = r#"lrbuild_runtime::include_parser!(lang, "a/b/lang.rs");"#;
    project.write("src/main.rs", printing_answer(nested));
    project.write("src/a/b/other.lr", answering(0));
    project.cargo(&["check"]).fails_with(&["couldn't read"]);

    project.write("src/a/b/lang.lalrpop", answering(1));
    assert_eq!(project.cargo(&["run"]).output(), "1");
    let log = project.cargo(&["build"]).succeeds();
    assert!(!log.contains("Compiling"), "{log}");
    project.write("src/a/b/lang.lalrpop", answering(2));
    assert_eq!(project.cargo(&["run"]).output(), "2");
    fs::remove_file(project.path("src/a/b/lang.lalrpop")).unwrap();
    project.cargo(&["build"]).fails_with(&["couldn't read"]);
}

#[test]
fn it_reports_every_bad_grammar_and_directory() {
    let project = Project::new("directory-errors");
    project.build_script(r#"let _ = lrbuild::process_dir("absent"); lrbuild::process_dir("src")"#);
    project.write("src/main.rs", "fn main() {}");
    project.write("src/one.lr", "grammar;\npub A = B;");
    project.write("src/deep/two.lr", "grammar;\n\npub A = C;");
    project.write("src/twin.lr", answering(1));
    project.write("src/twin.lalrpop", answering(1));
    project.cargo(&["check"]).fails_with(&[
        &project.path("absent").display().to_string(),
        "src/one.lr:2:9",
        "src/deep/two.lr:3:9",
        "`src/twin.lalrpop` and `src/twin.lr`",
    ]);
}

#[test]
fn it_passes_over_what_is_no_source() {
    let project = Project::new("directory-strays");
    let other = Project::new("directory-neighbour");
    other.write("src/other.lr", answering(2));
    project.build_script(&format!(
        r#"lrbuild::process({:?})?; lrbuild::process_dir("grammars")"#,
        other.path("src/other.lr"),
    ));
    let both = format!("{INCLUDE} lrbuild_runtime::include_parser!(other);");
    project.write("src/main.rs", printing_answer(&both));
    project.write("grammars/lang.lr", answering(1));
    let strays = [".#lang.lr", "lang.lr~", ".git/a.lr", "target/package/a.lr"];
    for stray in strays.into_iter().chain(["target/CACHEDIR.TAG"]) {
        project.write(&format!("grammars/{stray}"), "no grammar");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink(".", project.path("grammars/loop")).unwrap();
    assert_eq!(project.cargo(&["run"]).output(), "1");
}

#[test]
fn a_part_is_no_grammar_and_a_change_in_it_is_noticed() {
    let project = Project::new("directory-parts");
    project.write("src/main.rs", printing_answer(INCLUDE));
    project.write("src/lang.lr", "grammar;\ninclude \"parts/answer.lr\";");
    project.write(
        "src/parts/answer.lr",
        "include \"../../outside.lr\";\npub Answer = Value;",
    );
    for (call, value) in [
        (r#"process_dir("src")"#, 1),
        (r#"process("src/lang.lr")"#, 3),
    ] {
        project.build_script(&format!("lrbuild::{call}"));
        for value in [value, value + 1] {
            project.write("outside.lr", format!("Value: u32 = \"x\" => {value};"));
            assert_eq!(project.cargo(&["run"]).clean(), value.to_string());
        }
    }
    project.build_script(r#"lrbuild::process_dir("src")"#);
    project.write("src/stray.lr", "pub Stray = \"x\";");
    project.write(
        "src/parts/answer.lr",
        "\npub Answer: u32 = \"x\" => \"text\";",
    );
    let phrases = ["// parts/answer.lr:2", "stray.lr: this file is passed over"];
    project.cargo(&["check"]).fails_with(&phrases);
}
