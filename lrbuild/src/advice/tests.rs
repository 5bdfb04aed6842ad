//! Every offered fix is applied, and held against what it says.

use std::process::Command;

use super::Adviser;
use crate::automaton::{self, Automaton, Stacks};
use crate::conflict::{Explainer, causes};
use crate::diagnostic::{Diagnostics, Fix, Source, apply};
use crate::grammar::{Grammar, Origin, Symbol, TerminalId};
use crate::testing::{random_grammars, random_inputs, shared_grammars};
use crate::{Algorithm, yacc};

fn read(source: &Source) -> Option<Grammar> {
    match source.text.contains("%%") {
        true => yacc::read(source, &mut Diagnostics::default()).map(|it| it.grammar),
        false => crate::pipeline::sound_grammar(source, &Default::default()),
    }
}

fn built(text: &str) -> Option<(Grammar, Automaton)> {
    let grammar = read(&Source::new("", text))?;
    let automaton = automaton::build(&grammar, Algorithm::Ielr).ok()?;
    Some((grammar, automaton))
}

fn accepts((grammar, automaton): &(Grammar, Automaton), words: &[&str]) -> bool {
    let mut parser = Stacks::new(grammar, automaton, 0);
    let terminal = |word| {
        grammar
            .terminals
            .enumerate()
            .find(|it| it.1.name == word)
            .map(|it| it.0)
    };
    words
        .iter()
        .all(|&it| terminal(it).is_some_and(|it| parser.feed(it)))
        && parser.feed(TerminalId::END)
}

/// For each cause, its fixes with their texts.
fn checked_fixes(text: &str) -> Vec<Vec<(Fix, String)>> {
    let (source, old) = (Source::new("", text), built(text).unwrap());
    let (grammar, automaton) = &old;
    let inputs = random_inputs(grammar, 0, 200);
    let words = |input: &Vec<TerminalId>| {
        Vec::from_iter(input.iter().map(|&it| &*grammar.terminals[it].name))
    };
    let sentences = Vec::from_iter(inputs.iter().map(words).filter(|it| accepts(&old, it)));
    let total = |it: &Automaton| it.counts().shift_reduce + it.counts().reduce_reduce;
    let check = |fix: Fix| {
        let fixed = apply(&source.text, &fix.edits).unwrap();
        let (new, context) = (
            built(&fixed).unwrap(),
            format!("{}\n{}", fix.title, fix.diff(&source)),
        );
        assert!(total(&new.1) < total(automaton), "{context}");
        match &fix.loses {
            Some(lost) if !fix.title.contains("contextual") => assert!(
                !accepts(&new, &Vec::from_iter(lost.split_whitespace())),
                "{context}"
            ),
            Some(_) => {}
            None => assert_eq!(
                sentences.iter().find(|it| !accepts(&new, it)),
                None,
                "{context}\n{:.2000}",
                text
            ),
        }
        (fix, fixed)
    };
    let explainer = Explainer::new(grammar, automaton);
    let fixes = |cause| {
        Adviser::new(&source, grammar, automaton, &read).fixes(&cause, &explainer.explain(&cause))
    };
    let all = causes(grammar, automaton).into_iter().map(fixes);
    all.map(|it| it.into_iter().map(check).collect()).collect()
}

/// The titles of the fixes of the only cause.
fn titles(text: &str) -> Vec<String> {
    let [fixes] = &checked_fixes(text)[..] else {
        panic!("not one cause: {text}")
    };
    assert!(
        fixes
            .iter()
            .all(|it| built(&it.1).unwrap().1.conflicts.is_empty()),
        "{fixes:?}"
    );
    fixes.iter().map(|it| it.0.full_title()).collect()
}

#[test]
fn the_usual_conflicts_get_a_fix_that_loses_nothing() {
    for (text, start) in [
        (
            r#"grammar; pub E: () = { E "+" E, E "*" E, "-" E, "n" };"#,
            "say how tightly",
        ),
        (
            r#"grammar; precedence { left "+"; } pub E: () = { E "+" E, E "<" E, E "-" E, "n" };"#,
            "say how tightly",
        ),
        (
            r#"grammar; pub E: () = { E Op E, "n" }; Op = { "+", "*" };"#,
            "inline `Op`, and say",
        ),
        (
            r#"grammar; pub S: () = { "if" "x" S, "if" "x" S "else" S, "y" };"#,
            "always shift",
        ),
        (
            r#"grammar; pub S: () = { "if" S ("else" S)?, "y" };"#,
            "always shift",
        ),
        (
            r#"grammar; pub S: () = { "if" S Else, "y" }; Else: () = { => (), "else" S };"#,
            "always shift",
        ),
        (
            "%token IF X\n%left ELSE\n%%\ns: IF s tail | X; tail: %empty | ELSE s;",
            "always shift ELSE",
        ),
        (
            "%token IF X ELSE\n%%\ns: IF s | IF s ELSE s | X;",
            "always shift ELSE",
        ),
        (
            "%token X\n%precedence '+'\n%%\ne: e '+' e | X;",
            "say how tightly",
        ),
        (
            r#"grammar; pub S: () = { A "x" "y", "a" "x" "z" }; A = B; B = "a";"#,
            "inline `B` and `A`",
        ),
        (
            "%token N K\n%%\ns: a ',' N | N ',' K;\na: b;\nb: N | K;\n",
            "inline `b` and `a`",
        ),
        (
            r#"grammar; pub L: () = { "match" E ":", E }; E: () = { N, "(" E ")", E "(" E ")" }; N = { r"[a-z]+", "match" };"#,
            "mark it `#[fork]`",
        ),
    ] {
        let titles = titles(text);
        assert!(
            matches!(&titles[..], [it] if it.starts_with(start) && !it.contains("gives up")),
            "{text}\n{titles:?}"
        );
    }
}

#[test]
fn a_fix_that_gives_up_sentences_shows_one() {
    assert_eq!(
        titles("%token N K\n%%\nlist: item | list ',' item; item: N | N ',' K;"),
        ["always shift ',', though this gives up sentences such as `N ',' N`"]
    );
    // `!` rules a fork out.
    let soft = r#"grammar; pub L: () = { "match" E ":", E, ! }; E: () = { N, "(" E ")", E "(" E ")" }; N = { r"[a-z]+", "match" };"#;
    assert!(titles(soft)[0].starts_with(
        r#"make "match" contextual, so that it is a keyword wherever one fits, though"#
    ));
}

#[test]
fn an_operator_of_two_rules_is_ranked_for_both() {
    let text = "%token X\n%left '+'\n%%\ns: a | '[' b ']';\n\
        a: a '+' a | a '*' a | X;\nb: b '+' b | b '*' b | X;";
    let causes = checked_fixes(text);
    assert_eq!(causes.len(), 2);
    for fixes in causes {
        assert!(fixes[0].0.title.starts_with("say how tightly"), "{fixes:?}");
        assert!(built(&fixes[0].1).unwrap().1.conflicts.is_empty());
    }
}

#[test]
fn where_no_candidate_survives_none_is_offered() {
    for text in [
        "%token A B\n%%\ns: A { one(); } t | A t; t: B;",
        "%token X\n%%\ns: a | b; a: X; b: X;",
    ] {
        assert_eq!(titles(text), [""; 0]);
    }
}

/// Without its precedence, in both notations.
fn texts(grammar: &Grammar) -> [String; 2] {
    let rules = grammar
        .rules
        .enumerate()
        .filter(|it| it.1.origin == Origin::Written);
    let spelled = |symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => format!("{:?}", grammar.name(*symbol)),
        Symbol::Rule(_) => grammar.name(*symbol).to_owned(),
    };
    let (mut lr, mut yacc) = ("grammar;\npub ".to_owned(), "%%\n".to_owned());
    for (_, rule) in rules {
        let bodies = rule.productions.iter().map(|&it| {
            Vec::from_iter(grammar.productions[it].symbols.iter().map(spelled)).join(" ")
        });
        let bodies = Vec::from_iter(bodies);
        lr += &format!(
            "{}: () = {{ {} => () }};\n",
            rule.name,
            bodies.join(" => (), ")
        );
        yacc += &format!("{}: {};\n", rule.name, bodies.join(" | "));
    }
    [lr, yacc]
}

/// The texts of all fixes, for those of the seeds' grammars that can be read.
fn random_fixes(seeds: std::ops::Range<u64>) -> Vec<(Fix, String)> {
    let texts = random_grammars(seeds).flat_map(|it| texts(&it.1));
    let has_valid_rules = |text: &String| {
        let mut diagnostics = Diagnostics::default();
        built(text).is_some_and(|it| {
            crate::grammar::check(&it.0, &mut diagnostics);
            !diagnostics.has_errors()
        })
    };
    texts
        .filter(has_valid_rules)
        .flat_map(|it| checked_fixes(&it))
        .flatten()
        .collect()
}

#[test]
fn each_fix_for_a_random_grammar_does_what_it_says() {
    let fixes = random_fixes(0..40);
    for word in ["inline", "fork", "shift", "tightly", "gives up"] {
        assert!(
            fixes.iter().any(|it| it.0.full_title().contains(word)),
            "none has {word}"
        );
    }
}

fn assert_bison_accepts(text: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let output = Command::new("bison")
        .arg("g.y")
        .current_dir(&folder)
        .output()
        .expect("bison runs");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
#[ignore = "needs bison"]
fn bison_accepts_each_fixed_random_grammar() {
    let fixed = Vec::from_iter(
        random_fixes(0..120)
            .into_iter()
            .filter(|it| it.1.contains("%%")),
    );
    fixed.iter().for_each(|it| assert_bison_accepts(&it.1));
    assert!(fixed.len() > 10);
}

#[test]
#[ignore = "needs ../shared/grammars, and Bison"]
fn shared_grammars_get_fixes_that_do_what_they_say() {
    let (mut all, mut fixed, mut harmless) = (0, 0, 0);
    for name in [
        "awk", "c11", "go", "java", "jq", "mruby", "promql", "thrift", "verilog",
    ] {
        let text =
            std::fs::read_to_string(shared_grammars().join(format!("real/{name}.y"))).unwrap();
        let text = Vec::from_iter(text.lines().filter(|it| !it.starts_with("%expect"))).join("\n");
        let causes = checked_fixes(&text);
        causes
            .iter()
            .flatten()
            .for_each(|it| assert_bison_accepts(&it.1));
        let count = causes.iter().filter(|it| !it.is_empty()).count();
        println!("{name}: {count} of {} causes get a fix", causes.len());
        assert!(count > 0 || !["c11", "java"].contains(&name));
        (all, fixed) = (all + causes.len(), fixed + count);
        harmless += causes
            .iter()
            .flatten()
            .filter(|it| it.0.loses.is_none())
            .count();
    }
    println!("{fixed} of {all} causes get a fix, and {harmless} one that loses nothing");
}
