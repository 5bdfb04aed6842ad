//! A crate that was written for lalrpop, and has only had its two dependencies renamed.

use std::path::Path;

use lrbuild_tests::{Project, repository};
use pretty_assertions::assert_eq;

use crate::{answering, check, generate, lrbuild, printing_answer};

const INCLUDE: &str = "lalrpop_util::lalrpop_mod!(#[allow(unused)] pub lang);";

fn dependency(name: &str, package: &str, features: &str) -> String {
    let path = repository().join(package);
    format!("{name} = {{ package = {package:?}, path = {path:?}, features = [{features}] }}")
}

fn manifest(name: &str, runtime: &str, rest: &str) -> String {
    let generator = dependency("lalrpop", "lrbuild", "");
    format!(
        "[package]\nname = {name:?}\nedition = \"2021\"\n[dependencies]\n{runtime}\n\
         [build-dependencies]\n{generator}\n{rest}\n"
    )
}

const ROOT: &str = "[workspace]\n[profile.dev]\ndebug = false\nincremental = false";

fn renamed(name: &str, script: &str) -> Project {
    let project = Project::new(name);
    let runtime = dependency(
        "lalrpop-util",
        "lrbuild-runtime",
        "'lexer', 'unicode', 'std'",
    );
    project.write("Cargo.toml", manifest(name, &runtime, ROOT));
    project.write("build.rs", format!("fn main() {{ {script} }}"));
    project
}

#[test]
fn process_root_finds_grammars_outside_src_and_leaves_cargo_to_watch_all() {
    let script = r#"lalrpop::process_root().unwrap();
        println!("cargo:rustc-env=NOTE={}", std::fs::read_to_string("note").unwrap());"#;
    let project = renamed("lalrpop-root", script);
    project.write("src/lang.lalrpop", answering(1));
    project.write("grammars/other.lalrpop", answering(2));
    project.write("docs/contents.lr", "no grammar");
    let program = r#"#[macro_use] extern crate lalrpop_util;
        lalrpop_mod!(lang);
        lalrpop_mod!(other, "/grammars/other.rs");
        fn main() {
            let one = lang::AnswerParser::new().parse("x").unwrap();
            let two = other::AnswerParser::new().parse("x").unwrap();
            print!("{one}{two}{}", env!("NOTE"));
        }"#;
    project.write("src/main.rs", program);
    for note in ["a", "b"] {
        project.write("note", note);
        assert_eq!(project.cargo(&["run"]).clean(), format!("12{note}"));
    }
}

#[test]
fn each_setting_writes_where_lalrpop_does() {
    let script = r#"let out = std::path::PathBuf::from(std::env::var("OUT_DIR").unwrap());
        let new = |name| lalrpop::Configuration::new().set_out_dir(out.join(name)).clone();
        new("a").force_build(true).log_quiet().process().unwrap();
        new("b").process_dir("src/x").unwrap();
        new("c").process_file("src/x/lang.lalrpop").unwrap();
        new("d").set_in_dir("src").process_file("src/x/lang.lalrpop").unwrap();
        lalrpop::Configuration::new().use_cargo_dir_conventions().process().unwrap();
        for file in ["a/x", "b", "b/src/x", "c", "d/x", "x"] {
            assert!(out.join(file).join("lang.rs").exists(), "{file}");
        }"#;
    let project = renamed("lalrpop-paths", script);
    project.write("src/x/lang.lalrpop", answering(1));
    project.write("src/main.rs", "fn main() {}");
    project.cargo(&["check"]).clean();
    assert!(!project.path("src/x/lang.rs").exists());
}

#[test]
fn a_parser_that_lalrpop_left_in_the_source_tree_is_replaced() {
    for (index, call) in [
        "generate_in_source_tree().process()",
        r#"process_file("src/lang.lalrpop")"#,
    ]
    .iter()
    .enumerate()
    {
        let script = format!("lalrpop::Configuration::new().{call}.unwrap()");
        let project = renamed(&format!("lalrpop-in-tree-{index}"), &script);
        project.write("src/lang.lalrpop", answering(3));
        project.write(
            "src/lang.rs",
            "// auto-generated: \"lalrpop 0.20.2\"\nstale",
        );
        project.write("src/main.rs", printing_answer("mod lang;"));
        assert_eq!(project.cargo(&["run"]).clean(), "3");

        // The command gives the same bytes.
        let (grammar, parser) = (
            project.path("src/lang.lalrpop"),
            project.path("src/lang.rs"),
        );
        check(&grammar, &parser).clean();
        lrbuild::check_vendored(&grammar, &parser).unwrap();
    }
}

#[test]
fn the_name_may_come_from_a_workspace_and_may_change() {
    let project = Project::new("lalrpop-workspace");
    project.write(
        "member/build.rs",
        r#"fn main() { lalrpop::process("src/lang.lr").unwrap() }"#,
    );
    project.write("member/src/lang.lr", answering(4));
    for name in ["first", "second"] {
        let shared = dependency(name, "lrbuild-runtime", "");
        let root = ROOT.replace(
            "[workspace]",
            "[workspace]\nmembers = ['member']\nresolver = '2'",
        );
        project.write(
            "Cargo.toml",
            format!("{root}\n[workspace.dependencies]\n{shared}"),
        );
        let inherited = format!("{name}.workspace = true");
        project.write(
            "member/Cargo.toml",
            manifest("lalrpop-member", &inherited, ""),
        );
        let include = format!("{name}::include_parser!(lang);");
        project.write("member/src/main.rs", printing_answer(&include));
        assert_eq!(project.cargo(&["run"]).clean(), "4");
    }
}

#[test]
fn a_setting_gives_a_path_that_no_manifest_shows() {
    let project = Project::new("runtime-path");
    project.build_script(r#"lrbuild::Config::new().runtime("crate::a::b").process("src/lang.lr")"#);
    project.write(
        "src/lang.lr",
        format!("#[backend(direct)]\n{}", answering(5)),
    );
    let declaration = "mod a { pub use lrbuild_runtime as b; } a::b::include_parser!(lang);";
    project.write("src/main.rs", printing_answer(declaration));
    assert_eq!(project.cargo(&["run"]).clean(), "5");

    let grammar = project.path("src/lang.lr");
    let code = lrbuild(&[&"generate", &grammar, &"--runtime", &"facade::rt"]).clean();
    assert!(code.contains("::facade::rt::v2") && !code.contains("lrbuild_runtime"));
    lrbuild(&[&"generate", &grammar, &"--runtime", &"a b"]).fails_with(&["no path"]);
    generate(&grammar, Path::new("-")).clean();
}

#[test]
fn finding_no_grammar_is_a_warning_that_says_where() {
    let project = renamed("lalrpop-nothing", r#"lalrpop::process_src().unwrap()"#);
    project.write("src/main.rs", "fn main() {}");
    let log = project.cargo(&["check"]).succeeds();
    let place = project.path("src");
    let warning = format!("no `.lalrpop` file below `{}`", place.display());
    assert!(log.contains(&warning), "{log}");
}

const UNFINISHED: &str = r#"grammar;
pub Answer: u32 = { "x" => 6, "y" <Endless>, "z" r"" => 7 };
Endless: u32 = "(" <Endless> ")";
pub Optional: u32 = { #[cfg(feature = "a")] "a" => 1, #[cfg(feature = "b")] "b" => 2 };
pub Loop: u32 = <Loop> "x";
#[cfg(feature = "c")]
Off: u32 = {
    "a" => 1
    "b" => 2
};
Unused: u32 = { "a" => own() "b" => 2 };
"#;

#[test]
fn what_leaves_a_sound_parser_is_only_a_warning() {
    let project = renamed("lalrpop-unfinished", "lalrpop::process_root().unwrap()");
    let program = r#"fn main() {
        print!("{:?}", lang::AnswerParser::new().parse("x"));
        assert!(lang::AnswerParser::new().parse("y").is_err());
        let (empty, endless) = (lang::OptionalParser::new(), lang::LoopParser::new());
        for input in ["", "x", "x x ?", "z", "y"] {
            let error = empty.parse(input).unwrap_err();
            assert!(!empty.explain(&error, input).to_string().is_empty());
            assert!(endless.parse(input).is_err() && endless.repair(input).value.is_none());
            assert_eq!(lang::AnswerParser::new().repair(input).value.is_none(), input == "z");
        }
    }"#;
    project.write("src/main.rs", format!("{INCLUDE}\n{program}"));
    for backend in ["tables", "direct"] {
        project.write(
            "src/lang.lalrpop",
            format!("#[backend({backend})] {UNFINISHED}"),
        );
        let outcome = project.cargo(&["run"]);
        for warning in [
            "2:50: this token matches no text",
            "3:1: rule `Endless` derives nothing",
            "4:5: the parser of `Optional` rejects every input",
            "5:5: the parser of `Loop` rejects every input",
            "8:13: an action runs into the next",
            "11:34: an action runs into the next",
        ] {
            assert!(
                outcome.stderr.contains(warning),
                "{warning}\n{}",
                outcome.stderr
            );
        }
        assert_eq!(outcome.output(), "Ok(6)");
    }
}

#[test]
fn direct_code_and_trees_compile_in_edition_2015() {
    let project = renamed("lalrpop-2015", "lalrpop::process_root().unwrap()");
    project.write(
        "Cargo.toml",
        project.read("Cargo.toml").replace("2021", "2015"),
    );
    let grammar =
        "#[tree(actions)] #[backend(direct)] grammar; pub S: u8 = <a:\"a\"*> => a.len() as u8;";
    project.write("src/lang.lalrpop", grammar);
    let program = r#"#[macro_use] extern crate lalrpop_util;
        lalrpop_mod!(lang);
        fn main() { print!("{:?}", lang::SParser::new().parse("a a")) }"#;
    project.write("src/main.rs", program);
    assert_eq!(project.cargo(&["run"]).output(), "Ok(2)");
}
