//! One language with its inputs, and what the interpreter makes of them.

use std::ops::Range;

use lrbuild_runtime::internal::{Cursor, Fault, Found, Scanner};
use pretty_assertions::assert_eq;

use super::harness::{self, Part, UNLUCKY};
use super::language::{Language, texts};
use crate::automaton::{self, Automaton};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::{Node, Parser, Tree};
use crate::lexer::Lexer;
use crate::options::Options;
use crate::random::Random;
use crate::testing::random_inputs;
use crate::{Algorithm, live};

const INPUTS: usize = 80;
const JUNK: [&str; 18] = [
    "(", ")", " ", "\n   ", "?", "é", "|", "|?|", "{", "}", "`", "'", "${", "/*", "*/", "#", "\n",
    "\u{feff}",
];

pub(super) struct Case {
    pub source: String,
    pub code: String,
    pub inputs: Vec<String>,
    language: Language,
    grammar: Grammar,
    automaton: Automaton,
    lexer: Lexer,
}

/// The tokens that the interpreter read, and its tree or its error as the harness prints it.
type Reading = (Vec<(TerminalId, Range<usize>)>, Result<Tree, String>);

impl Case {
    /// None if lrbuild refuses the grammar, as it does equal alternatives and endless reductions.
    pub fn new(skeleton: &Grammar, seed: u64) -> Option<Self> {
        let random = &mut Random(seed);
        let language = Language::draw(skeleton, random);
        let algorithm = random.pick(&Algorithm::ALL);
        let options = Options {
            algorithm: Some(algorithm),
            ..Options::default()
        };
        let (text, diagnostics) = (language.text(), &mut Diagnostics::default());
        let read = crate::pipeline::read(&Source::new("mixed.lr", &text), &options, diagnostics)?;
        let grammar = read.has_valid_rules.then_some(read.program.grammar)?;
        let automaton = automaton::build(&grammar, algorithm).ok()?;
        let counts = automaton.counts();
        let header = format!(
            "#[conflicts(shift_reduce = {}, reduce_reduce = {})] grammar;",
            counts.shift_reduce, counts.reduce_reduce,
        );
        let source = text.replace("grammar;", &header);
        Some(Self {
            code: crate::pipeline::generate(
                &Source::new("mixed.lr", &source),
                &options,
                diagnostics,
            )?,
            inputs: inputs(&grammar, &language, random),
            lexer: read.lexer?,
            source,
            language,
            grammar,
            automaton,
        })
    }

    pub fn start(&self) -> &str {
        &self.language.rules[0].0
    }

    fn recovers(&self) -> bool {
        self.grammar.error.is_some()
    }

    /// Holds the harness's lines against the interpreter, and says whether the input is right.
    pub fn check(&self, input: &str, [parsed, mistake, tokens]: [&str; 3]) -> bool {
        let context = format!("{}\non {input:?}", self.source);
        let (read, result) = self.interpret(input);
        let name = |terminal| &self.grammar.terminals[terminal].name;
        let named = Vec::from_iter(read.iter().map(|(it, span)| (name(*it), span)));
        let named = format!("{named:?}");
        match &result {
            Ok(tree) => {
                assert_eq!(parsed, self.value(tree, input, &read), "{context}");
                assert_eq!((mistake, tokens), ("", &*named), "{context}");
            }
            Err(error) => {
                assert_eq!(mistake, error, "{context}");
                assert!(tokens.starts_with(named.trim_end_matches(']')), "{context}");
                let is_recovered = !parsed.starts_with('(') || harness::shape(parsed).contains('!');
                let has_failed = parsed == "action" && input.contains(UNLUCKY);
                assert!(
                    parsed == error || has_failed || (self.recovers() && is_recovered),
                    "{parsed} is not {error} in {context}"
                );
            }
        }
        result.is_ok()
    }

    fn interpret(&self, input: &str) -> Reading {
        let parser = Parser::new(&self.grammar, &self.automaton, 0);
        let (mut recogniser, mut tokens) = (parser.recogniser(), Vec::new());
        let error = self.lexer.with_table(|table| {
            let scanner = Scanner::new(table, |_, it| harness::until_bar(it), input);
            let mut scanner = scanner.with_layout(live::line_rules(&self.grammar, &self.lexer));
            let mut cursor = Cursor::default();
            loop {
                let piece =
                    scanner.next(cursor, &mut |it| recogniser.accepts(TerminalId(it)), |_| {
                        true
                    });
                let start = piece.start.position;
                match piece.found {
                    Found::Token(terminal) if !recogniser.feed(TerminalId(terminal)) => {
                        let terminals = self.grammar.terminals.ids().skip(1);
                        let expected = terminals
                            .filter(|&it| Some(it) != self.grammar.error && recogniser.accepts(it));
                        let names = expected.map(|it| &self.grammar.terminals[it].name);
                        break Some(format!("{start} {:?}", Vec::from_iter(names)));
                    }
                    Found::Token(terminal) => tokens.push((TerminalId(terminal), piece.span())),
                    Found::Fault(Fault::Hook(words)) => break Some(words.to_owned()),
                    Found::Fault(_) => break Some(format!("{start} invalid")),
                    Found::End | Found::Skipped(_) => {
                        let is_wrong = piece.end.modes.is_open || !recogniser.feed(TerminalId::END);
                        break is_wrong.then(|| "end".to_owned());
                    }
                }
                cursor = piece.end;
            }
        });
        let terminals = Vec::from_iter(tokens.iter().map(|it| it.0));
        (
            tokens,
            error.map_or_else(|| Ok(parser.parse(&terminals).unwrap()), Err),
        )
    }

    /// Runs the actions.
    fn value(&self, tree: &Tree, input: &str, tokens: &[(TerminalId, Range<usize>)]) -> String {
        let mut values = Vec::<String>::new();
        for node in tree.nodes.iter() {
            let production = match *node {
                Node::Rule { production, .. } => production,
                Node::Token { position, .. } => {
                    values.push((&input[tokens[position].1.clone()]).shown());
                    continue;
                }
            };
            let rule = &self.grammar.rules[self.grammar.productions[production].rule];
            let number = rule.productions.iter().position(|&it| it == production);
            let written = self.language.rules.iter().find(|it| it.0 == rule.name);
            let (number, (_, alternatives)) = number.zip(written).unwrap();
            let parts = values.split_off(values.len() - alternatives[number].symbols.len());
            let value = format!("({}{number}{})", rule.name, parts.concat());
            if alternatives[number].is_fallible && harness::checked(value.clone()).is_err() {
                return "action".to_owned();
            }
            values.push(value);
        }
        values.concat()
    }
}

/// Sentences, of which half have a wrong token, and some are cut short or have junk in them.
fn inputs(grammar: &Grammar, language: &Language, random: &mut Random) -> Vec<String> {
    let sentences = random_inputs(grammar, 0, INPUTS).into_iter();
    let inputs = sentences.map(|sentence| {
        let mut parts = vec![random.pick(&language.gaps)];
        let (mut depth, mut is_line_start) = (0_usize, false);
        parts.retain(|_| !language.head.contains("layout"));
        for terminal in sentence {
            let name = &*grammar.terminals[terminal].name;
            match name {
                "NEWLINE" => parts.push(random.pick(&["\n", "\n", "\n \n"])),
                "INDENT" => depth += 1,
                "DEDENT" => depth = depth.saturating_sub(1),
                _ => parts.extend(vec!["  "; depth * usize::from(is_line_start)]),
            }
            is_line_start = matches!(name, "NEWLINE" | "INDENT" | "DEDENT");
            if is_line_start {
                continue;
            }
            parts.push(random.pick(texts(name)));
            if !matches!(name, "OPEN" | "TEXT" | r#""}""#) {
                parts.push(random.pick(&language.gaps));
            }
        }
        while random.below(4) == 0 {
            parts.insert(random.below(parts.len() + 1), random.pick(&JUNK));
        }
        if random.below(10) == 0 {
            parts.truncate(random.below(parts.len() + 1));
        }
        parts.concat()
    });
    inputs.collect()
}
