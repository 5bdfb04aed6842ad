//! Tests the reader and lowering together, on the files in `tests/data/front`.
//!
//! Beside each `NAME.lr` is `NAME.txt`, with its diagnostics and, if it has no errors, an outline
//! of its program. `LRBUILD_BLESS=1` rewrites those.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Features, lower};
use crate::diagnostic::{Diagnostics, Source, Style};
use crate::program::{Program, Step, TokenSource};
use crate::syntax::parse;

fn run(text: &str) -> (Option<Program>, Diagnostics, Source) {
    let source = Source::new("lang.lr", text);
    let features = Features::from_iter(["on-by-test".to_owned()]);
    let mut diagnostics = Diagnostics::default();
    let file = parse(&source, &mut diagnostics);
    let program = lower(&file, &features, &mut diagnostics);
    assert!(
        program.is_some() || diagnostics.has_errors(),
        "failed silently on {text}"
    );
    (program, diagnostics, source)
}

fn grammar_files() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/front");
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|it| it.extension().unwrap() == "lr").collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

#[test]
fn files_give_what_is_recorded_beside_them() {
    for path in grammar_files() {
        let (program, diagnostics, source) = run(&fs::read_to_string(&path).unwrap());
        let mut actual = diagnostics.render(&source, Style::Plain) + "\n";
        if let Some(program) = program.filter(|_| !diagnostics.has_errors()) {
            outline(&program, &mut actual).unwrap();
        }
        let (actual, recorded) = (actual.trim_start(), path.with_extension("txt"));
        if std::env::var_os("LRBUILD_BLESS").is_some() {
            fs::write(&recorded, actual).unwrap();
        }
        assert_eq!(fs::read_to_string(recorded).unwrap(), actual, "{path:?}");
    }
}

fn outline(program: &Program, out: &mut String) -> std::fmt::Result {
    let Program {
        grammar,
        types,
        header,
        ..
    } = program;
    writeln!(
        out,
        "generics {:?} where {:?}",
        header.generics, header.bounds
    )?;
    for entry in &program.entries {
        writeln!(out, "{} {} {:?}", entry.visibility, entry.name, entry.docs)?;
    }
    for (id, terminal) in grammar.terminals.enumerate().skip(1) {
        writeln!(out, "token {}: {}", terminal.name, types.terminals[id].0)?;
    }
    match &program.tokens {
        TokenSource::BuiltIn(lexer) => {
            for (index, mode) in lexer.modes.iter().enumerate() {
                for it in mode
                    .patterns
                    .iter()
                    .filter(|it| it.tier != 1 || it.switch.is_some())
                {
                    writeln!(
                        out,
                        "mode {index} tier {} {:?} {:?}",
                        it.tier, it.text, it.switch
                    )?;
                }
            }
        }
        TokenSource::External(external) => {
            for token in &external.tokens {
                writeln!(
                    out,
                    "pattern {:?} constant {:?}",
                    token.pieces, token.constant
                )?;
            }
        }
    }
    for (id, rule) in grammar
        .rules
        .enumerate()
        .filter(|(_, it)| !it.name.ends_with('\''))
    {
        writeln!(out, "rule {}: {}", rule.name, types.rules[id].0)?;
        for &production in &rule.productions {
            let level = grammar.productions[production].level;
            let level = level.map_or_else(String::new, |it| format!(" [level {}]", it.0));
            writeln!(out, "    {}{level}", grammar.describe(production))?;
            let recipe = &program.recipes[production];
            for step in &recipe.steps {
                match step {
                    Step::Call(action, values) => {
                        writeln!(
                            out,
                            "        {values:?} => {}",
                            program.actions[*action].body.text
                        )?;
                    }
                    Step::Coerce(value, ty) => writeln!(out, "        {value:?} as {}", ty.0)?,
                }
            }
            if recipe.steps.len() != 1 {
                writeln!(out, "        {:?}", recipe.result)?;
            }
        }
    }
    Ok(())
}

fn first_error(rules: &str) -> Option<String> {
    let (_, diagnostics, _) = run(&format!("grammar; {rules}"));
    let first = diagnostics
        .shown()
        .next()
        .filter(|_| diagnostics.has_errors());
    first.map(|it| it.message.clone())
}

fn chain(length: usize, link: impl Fn(usize) -> String) -> String {
    let links: String = (1..=length).map(link).collect();
    format!("pub Top = R{length}; R0 = \"x\"; {links}")
}

#[test]
fn a_tier_without_a_type_is_reported_under_the_name_of_its_rule() {
    let rules = r#"pub E2 = {
        #[precedence(level = "1")] "a" => 1,
        #[precedence(level = "2")] #[assoc(side = "left")] E2 "+" E2 => 2,
    };"#;
    let error = first_error(rules).unwrap();
    assert!(error.contains("the type of `E2`"), "{error}");
}

#[test]
fn what_nests_or_grows_without_bound_is_refused() {
    let deep = |opener: &str, closer: &str| opener.repeat(5000) + "A" + &closer.repeat(5000);
    let cases = [
        (format!("pub A = {};", deep("(", ")")), "nested more than"),
        (format!("pub A = {};", deep("<(", ")>")), "nested more than"),
        (format!("pub A = {};", deep("M<", ">")), "nested more than"),
        (format!("pub A = {};", deep("", "+")), "nested more than"),
        (
            format!("pub A = <{}:A> => 1;", deep("(", ")")),
            "nested more than",
        ),
        (
            format!("#[cfg({})] pub A = A;", deep("not(", ")")),
            "nested more than",
        ),
        (
            format!("pub A: () = {};", "\"a\"? \"b\"".repeat(70)),
            "productions of this",
        ),
        (
            chain(80, |n| format!("R{n} = R{0} R{0};", n - 1)),
            "type of more than",
        ),
        (
            chain(80, |n| format!("#[inline] R{n}: () = R{0} R{0};", n - 1)),
            "inlining copies",
        ),
        (
            chain(300, |n| format!("#[inline] R{n} = R{};", n - 1)),
            "nest more than",
        ),
        (
            "pub A = M<\"a\">; M<X> = M<(X X)>;".to_owned(),
            "without end",
        ),
        (
            "pub A = M<\"a\">; M<X> = M<X?> M<X+>;".to_owned(),
            "without end",
        ),
    ];
    for (rules, expected) in cases {
        let error = first_error(&rules).unwrap();
        assert!(error.contains(expected), "{error} for {rules:.60}");
    }
}

#[test]
fn long_chains_and_deep_rust_need_no_stack() {
    assert_eq!(
        first_error(&chain(5000, |n| format!("R{n} = R{};", n - 1))),
        None
    );
    let (open, close) = ("(".repeat(3000), ")".repeat(3000));
    assert_eq!(
        first_error(&format!(
            "pub A: {open}u8{close} = \"a\" => {open}1{close};"
        )),
        None
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn mutated_files_never_panic(
        file: prop::sample::Index,
        edits in prop::collection::vec(any::<[prop::sample::Index; 3]>(), 1..4),
    ) {
        let text = fs::read_to_string(file.get(&grammar_files())).unwrap();
        let mut characters: Vec<_> = text.chars().collect();
        for [place, from, length] in edits {
            let piece = characters.iter().skip(from.index(characters.len() + 1));
            let piece: Vec<_> = piece.take(length.index(6)).copied().collect();
            let start = place.index(characters.len() + 1);
            let end = characters.len().min(start + from.index(3));
            characters.splice(start..end, piece);
        }
        let (_, diagnostics, source) = run(&String::from_iter(characters));
        diagnostics.render(&source, Style::Plain);
    }
}
