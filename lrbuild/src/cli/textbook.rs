//! `lrbuild parse` by the methods other than LR. Each first refuses a grammar outside its class.

use std::io::{self, Write};

use super::arguments::Textbook;
use super::console::{Console, Outcome};
use super::load;
use super::parse::{Job, read_input};
use super::rejection::Mistakes;
use crate::Algorithm;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId};
use crate::interpret::{self, Rejection, Tree};
use crate::workbench::analyze::recursion::Recursion;
use crate::workbench::input::Input;
use crate::workbench::precedence::{self, MAX_SYMBOLS, Refusal, Relations};
use crate::workbench::watch::{self, Window};
use crate::workbench::{descent, ll1, notation};

/// How much of its trace is shown when recursive descent gives up.
const MAX_ROWS_AFTER_GIVING_UP: usize = 1_000;

/// A cycle can run through hundreds of rules.
const MAX_LABELS: usize = 6;

/// A method, with its tables.
enum Tables<'a> {
    Ll1(ll1::Table<'a>),
    Descent,
    Precedence(Relations<'a>),
}

enum Failure {
    /// The method knows the longest viable prefix.
    Rejections(Vec<Rejection>),
    Precedence(precedence::Failure),
    GaveUp {
        steps: usize,
        furthest: usize,
    },
}

pub(super) fn parse(job: &Job<'_>, method: Textbook, console: &mut Console<'_>) -> Outcome {
    let (grammar, window) = (&job.loaded.grammar, job.call.window());
    let tables = tables(grammar, job.entry, method);
    let tables = tables.map_err(|refusal| console.wrong(&job.source, &refusal))?;
    // An LL(1) grammar leaves precedence nothing to decide.
    if let Some(level) = grammar
        .levels
        .iter()
        .next()
        .filter(|_| method != Textbook::Ll1)
    {
        let message = "this method goes by the rules alone, and ignores the declared precedence";
        console.show(&job.source, &Diagnostic::warning(message).at(level.span));
    }
    let (name, text) = read_input(job.call, console)?;
    let input = tokens(job, &text, console)?;
    let result = run(&tables, job, &input);
    let fails_at = result.as_ref().err().map(|failure| match failure {
        Failure::Rejections(all) => all[0].position,
        Failure::Precedence(failure) => failure.position,
        Failure::GaveUp { furthest, .. } => *furthest,
    });
    let gave_up = matches!(result, Err(Failure::GaveUp { .. }));
    let traced = match job.should_trace(&input, fails_at) {
        true => trace(console.stdout, &tables, job, &input, gave_up),
        false => Ok(()),
    };
    // A parser that reaches a lexical error takes it for the end of input, and its verdict is void.
    let is_void = input.fault.is_some() && fails_at.is_none_or(|it| it == input.terminals.len());
    let mistakes = match result {
        _ if is_void => Mistakes::new(grammar, &name, &input, &[], window),
        Ok(tree) => return job.accept(traced, &tree, &input, console),
        Err(Failure::Rejections(all)) => Mistakes::new(grammar, &name, &input, &all, window),
        Err(Failure::Precedence(failure)) => {
            let error = Diagnostic::error(watch::describe_fault(grammar, &failure.fault, window));
            Mistakes::one(error, &name, &input, failure.tokens)
        }
        Err(Failure::GaveUp { steps, furthest }) => {
            let error = Diagnostic::error(format!("recursive descent gave up after {steps} steps"))
                .note("backtracking parses the same tokens again and again; it got as far as here")
                .help("`lrbuild rewrite --left-factor` may give a grammar that backtracks less");
            Mistakes::one(error, &name, &input, furthest..furthest + 1)
        }
    };
    job.reject(mistakes, console)
}

fn tables(grammar: &Grammar, entry: usize, method: Textbook) -> Result<Tables<'_>, Diagnostic> {
    match method {
        Textbook::Ll1 => {
            let table = ll1::Table::new(grammar);
            table
                .clash()
                .map_or(Ok(Tables::Ll1(table)), |it| Err(not_ll1(grammar, &it)))
        }
        Textbook::Descent => descent::left_recursion(grammar, entry)
            .map_or(Ok(Tables::Descent), |it| Err(left_recursive(grammar, &it))),
        Textbook::Precedence(method) => match Relations::for_parsing(grammar, method) {
            Ok(relations) => Ok(Tables::Precedence(relations)),
            Err(Refusal::Outside(reason, productions)) => {
                let message = format!(
                    "the grammar is outside the class of {}: {reason}",
                    method.title()
                );
                let error = at_productions(Diagnostic::error(message), grammar, &productions);
                Err(error.help("`lrbuild analyze --relations` prints the relations"))
            }
            Err(Refusal::TooLarge) => Err(Diagnostic::error(format!(
                "precedence relations are not computed for more than {MAX_SYMBOLS} symbols"
            ))),
        },
    }
}

/// A contextual token matches only where a sentence can have it. These methods cannot all tell that,
/// so an LR parser follows along. It forks at every conflict, as the grammar need not be LR(1).
fn tokens<'t>(job: &Job<'_>, text: &'t str, console: &mut Console<'_>) -> Outcome<Input<'t>> {
    if !job.has_contextual_tokens() {
        return Ok(job.tokens(text, None));
    }
    let mut forking = job.loaded.grammar.clone();
    forking.terminals.iter_mut().for_each(|it| it.level = None);
    forking
        .productions
        .iter_mut()
        .for_each(|it| (it.level, it.fork) = (None, Some(0)));
    let automaton = console.stage(&job.source, |it| {
        load::build(&forking, Some(Algorithm::Ielr), it)
    })?;
    let parser = interpret::Parser::new(&forking, &automaton, job.entry);
    Ok(job.tokens(text, Some(parser.recogniser())))
}

fn run(tables: &Tables<'_>, job: &Job<'_>, input: &Input<'_>) -> Result<Tree, Failure> {
    let (entry, input) = (job.entry, &input.terminals);
    match tables {
        Tables::Ll1(table) => ll1::Parser::new(table, entry, input)
            .finish()
            .map_err(Failure::Rejections),
        Tables::Descent => {
            let parser = descent::Parser::new(&job.loaded.grammar, entry, input);
            parser.finish().map_err(|failure| match failure {
                descent::Failure::Rejected(it) => Failure::Rejections(vec![it]),
                descent::Failure::GaveUp { steps, furthest } => Failure::GaveUp { steps, furthest },
            })
        }
        Tables::Precedence(relations) => precedence::Parser::new(relations, entry, input)
            .finish()
            .map_err(Failure::Precedence),
    }
}

fn trace(
    out: &mut dyn Write,
    tables: &Tables<'_>,
    job: &Job<'_>,
    input: &Input<'_>,
    gave_up: bool,
) -> io::Result<()> {
    let (entry, input, window) = (job.entry, &input.terminals, job.call.window());
    match tables {
        Tables::Ll1(table) => {
            watch::write_ll1_trace(out, ll1::Parser::new(table, entry, input), input, window)
        }
        Tables::Descent => {
            let parser = descent::Parser::new(&job.loaded.grammar, entry, input);
            let max_rows = if gave_up {
                MAX_ROWS_AFTER_GIVING_UP
            } else {
                usize::MAX
            };
            watch::write_descent_trace(out, parser, input, window, max_rows)
        }
        Tables::Precedence(relations) => {
            let parser = precedence::Parser::new(relations, entry, input);
            watch::write_precedence_trace(out, parser, input, window)
        }
    }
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

fn left_recursive(grammar: &Grammar, recursion: &Recursion) -> Diagnostic {
    let rule = &grammar.rules[recursion.rule];
    let steps = Window::DEFAULT.front(&recursion.cycle, |&it| notation::production(grammar, it));
    let message = format!(
        "recursive descent cannot parse the left-recursive rule `{}`",
        rule.name
    );
    let error = match steps.is_empty() {
        true => Diagnostic::error(message).at(rule.span),
        false => Diagnostic::error(format!("{message}: cycle {}", steps.join(", "))),
    };
    at_productions(error, grammar, &recursion.cycle)
        .help("`lrbuild rewrite --left-recursion` gives a grammar without it")
}

fn at_productions(
    error: Diagnostic,
    grammar: &Grammar,
    productions: &[ProductionId],
) -> Diagnostic {
    productions
        .iter()
        .take(MAX_LABELS)
        .fold(error, |error, &it| {
            error.label(
                grammar.productions[it].span,
                notation::production(grammar, it),
            )
        })
}
