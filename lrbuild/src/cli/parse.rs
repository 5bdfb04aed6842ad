//! `lrbuild parse`: runs a grammar on an input without compiling Rust. This file has the LR methods,
//! and [`super::textbook`] the others.

use std::io;
use std::path::Path;

use super::arguments::{Format, Method, Parse};
use super::console::{Console, Failure, Outcome};
use super::load::{self, Loaded};
use super::rejection::Mistakes;
use super::{textbook, tree};
use crate::diagnostic::Source;
use crate::grammar::Grammar;
use crate::interpret::{Parser, Recogniser, Tree};
use crate::lexer::Lexer;
use crate::workbench::input::{Input, TokenNames, Tokenizer};
use crate::workbench::watch::{self, Window};
use crate::{Algorithm, files, hints, live};

/// A grammar that is ready to parse with.
pub(super) struct Job<'a> {
    pub call: &'a Parse,
    pub source: Source,
    pub loaded: Loaded,
    pub entry: usize,
    /// None if the input is names of tokens.
    pub lexer: Option<Lexer>,
}

pub(super) fn parse(call: &Parse, console: &mut Console<'_>) -> Outcome {
    let source = load::source(&call.file.path, console)?;
    let mut loaded = console.stage(&source, |it| call.file.load(&source, it))?;
    let entry = load::entry(&mut loaded.grammar, call.start.as_deref(), console)?;
    let lexer = lexer(call, &mut loaded, console)?;
    let job = Job {
        call,
        source,
        loaded,
        entry,
        lexer,
    };
    match call.algorithm {
        Some(Method::Textbook(method)) => textbook::parse(&job, method, console),
        Some(Method::Lr(algorithm)) => parse_lr(job, Some(algorithm), console),
        None => parse_lr(job, None, console),
    }
}

fn parse_lr(mut job: Job<'_>, algorithm: Option<Algorithm>, console: &mut Console<'_>) -> Outcome {
    let (call, entry, grammar) = (job.call, job.entry, &mut job.loaded.grammar);
    let automaton = &console.stage(&job.source, |diagnostics| {
        let automaton = load::build(grammar, algorithm, diagnostics)?;
        load::honour_expect(grammar, &automaton);
        load::summarise_conflicts(grammar, &automaton, diagnostics);
        Some(automaton)
    })?;
    let (name, text) = read_input(call, console)?;
    let (grammar, lexer) = (&job.loaded.grammar, job.lexer.as_ref());
    // Examples are written for the grammar's own algorithm, and may fail under another.
    let situations = &hints::situations(grammar, automaton, lexer, &mut Default::default());
    let compiled = lexer.map(|lexer| live::Parser {
        grammar,
        automaton,
        entry,
        lexer,
        situations,
    });
    // A grammar's own tree leaves out the parser's steps.
    if let Some((parser, spec)) = compiled.as_ref().zip(job.loaded.tree.as_mut())
        && !call.trace
        && call.derivation.is_none()
    {
        let tree = tree::build(parser, spec, &text, console)?;
        return tree::print(&tree, &name, call.format(), console);
    }
    let parser = Parser::new(grammar, automaton, entry);
    let input = job.tokens(
        &text,
        job.has_contextual_tokens().then(|| parser.recogniser()),
    );
    let result = parser.parse(&input.terminals);
    let traced = match job.should_trace(&input, result.as_ref().err().map(|it| it.position)) {
        true => watch::write_lr_trace(console.stdout, &parser, &input.terminals, call.window()),
        false => Ok(()),
    };
    match result {
        Ok(tree) if input.fault.is_none() => job.accept(traced, &tree, &input, console),
        result => {
            let rejections = Vec::from_iter(result.err());
            let mut mistakes = Mistakes::new(grammar, &name, &input, &rejections, call.window());
            if let Some(parser) = compiled {
                mistakes.use_runtime_messages(&parser.mistakes(&text), grammar, &input);
            }
            job.reject(mistakes, console)
        }
    }
}

impl Job<'_> {
    pub fn has_contextual_tokens(&self) -> bool {
        let mut patterns = self.lexer.iter().flat_map(|it| it.patterns.iter());
        patterns.any(|pattern| pattern.contextual)
    }

    /// `recogniser` says where contextual tokens match.
    pub fn tokens<'t>(&self, text: &'t str, recogniser: Option<Recogniser<'_>>) -> Input<'t> {
        let Loaded {
            grammar, synonyms, ..
        } = &self.loaded;
        match &self.lexer {
            Some(lexer) => Tokenizer::new(grammar, lexer).read(text, recogniser),
            None => TokenNames::new(grammar, synonyms.clone()).read(text),
        }
    }

    /// Tokens that stop at a lexical error are traced only if the parser fails before that place.
    pub fn should_trace(&self, input: &Input<'_>, fails_at: Option<usize>) -> bool {
        let fails_first = fails_at.is_some_and(|it| it < input.terminals.len());
        self.call.trace && (input.fault.is_none() || fails_first)
    }

    /// Prints the tree or the derivation. `traced` is the result of writing the trace.
    pub fn accept(
        &self,
        traced: io::Result<()>,
        tree: &Tree,
        input: &Input<'_>,
        console: &mut Console<'_>,
    ) -> Outcome {
        traced?;
        print(self.call, &self.loaded.grammar, tree, input, console)
    }

    pub fn reject(&self, mistakes: Mistakes, console: &mut Console<'_>) -> Outcome {
        if self.call.format() == Format::Json {
            // The exit status is that of the rejection, even if this write fails too.
            _ = writeln!(console.stdout, "{}", mistakes.json());
        }
        mistakes.report(console)
    }
}

impl Parse {
    fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    pub(super) fn window(&self) -> Window {
        if self.full {
            Window::WHOLE
        } else {
            Window::DEFAULT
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

/// The input's name for messages, and its text.
pub(super) fn read_input(call: &Parse, console: &mut Console<'_>) -> Outcome<(String, String)> {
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
