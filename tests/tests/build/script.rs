//! `process` in a build script: when it runs, and how its findings reach the user.

use lrbuild_tests::Project;
use pretty_assertions::assert_eq;

use crate::{INCLUDE, answering, listing, printing_answer};

fn answering_project(name: &str) -> Project {
    let project = Project::new(name);
    project.write("src/lang.lr", answering(1));
    project.write("src/main.rs", printing_answer(INCLUDE));
    project
}

fn runs_build_script(project: &Project) -> bool {
    let log = project.cargo(&["check", "-v"]).succeeds();
    log.lines()
        .any(|line| line.contains("Running") && line.contains("build-script-build"))
}

#[test]
fn only_the_grammar_regenerates_and_only_out_dir_is_written() {
    let project = answering_project("script-fresh");
    assert!(runs_build_script(&project));
    let program = printing_answer(INCLUDE) + "// edited\n";
    project.write("src/main.rs", program).write("notes.txt", "");
    project.write("src/other.lr", "no grammar");
    assert!(!runs_build_script(&project));
    project.write("src/lang.lr", answering(2));
    assert_eq!(project.cargo(&["run"]).output(), "2");

    let top = ["Cargo.lock", "Cargo.toml", "build.rs", "notes.txt", "src"];
    assert_eq!(listing(&project.path("")), top);
    let sources = ["lang.lr", "main.rs", "other.lr"];
    assert_eq!(listing(&project.path("src")), sources);
}

#[test]
fn a_bad_grammar_fails_every_build_until_it_is_mended() {
    let project = answering_project("script-bad");
    project.cargo(&["check"]).output();
    let grammar = "grammar;\npub Answer: u32 = Nubmer;\nNumber: u32 = r\"(\" => 1;\n";
    project.write("src/lang.lr", grammar);
    let shown = ["src/lang.lr:2:19", "pub Answer: u32 = Nubmer;", "`Number`"];
    project.cargo(&["check"]).fails_with(&shown);
    project.cargo(&["check"]).fails_with(&shown);

    // The parser of the first build is still in `OUT_DIR`.
    project.build_script(r#"let _ = lrbuild::process("src/lang.lr"); Ok(())"#);
    project.cargo(&["check"]).fails_with(&["src/lang.lr:2:19"]);
    project.cargo(&["check"]).fails_with(&["src/lang.lr:2:19"]);

    project.write("src/lang.lr", answering(3));
    assert_eq!(project.cargo(&["run"]).output(), "3");
}

#[test]
fn each_error_is_printed_once_whatever_the_script_does_with_it() {
    let project = answering_project("script-once");
    project.write("src/lang.lr", "grammar;\npub Answer: u32 = { One, Two };\n");
    for handling in [
        "result",
        "result.unwrap(); Ok(())",
        "Ok(result?)",
        "drop(result.clone()); result",
        r#"result.map_err(|error| panic!("{error}"))"#,
        "drop(result); Ok(())",
        r#"eprintln!("{}", result.unwrap_err()); Ok(())"#,
        r#"result.map_err(|error| { eprintln!("{error}"); std::process::exit(1) })"#,
    ] {
        project.build_script(&format!(
            r#"let result = lrbuild::process("src/lang.lr"); {handling}"#
        ));
        let log = project.cargo(&["check"]).fails_with(&[]);
        let counts =
            ["lang.lr:2:21", "lang.lr:2:26", "Error: error"].map(|it| log.matches(it).count());
        assert_eq!(counts, [1, 1, 0], "{handling}\n{log}");
    }
}

#[test]
fn unused_parts_are_cargo_warnings() {
    let project = answering_project("script-warnings");
    let unused = "Spare = \"x\";\nmatch { \"idle\", _ }\nprecedence { left NEVER; }\n";
    project.write("src/lang.lr", answering(1) + unused);
    let log = project.cargo(&["check"]).succeeds();
    for (place, name) in [("4:1", "Spare"), ("5:9", "idle"), ("6:", "NEVER")] {
        let place = format!("src/lang.lr:{place}");
        let is_shown =
            |it: &str| it.starts_with("warning") && it.contains(&place) && it.contains(name);
        assert!(log.lines().any(is_shown), "{name}:\n{log}");
    }
}

#[test]
fn rustc_shows_the_grammars_line_for_what_it_rejects() {
    let project = answering_project("script-rejected");
    let long = "1 + ".repeat(60);
    let grammar = format!(
        r#"grammar;
pub Answer: u32 = {{
    "a" => "text",
    "b" => {{
        let text = "two
lines";
        text.no_such_method()
    }},
    "c" => {long}no_such_value,
    "d" =>? Ok('d'),
    "e" <Word>,
}};
Word = r"[f-z]+";
"#
    );
    project.write("src/lang.lr", grammar);
    let places = [3, 7, 9, 10, 11].map(|line| format!("lang.lr:{line}"));
    let places = places.each_ref().map(String::as_str);
    project.cargo(&["check"]).fails_with(&places);
}

#[test]
fn config_overrides_the_grammar_and_cargo_features_select() {
    let project = answering_project("script-config");
    let rest = "[build-dependencies]\n{lrbuild}\n[features]\nbig-answer = []";
    let grammar = r#"#[algorithm(lr0)] grammar;
pub Answer: u32 = {
    #[cfg(feature = "big-answer")] "x" => 42,
    #[cfg(not(feature = "big-answer"))] "x" => 1,
    "x" "y" => 0,
};"#;
    project.manifest("2024", rest).write("src/lang.lr", grammar);
    project.cargo(&["check"]).fails_with(&["conflict"]);
    project.build_script(
        r#"lrbuild::Config::new().algorithm(lrbuild::Algorithm::Slr).process("src/lang.lr")"#,
    );
    assert_eq!(project.cargo(&["run"]).output(), "1");
    assert_eq!(project.cargo(&["run", "-F", "big-answer"]).output(), "42");
}

#[test]
fn features_are_told_apart_by_their_exact_names() {
    let project = answering_project("script-features");
    let rest = "[build-dependencies]\n{lrbuild}\n[features]\na-b = []\na_b = []\nA_b = []";
    let grammar = r#"grammar;
pub Answer: u32 = {
    #[cfg(all(feature = "a-b", not(feature = "a_b")))] "x" => 1,
    #[cfg(all(feature = "a_b", not(feature = "a-b")))] "x" => 2,
    #[cfg(all(feature = "a_b", feature = "a-b"))] "x" => 3,
    #[cfg(not(any(feature = "a_b", feature = "a-b")))] "x" => 0,
};"#;
    project.manifest("2021", rest).write("src/lang.lr", grammar);
    let answer = |features| project.cargo(&["run", "-F", features]).output();
    assert_eq!(
        ["a-b", "a_b", "a-b,a_b", "A_b"].map(answer),
        ["1", "2", "3", "0"]
    );

    project.build_script(
        r#"std::env::remove_var("CARGO_CFG_FEATURE"); lrbuild::process("src/lang.lr")"#,
    );
    assert_eq!(["a-b", ""].map(answer), ["3", "0"]);
}

#[test]
fn a_missing_grammar_and_a_shared_output_are_named() {
    let project = answering_project("script-paths");
    project.write("src/lang.lalrpop", answering(2));
    project.build_script(
        r#"let _ = lrbuild::process("src/absent.lr");
        lrbuild::process("src/lang.lr")?;
        lrbuild::process("./src/lang.lr")?;
        lrbuild::process("src/lang.lalrpop")"#,
    );
    let tried = project.path("src/absent.lr").display().to_string();
    let both = "`./src/lang.lr` and `src/lang.lalrpop` would share";
    project.cargo(&["check"]).fails_with(&[&tried, both]);
}

#[test]
fn a_moved_grammar_leaves_no_parser_behind() {
    let project = answering_project("script-moved");
    project.cargo(&["check"]).output();
    std::fs::remove_file(project.path("src/lang.lr")).unwrap();
    project.write("src/a/lang.lr", answering(2));
    project.build_script(r#"lrbuild::process("src/a/lang.lr")"#);
    project.cargo(&["check"]).fails_with(&["couldn't read"]);
}

#[test]
fn grammars_may_lie_anywhere_and_have_any_name() {
    let project = Project::new("script-places");
    let outside = tempfile::tempdir().unwrap();
    let outside = outside.path().join("outside.lr");
    std::fs::write(&outside, answering(4)).unwrap();
    project.write("src/a b/größe.grammar", answering(1));
    project.write("grammars/beside.v2.lr", answering(2));
    project.write("template", answering(3));
    project.build_script(&format!(
        r#"lrbuild::process({outside:?})?;
        lrbuild::process("src/a b/größe.grammar")?;
        lrbuild::process(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/beside.v2.lr"))?;
        let written = std::env::var("OUT_DIR").unwrap() + "/written.lr";
        std::fs::copy("template", &written).unwrap();
        lrbuild::process(written)"#
    ));
    let program = r#"use lrbuild_runtime::include_parser;
include_parser!(#[allow(dead_code)] pub(crate) a, "/a b/größe.rs");
include_parser!(b, "grammars/beside.v2.rs");
include_parser!(written);
include_parser!(outside);
macro_rules! answers {
    ($($module:ident)*) => { $(print!("{}", $module::AnswerParser::new().parse("x").unwrap());)* };
}
fn main() { answers!(a b written outside); }"#;
    project.write("src/main.rs", program);
    assert_eq!(project.cargo(&["run"]).output(), "1234");
    let log = project.cargo(&["build"]).succeeds();
    assert!(!log.contains("Compiling"), "{log}");
}

#[cfg(unix)]
#[test]
fn a_linked_grammar_follows_its_target_and_read_only_sources_build() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new("script-links");
    project.write("shared/one.lr", answering(1));
    project.write("shared/older.lr", answering(3));
    project.write("src/main.rs", printing_answer(INCLUDE));
    let link = project.path("src/lang.lr");
    symlink("../shared/one.lr", &link).unwrap();

    let set_mode = |mode| fs::set_permissions(project.path("src"), Permissions::from_mode(mode));
    set_mode(0o555).unwrap();
    let before = crate::modified(&project.path("src"));
    let outcome = project.cargo(&["run"]);
    set_mode(0o755).unwrap();
    assert_eq!(outcome.output(), "1");
    // Permissions do not stop root, but even a passing file would show here.
    assert_eq!(crate::modified(&project.path("src")), before);

    project.write("shared/one.lr", answering(2));
    assert_eq!(project.cargo(&["run"]).output(), "2");
    fs::remove_file(&link).unwrap();
    symlink("../shared/older.lr", &link).unwrap();
    assert_eq!(project.cargo(&["run"]).output(), "3");
}
