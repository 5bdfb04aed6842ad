use pretty_assertions::assert_eq;

use super::{TokenDeclarations, import, print_rewritten};
use crate::diagnostic::{Diagnostics, Source, Style};
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::{self, Node};
use crate::lower::Features;
use crate::testing::{random_grammars, random_inputs};
use crate::workbench::notation;
use crate::workbench::rewrite::{Steps, rewrite};
use crate::{Algorithm, automaton, conflict, lower, syntax, yacc};

/// The yacc grammar, its import, and the number of warnings from importing.
fn imported(text: &str) -> (Grammar, String, usize) {
    let (source, mut diagnostics) = (Source::new("g.y", text), Diagnostics::default());
    let yacc = yacc::read(&source, &mut Diagnostics::default()).expect(text);
    let automaton = automaton::build(&yacc.grammar, yacc.grammar.algorithm.unwrap_or_default());
    let printed = import(
        "g.y",
        &source,
        &yacc,
        &[],
        &automaton.unwrap(),
        &mut diagnostics,
    );
    (yacc.grammar, printed, diagnostics.iter().count())
}

/// Fails on a warning, and on conflicts other than those stated.
fn read_back(text: &str) -> Grammar {
    let (source, mut diagnostics) = (Source::new("g.lr", text), Diagnostics::default());
    let file = syntax::parse(&source, &mut diagnostics);
    let grammar = lower::lower(&file, &Features::default(), &mut diagnostics)
        .expect(text)
        .grammar;
    assert_eq!(diagnostics.render(&source, Style::Plain), "", "{text}");
    let automaton = automaton::build(&grammar, grammar.algorithm.unwrap_or_default()).unwrap();
    assert!(
        automaton.conflicts.is_empty() || text.contains("#[conflicts"),
        "{text}"
    );
    conflict::report(&grammar, &automaton, &mut diagnostics);
    let stated_wrongly = diagnostics
        .iter()
        .any(|it| it.message.contains("the grammar has"));
    assert!(!stated_wrongly, "{text}");
    grammar
}

#[test]
fn an_import_copes_with_awkward_names_and_code() {
    let (_, printed, _) = imported(include_str!("awkward.y"));
    assert_eq!(printed, include_str!("awkward.lr"));
    read_back(&printed);
}

/// The reductions that `input` causes, or where it fails.
fn moves(grammar: &Grammar, input: &[&str]) -> Result<Vec<String>, usize> {
    let find = |name| {
        grammar
            .terminals
            .ids()
            .find(|&it| grammar.terminals[it].name == name)
    };
    let input: Vec<TerminalId> = input.iter().map(|&name| find(name).unwrap()).collect();
    let automaton = automaton::build(grammar, Algorithm::Ielr).unwrap();
    let entry = grammar
        .entries
        .iter()
        .position(|it| grammar.rules[it.rule].name == "S");
    let tree =
        interpret::parse(grammar, &automaton, entry.unwrap(), &input).map_err(|it| it.position)?;
    let reductions = tree.nodes.iter().filter_map(|node| match node {
        Node::Rule { production, .. } => Some(notation::production(grammar, *production)),
        Node::Token { .. } => None,
    });
    Ok(reductions.map(|it| it.replace("$@", "midrule_")).collect())
}

#[test]
fn an_import_parses_as_its_yacc_file_does() {
    let mut compared = 0;
    for (seed, (text, _)) in random_grammars(0..200).enumerate() {
        let (head, rules) = text.split_at(text.find("S:").unwrap());
        let option = if seed % 4 == 1 {
            "%no-default-prec"
        } else {
            ""
        };
        let rules = rules.replacen("| a ", "| {} a ", seed % 3);
        let text = format!("%token a b c d e {option}\n{head}%%\n{rules}");
        let (original, printed, warnings) = imported(&text);
        let copy = read_back(&printed);
        let mut diagnostics = Diagnostics::default();
        conflict::report(
            &original,
            &automaton::build(&original, Algorithm::Ielr).unwrap(),
            &mut diagnostics,
        );
        if warnings > 0 || diagnostics.has_errors() {
            continue;
        }
        for input in random_inputs(&original, 0, 6) {
            let names: Vec<_> = input
                .iter()
                .map(|&it| &*original.terminals[it].name)
                .collect();
            if names
                .iter()
                .all(|name| copy.terminals.iter().any(|it| it.name == *name))
            {
                assert_eq!(
                    moves(&original, &names),
                    moves(&copy, &names),
                    "{text}{printed}{names:?}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn warns_where_no_order_of_rules_keeps_the_winners() {
    let pieces = "%% s: a | b; a: 'x'; b: 'x' | 'y'; a: 'y';";
    assert_eq!(imported(pieces).2, 1);
    let (_, printed, warnings) = imported("%% s: a | b; a: 'z'; b: 'y'; a: 'y';");
    assert!(
        warnings == 0 && printed.find("\nb:") < printed.find("\na:"),
        "{printed}"
    );
}

#[test]
fn a_rewrite_keeps_the_lexer_and_names_generated_rules() {
    let text = r##"use x::Y; #[case_insensitive] grammar;
match { r"\d+" => `a number`, r"#.*" => { }, _ }
pub List: Y = <Pair<r#""\w*""#>+> => Y::new(<>);
Pair<T> = T "=" `a number`;"##;
    let (source, mut diagnostics) = (Source::new("g.lr", text), Diagnostics::default());
    let (file, features) = (
        syntax::parse(&source, &mut diagnostics),
        Features::default(),
    );
    let grammar = lower::lower(&file, &features, &mut diagnostics)
        .unwrap()
        .grammar;
    let steps = Steps {
        left_recursion: Some(Default::default()),
        left_factor: true,
    };
    let grammar = rewrite(&grammar, steps, None).unwrap();
    let (printed, _) = print_rewritten(
        &grammar,
        TokenDeclarations::Lr(&source, &file),
        "",
        &features,
    );
    assert_eq!(printed, include_str!("rewritten.lr"));
    read_back(&printed);
}
