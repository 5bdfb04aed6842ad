//! `lrbuild parse`

use std::path::Path;

use super::arguments::{Format, Method, Parse};
use super::console::{Console, Failure, Outcome};
use super::load::{self, Loaded};
use super::rejection::Mistakes;
use super::tree;
use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Source};
use crate::grammar::Grammar;
use crate::interpret::{Parser, Tree};
use crate::lexer::Lexer;
use crate::workbench::input::{Input, Tokenizer, Vocabulary};
use crate::workbench::ll1;
use crate::workbench::watch::{self, Window};
use crate::{files, hints, live};

pub(super) fn parse(call: &Parse, console: &mut Console<'_>) -> Outcome {
    let source = load::source(&call.file.path, console)?;
    let mut loaded = console.stage(&source, |it| call.file.load(&source, it))?;
    let entry = load::entry(&mut loaded.grammar, call.start.as_deref(), console)?;
    let lexer = lexer(call, &mut loaded, console)?;
    let automaton = automaton(call, &source, &mut loaded, console)?;
    let (name, text) = read_input(call, console)?;
    let grammar = &loaded.grammar;
    // Examples are written for the grammar's own algorithm, and may fail under another.
    let situations =
        &hints::situations(grammar, &automaton, lexer.as_ref(), &mut Default::default());
    let compiled = lexer.as_ref().map(|lexer| live::Parser {
        grammar,
        automaton: &automaton,
        entry,
        lexer,
        situations,
    });
    if let Some((parser, spec)) = compiled.as_ref().zip(loaded.tree.as_mut())
        && !call.shows_the_method()
    {
        let tree = tree::build(parser, spec, &text, console)?;
        return tree::print(&tree, &name, call.format(), console);
    }
    let parser = Parser::new(grammar, &automaton, entry);
    let input = match &lexer {
        Some(lexer) => {
            let needs_parser = lexer.patterns.iter().any(|pattern| pattern.contextual);
            Tokenizer::new(grammar, lexer).read(&text, needs_parser.then(|| parser.follower()))
        }
        None => Vocabulary::new(grammar, loaded.synonyms).read(&text),
    };

    let (window, terminals) = (call.window(), &input.terminals);
    let table = (call.algorithm == Some(Method::Ll1)).then(|| ll1::Table::new(grammar));
    let result = match &table {
        Some(table) => ll1::Parser::new(table, entry, terminals).finish(),
        None => parser.parse(terminals).map_err(|it| vec![it]),
    };
    // Tokens that stop at a fault are worth tracing only if the parser gives up before it.
    let fails_first = result
        .as_ref()
        .is_err_and(|all| all[0].position < terminals.len());
    let traced = match &table {
        _ if !call.trace || input.fault.is_some() && !fails_first => Ok(()),
        Some(table) => {
            watch::write_ll1_trace(console.stdout, grammar, table, entry, terminals, window)
        }
        None => watch::write_lr_trace(console.stdout, &parser, terminals, window),
    };
    match result {
        Ok(tree) if input.fault.is_none() => {
            traced?;
            print(call, grammar, &tree, &input, console)
        }
        result => {
            let rejections = result.err().unwrap_or_default();
            let mut mistakes = Mistakes::new(grammar, &name, &input, &rejections, window);
            // The predictive parser has a recovery of its own to show.
            if let Some(parser) = compiled.filter(|_| table.is_none()) {
                mistakes.take_from(&parser.mistakes(&text), grammar, &input);
            }
            if call.format() == Format::Json {
                // The status tells of the first failure, not of this one.
                _ = writeln!(console.stdout, "{}", mistakes.json());
            }
            mistakes.report(console)
        }
    }
}

impl Parse {
    fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    /// Whether the call is about the parser's steps, which a grammar's own tree leaves out.
    fn shows_the_method(&self) -> bool {
        self.trace || self.derivation.is_some() || self.algorithm == Some(Method::Ll1)
    }

    fn window(&self) -> Window {
        if self.full {
            Window::WHOLE
        } else {
            Window::USUAL
        }
    }
}

/// None if the input is names of tokens.
fn lexer(call: &Parse, loaded: &mut Loaded, console: &mut Console<'_>) -> Outcome<Option<Lexer>> {
    if call.tokens || loaded.grammar.is_yacc {
        return Ok(None);
    }
    let obstacle = match loaded.lexer.take() {
        None => "an external lexer".to_owned(),
        Some(lexer) => match lexer
            .patterns
            .iter()
            .find_map(|pattern| pattern.hook.as_ref())
        {
            Some(hook) => format!("the hook `#[scan({})]`", hook.text),
            None => match lexer.reclassifications.first() {
                Some(it) => format!("the function `{}` of `#[reclassify]`", it.test.text),
                None => return Ok(Some(lexer)),
            },
        },
    };
    Err(console.bad_call(&format!(
        "`parse` compiles no Rust, so it cannot run {obstacle}; with `--tokens` it reads names of tokens"
    )))
}

/// The predictive parser needs one too, for contextual tokens. An LL(1) grammar is LR(1).
fn automaton(
    call: &Parse,
    source: &Source,
    loaded: &mut Loaded,
    console: &mut Console<'_>,
) -> Outcome<Automaton> {
    let grammar = &mut loaded.grammar;
    let algorithm = match call.algorithm {
        None => None,
        Some(Method::Lr(algorithm)) => Some(algorithm),
        Some(Method::Ll1) => {
            return match ll1::Table::new(grammar).clash() {
                Some(clash) => Err(console.wrong(source, &not_ll1(grammar, &clash))),
                None => console.stage(source, |it| {
                    load::build(grammar, Some(Default::default()), it)
                }),
            };
        }
    };
    console.stage(source, |diagnostics| {
        let automaton = load::build(grammar, algorithm, diagnostics)?;
        load::honour_expect(grammar, &automaton);
        load::judge_briefly(grammar, &automaton, diagnostics);
        Some(automaton)
    })
}

fn not_ll1(grammar: &Grammar, clash: &ll1::Clash) -> Diagnostic {
    let [one, other] = clash.productions.map(|it| grammar.productions[it].span);
    let terminal = &grammar.terminals[clash.terminal].name;
    Diagnostic::error(format!(
        "the grammar is not LL(1): {}",
        clash.describe(grammar)
    ))
    .label(one, format!("{terminal} predicts this"))
    .label(other, "and this")
    .help("`lrbuild rewrite --left-recursion --left-factor` may give one that is")
}

/// Its name for messages, and its text.
fn read_input(call: &Parse, console: &mut Console<'_>) -> Outcome<(String, String)> {
    let path = call.input.as_deref().filter(|&path| path != Path::new("-"));
    let name = path.map_or("<stdin>".to_owned(), |path| path.display().to_string());
    let mut piped = Vec::new();
    let bytes = match path {
        Some(path) => std::fs::read(path),
        None => console.stdin.read_to_end(&mut piped).map(|_| piped),
    };
    let bytes =
        bytes.map_err(|cause| console.bad_call(&format!("cannot read `{name}`: {cause}")))?;
    let text = files::decode(&name, &bytes).map_err(|error| console.fail(&error))?;
    Ok((name, text))
}

fn print(
    call: &Parse,
    grammar: &Grammar,
    tree: &Tree,
    input: &Input<'_>,
    console: &mut Console<'_>,
) -> Outcome {
    let out = &mut *console.stdout;
    if call.trace {
        writeln!(out)?;
    }
    let written = match (call.derivation, call.format()) {
        (Some(side), _) => watch::write_derivation(out, grammar, tree, side, call.window()),
        (None, Format::Text) => watch::write_tree(out, grammar, tree, input),
        (None, Format::Json) => watch::write_tree_as_json(out, grammar, tree, input),
        (None, Format::Dot) => watch::write_tree_as_dot(out, grammar, tree, input),
    };
    written.map_err(Failure::from)
}
