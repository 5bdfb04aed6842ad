//! Generated code is a good guest. The host in `guests` is a strict `no_std` crate with a grammar
//! for each shape of generated code.

use std::fs;

use lrbuild_tests::{Project, repository};

use crate::generate;

/// The host, with every parser vendored.
fn host(name: &str, edition: &str) -> Project {
    let project = Project::new(name);
    fs::remove_file(project.path("build.rs")).unwrap();
    project.manifest(edition, "");
    for entry in fs::read_dir(repository().join("tests/tests/build/guests")).unwrap() {
        let (path, source) = (entry.unwrap().path(), project.path("src"));
        fs::create_dir_all(&source).unwrap();
        fs::copy(&path, source.join(path.file_name().unwrap())).unwrap();
    }
    project.write("src/large.lr", large());
    let program = project.read("src/main.rs");
    project.write(
        "src/main.rs",
        program.replace("host::", &format!("{name}::")),
    );
    for name in crate::listing(&project.path("src")) {
        let grammar = project.path("src").join(&name);
        if name.ends_with(".lr") {
            generate(&grammar, &grammar.with_extension("rs")).clean();
        }
    }
    project
}

/// Its table is packed, and its reductions are spread over functions.
fn large() -> String {
    let alternative = |it| format!("    \"k{it}\" <n:Number> => n + {it},\n");
    let alternatives: String = (1..=300).map(alternative).collect();
    format!("grammar;\npub Number: u32 = {{\n{alternatives}    r\"\\p{{Greek}}+\" => 0,\n}};\n")
}

/// The test command needs only Rust, which may be installed without the tool.
fn lacks(project: &Project, tool: &str) -> bool {
    let is_missing = project.cargo(&[tool, "--version"]).status != Some(0);
    if is_missing {
        assert!(std::env::var_os("CI").is_none(), "CI needs `cargo {tool}`");
        // Not `eprintln!`, whose output the test harness would hide.
        let notice = format!("SKIPPED: `cargo {tool}` is not installed\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    is_missing
}

#[test]
fn it_compiles_without_a_warning_in_every_edition_and_runs() {
    host("guest2018", "2018").cargo(&["run"]).succeeds();
    host("guest2021", "2021").cargo(&["check"]).succeeds();
    let project = host("guest2024", "2024");
    project.cargo(&["check"]).succeeds();
    // Optimised code runs its reductions in another form.
    project.cargo(&["run", "--release"]).succeeds();
    let large = project.read("src/large.rs");
    assert!(large.contains("Packed") && large.contains("__reduce_1"));
}

#[test]
fn it_is_as_clean_when_it_is_included() {
    let project = host("guest_included", "2024");
    project.manifest("2024", "[build-dependencies]\n{lrbuild}");
    project.build_script(r#"lrbuild::process_dir("src")"#);
    let library = project.read("src/lib.rs");
    let lines = library.lines().map(|line| match line.strip_suffix(';') {
        Some(module) if module.contains("mod ") => {
            let module = module.replace("mod ", "");
            format!("lrbuild_runtime::include_parser!({module});\n")
        }
        _ if line == "/// A guest." => String::new(),
        _ => format!("{line}\n"),
    });
    project.write("src/lib.rs", lines.collect::<String>());
    let tool = if lacks(&project, "clippy") {
        "check"
    } else {
        "clippy"
    };
    project.cargo(&[tool]).output();
}

#[test]
fn rustfmt_leaves_it_alone() {
    let project = host("guest_fmt", "2024");
    if lacks(&project, "fmt") {
        return;
    }
    project.cargo(&["fmt", "--check"]).clean();
    project.write("rustfmt.toml", "hard_tabs = true\nmax_width = 60\n");
    project.manifest("2018", "").cargo(&["fmt"]).succeeds();
    for name in crate::listing(&project.path("src")) {
        let grammar = project.path("src").join(&name);
        if name.ends_with(".lr") {
            crate::check(&grammar, &grammar.with_extension("rs")).clean();
        }
    }
}

const UNTIDY: &str = r#"grammar;
pub Untidy: bool = {
    <text:r"[a-z]+"> => text.len() == 0,
    "1" => { let idle = 1; true },
    <text:r"[A-Z]+"> => text.len() as u8 > 1,
};
"#;

#[test]
fn clippy_finds_only_the_faults_of_the_actions() {
    let project = host("guest_clippy", "2024");
    let has_clippy = !lacks(&project, "clippy");
    if has_clippy {
        project.cargo(&["clippy"]).succeeds();
    }
    let untidy = project.write("src/untidy.lr", UNTIDY).path("src/untidy.lr");
    generate(&untidy, &untidy.with_extension("rs")).clean();
    project.write("src/lib.rs", project.read("src/lib.rs") + "mod untidy;\n");
    let findings = ["unused variable: `idle`", "untidy.lr:4"];
    project.cargo(&["check"]).fails_with(&findings);
    if has_clippy {
        let findings = [
            "len_zero",
            "untidy.lr:3",
            "possible_truncation",
            "untidy.lr:5",
        ];
        project.cargo(&["clippy"]).fails_with(&findings);
    }
}

#[test]
fn doc_comments_reach_rustdoc() {
    let project = host("guest_doc", "2024");
    let log = project.cargo(&["doc", "--lib", "--no-deps"]).succeeds();
    let index = log.rsplit_once("Generated ").unwrap().1.trim();
    let page = index.replace("index.html", "built_in/struct.SumParser.html");
    let page = fs::read_to_string(page).unwrap();
    assert!(page.contains("<p>Adds <em>numbers</em>, as in <code>1 + 2</code>.</p>"));
    assert!(page.contains("<pre class=\"language-text\"><code>1 +\n    2"));
}

#[test]
fn its_stack_frames_do_not_grow_with_the_grammar() {
    let project = Project::new("guest_frames");
    project.build_script(r#"lrbuild::process_dir("src")"#);
    for (name, count) in [("inline", 150), ("spread", 600)] {
        let alternative = |it| format!("\"k{it}\" <n:Large> => [n[0] + {it}; 64],\n");
        let alternatives: String = (1..=count).map(alternative).collect();
        let grammar =
            format!("grammar;\npub Large: [u64; 64] = {{ {alternatives} ! => [0; 64] }};");
        project.write(&format!("src/{name}.lr"), grammar);
    }
    let main = r#"
        lrbuild_runtime::include_parser!(inline);
        lrbuild_runtime::include_parser!(spread);
        fn main() {
            let thread = std::thread::Builder::new().stack_size(96 * 1024).spawn(|| {
                let inline = inline::LargeParser::new().parse("k1 k150 $").unwrap();
                let spread = spread::LargeParser::new().parse("k1 k600 $").unwrap();
                print!("{} {}", inline[0], spread[0]);
            });
            thread.unwrap().join().unwrap();
        }"#;
    project.write("src/main.rs", main);
    assert_eq!(project.cargo(&["run", "-q"]).output(), "151 601");
}
