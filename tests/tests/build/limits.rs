//! A grammar that passes a limit is refused with its place, and a huge one within them is taken.

use std::ops::Range;

use lrbuild_tests::{Outcome, Project};

use crate::lrbuild;

fn generate(rules: &str) -> Outcome {
    let project = Project::new("limits");
    project.write("lang.lr", format!("grammar;\n{rules}"));
    lrbuild(&[&"generate", &project.path("lang.lr")])
}

#[track_caller]
fn assert_refused(rules: &str, message: &str) {
    let output = generate(rules).fails_with(&[message, "lang.lr:"]);
    assert!(output.len() < 2000, "{output}");
}

fn nested(opener: &str, core: &str, closer: &str) -> String {
    format!("{}{core}{}", opener.repeat(20_000), closer.repeat(20_000))
}

/// `template` for each number, which stands for `#`. The next one stands for `@`.
fn each(numbers: Range<usize>, template: &str) -> String {
    let fill = |it: usize| template.replace('@', &(it + 1).to_string());
    numbers
        .map(|it| fill(it).replace('#', &it.to_string()))
        .collect()
}

#[test]
fn size() {
    generate(&" ".repeat(16 << 20)).fails_with(&["limit of 16 MiB", "lang.lr"]);
}

#[test]
fn nesting() {
    let deep = "nested more than 64 deep";
    assert_refused(&format!("pub A = {};", nested("(", "B", ")")), deep);
    assert_refused(&format!("pub A = {};", nested("", "B", "*")), deep);
    assert_refused(&format!("pub A = {};", nested("M<", "B", ">")), deep);
    let pattern = nested("(", "b", ",)");
    assert_refused(&format!("pub A: () = <{pattern}:B> => ();"), deep);
    let condition = nested("not(", "feature = \"f\"", ")");
    assert_refused(&format!("#[cfg({condition})] pub A = \"a\";"), deep);
    let (ty, regex) = (nested("Vec<", "u8", ">"), nested("(", "a", ")"));
    assert_refused(&format!("pub A: {ty} = \"a\" => x;"), "16384 bytes");
    assert_refused(&format!("pub A = r\"{regex}\";"), "250");
    // How deep Rust may nest is for rustc to say.
    generate(&format!("pub A: u8 = \"a\" => {};", nested("(", "1", ")"))).clean();
}

#[test]
fn expansion() {
    let endless = r#"pub A = M<"a">; M<T>: () = { T, "b" M<(T "c")> };"#;
    assert_refused(endless, "the macro `M` expands without end");
    let options = each(0..40, r#""k#"? "#);
    assert_refused(&format!("pub A: () = {options};"), "20000 productions");
    let doubling = each(0..40, "I#: () = I@ I@;\n").replace("\nI", "\n#[inline] I");
    assert_refused(&format!("pub {doubling}I40 = \"a\";"), "inlining");
}

#[test]
fn lexer_states() {
    assert_refused(r#"pub A = r"((a{1000}){1000}){1000}";"#, "too large");
    let wide = each(0..50, r##"r"#\w{100}","##);
    assert_refused(&format!("pub A = {{ {wide} }};"), "together are too large");
    assert_refused(r#"pub A = r"[ab]*a[ab]{30}";"#, "automaton grows too large");
}

#[test]
fn parser_states() {
    // The parser has to track which of the rules are still possible.
    let rule = |own| {
        let others = (0..18).filter(|&it| it != own);
        let others: String = others.map(|it| format!("\"t{it}\" A{own}, ")).collect();
        format!("A{own}: () = {{ {others} \"end{own}\" }};\n")
    };
    let rules: String = (0..18).map(rule).collect();
    let start = each(0..18, "A#, ");
    let grammar = format!("pub A: () = {{ {start} }};\n{rules}");
    assert_refused(&grammar, "the LR automaton passes the limit");
}

#[test]
fn long_chains_do_not_overflow_the_stack() {
    let chain = each(0..5000, "R# = R@;\n");
    generate(&format!("pub {chain} R5000 = \"a\";")).clean();
    generate(&format!("pub {chain} R5000: () = {{ R0, \"a\" }};")).fails_with(&["cycle"]);
}
