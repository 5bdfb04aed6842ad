//! Compiled parsers of random grammars in which every rule forks, compared with an Earley
//! recogniser.

use std::fmt::Write;

use pretty_assertions::assert_eq;

use super::compile_and_run;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Origin, Symbol, TerminalId};
use crate::options::Options;
use crate::testing::{Earley, random_grammars, random_inputs};
use crate::{Algorithm, automaton};

/// A value is the text that its symbol matched. Every other grammar has no action in a rule that
/// only passes a value on, so that its table skips those reductions.
fn dress(grammar: &Grammar, has_silent_rules: bool) -> String {
    let mut text = "grammar;\npub ".to_owned();
    for rule in grammar
        .rules
        .iter()
        .filter(|it| it.origin == Origin::Written)
    {
        writeln!(text, "{}: String = {{", rule.name).unwrap();
        for &production in &rule.productions {
            let symbols = &grammar.productions[production].symbols;
            let word = |&symbol: &Symbol| match symbol {
                Symbol::Terminal(_) => format!("{:?} ", grammar.name(symbol)),
                Symbol::Rule(_) => format!("{} ", grammar.name(symbol)),
            };
            let action = match symbols[..] {
                [Symbol::Rule(_)] if has_silent_rules => String::new(),
                _ => format!("=> format!({:?}, <>)", "{}".repeat(symbols.len())),
            };
            writeln!(
                text,
                "#[fork] {}{action},",
                String::from_iter(symbols.iter().map(word))
            )
            .unwrap();
        }
        text += "};\n";
    }
    text
}

/// The text, or the place of the error and what is expected there.
fn expected(grammar: &Grammar, input: &[TerminalId], text: &str) -> String {
    let mut earley = Earley::new(grammar, 0);
    for (position, &terminal) in input.iter().chain(&[TerminalId::END]).enumerate() {
        let before = earley.clone();
        if !earley.feed(terminal) {
            let terminals = grammar
                .terminals
                .ids()
                .skip(1)
                .filter(|&it| before.clone().feed(it));
            let mut names =
                Vec::from_iter(terminals.map(|it| format!("{:?}", grammar.terminals[it].name)));
            names.sort();
            return format!("{position} {names:?}");
        }
    }
    format!("{text:?}")
}

#[test]
fn forking_parsers_accept_just_what_earley_does() {
    let (mut program, mut calls, mut wanted) =
        (super::PRELUDE.to_owned(), String::new(), Vec::new());
    let is_not_lr1 = |it: &Grammar| {
        !automaton::build(it, Algorithm::Lr1)
            .unwrap()
            .conflicts
            .is_empty()
    };
    // The even seeds have no precedence.
    let grammars = random_grammars(0..2000).step_by(2).map(|it| it.1);
    let grammars = grammars.filter(|it| it.entries.len() == 1 && is_not_lr1(it));
    for (index, grammar) in grammars.take(80).enumerate() {
        let source = dress(&grammar, index % 2 == 0);
        let options = Options {
            algorithm: Some(Algorithm::ALL[index % 5]),
            ..Options::default()
        };
        let code = crate::pipeline::generate(
            &Source::new("forks.lr", &source),
            &options,
            &mut Diagnostics::default(),
        );
        writeln!(program, "mod parser{index} {{\n{}}}", code.expect(&source)).unwrap();
        let mut texts = Vec::new();
        for input in random_inputs(&grammar, 0, 60) {
            let text = String::from_iter(input.iter().map(|&it| &*grammar.terminals[it].name));
            wanted.push((
                expected(&grammar, &input, &text),
                format!("{source}on {text}"),
            ));
            texts.push(text);
        }
        let call = format!("parser{index}::SParser::new().parse(input)");
        writeln!(
            calls,
            "for input in {texts:?} {{ describe(input, {call}); }}"
        )
        .unwrap();
    }
    let output = compile_and_run(&format!("{program}fn main() {{\n{calls}}}"));
    assert_eq!((output.lines().count(), wanted.len()), (4800, 4800));
    for (line, (expected, context)) in output.lines().zip(wanted) {
        assert_eq!(line, expected, "{context}");
    }
}
