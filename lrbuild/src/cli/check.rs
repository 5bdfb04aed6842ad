//! `lrbuild check`

use serde_json::{Value, json};

use super::arguments::Check;
use super::console::{Console, Failure, Outcome};
use super::load;
use crate::automaton::Automaton;
use crate::conflict;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Source, Span, Style};
use crate::grammar::Grammar;
use crate::{Error, files};

pub(super) fn check(call: &Check, console: &mut Console<'_>) -> Outcome {
    let source =
        files::read_source(&call.file.path).map_err(|error| unreadable(call, &error, console))?;
    let mut diagnostics = Diagnostics::default();
    let built = call
        .file
        .load(&source, &mut diagnostics)
        .and_then(|mut loaded| {
            let automaton = load::build(&loaded.grammar, call.tables.algorithm, &mut diagnostics)?;
            load::honour_expect(&mut loaded.grammar, &automaton);
            conflict::report(&loaded.grammar, &automaton, &mut diagnostics);
            crate::check_with_states(
                &loaded.grammar,
                &automaton,
                loaded.lexer.as_ref(),
                &mut diagnostics,
            );
            Some((loaded.grammar, automaton))
        });
    let verdict = console.report(&source, &diagnostics);
    let written = match &built {
        _ if call.json => writeln!(
            console.stdout,
            "{:#}",
            summary(&source, built.as_ref(), &diagnostics)
        ),
        Some((_, automaton)) if verdict.is_ok() => {
            let (states, algorithm) = (automaton.states.len(), automaton.algorithm.keyword());
            let conflicts = load::describe(automaton.counts());
            writeln!(
                console.stdout,
                "{}: {states} states ({algorithm}), {conflicts}",
                source.name
            )
        }
        _ => Ok(()),
    };
    verdict.and(written.map_err(Failure::from))
}

fn unreadable(call: &Check, error: &Error, console: &mut Console<'_>) -> Failure {
    console.fail(error);
    for (source, diagnostics) in error.reports().filter(|_| call.json) {
        // The status tells of the first failure, not of this one.
        _ = writeln!(console.stdout, "{:#}", summary(source, None, diagnostics));
    }
    load::unreadable(&call.file.path)
}

/// The counts are null if the grammar was too wrong for an automaton.
fn summary(
    source: &Source,
    built: Option<&(Grammar, Automaton)>,
    diagnostics: &Diagnostics,
) -> Value {
    let (grammar, automaton) = built
        .map(|(grammar, automaton)| (grammar, automaton))
        .unzip();
    json!({
        "ok": !diagnostics.has_errors(),
        "algorithm": automaton.map(|it| it.algorithm.keyword()),
        "productions": grammar.map(|it| it.productions.len() - it.entries.len()),
        "states": automaton.map(|it| it.states.len()),
        "shift_reduce": automaton.map(|it| it.counts().shift_reduce),
        "reduce_reduce": automaton.map(|it| it.counts().reduce_reduce),
        "diagnostics": diagnostics.shown().map(|it| as_json(source, it)).collect::<Value>(),
        "diagnostics_left_out": diagnostics.iter().count() - diagnostics.shown().count(),
    })
}

fn as_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let position = |span: Span| source.position(span.start);
    let labels = diagnostic.labels.iter().map(|label| {
        let (start, end) = (position(label.span), source.position(label.span.end));
        json!({
            "text": label.text,
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
        })
    });
    json!({
        "severity": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        },
        "message": diagnostic.message,
        "file": source.name,
        "line": diagnostic.span().map(|it| position(it).line),
        "column": diagnostic.span().map(|it| position(it).column),
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "rendered": diagnostic.render(source, Style::Plain),
    })
}
