//! `lrbuild check`

use serde_json::{Value, json};

use super::arguments::Check;
use super::console::{Console, Failure, Outcome};
use super::load;
use crate::Error;
use crate::advice::Adviser;
use crate::automaton::Automaton;
use crate::conflict::{self, Explainer};
use crate::diagnostic::{Diagnostic, Diagnostics, Edit, Fix, Severity, Source, Span, Style, apply};
use crate::files::Stored;
use crate::grammar::{ConflictPolicy, Grammar};

pub(super) fn check(call: &Check, console: &mut Console<'_>) -> Outcome {
    let path = &call.file.path;
    let (mut source, bytes) =
        load::read(path, load::is_yacc(path)).map_err(|error| unreadable(call, &error, console))?;
    let mut stored = Stored::new(bytes, &source);
    if call.fix {
        (source, stored) = fix(call, source, stored, console)?;
    }
    let mut diagnostics = Diagnostics::default();
    let built = call
        .file
        .load(&source, &mut diagnostics)
        .and_then(|mut loaded| {
            let automaton = load::build(&loaded.grammar, call.tables.algorithm, &mut diagnostics)?;
            load::honour_expect(&mut loaded.grammar, &automaton);
            let reread = |source: &Source| call.file.sound_grammar(source);
            let adviser = Adviser::new(&source, &loaded.grammar, &automaton, &reread);
            conflict::report_with(
                &loaded.grammar,
                &automaton,
                &|cause, it| adviser.fixes(cause, it),
                &mut diagnostics,
            );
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
            summary(&source, Some(&stored), built.as_ref(), &diagnostics)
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

/// Applies one fix after the other, as each was tried on the text before it, and writes the file once.
fn fix(
    call: &Check,
    mut source: Source,
    mut stored: Stored,
    console: &mut Console<'_>,
) -> Outcome<(Source, Stored)> {
    let (path, mut fixed) = (&call.file.path, None);
    while let Some(fix) = first_harmless_fix(call, &source) {
        console.say(&format!("fixed: {}:\n{}\n", fix.title, fix.diff(&source)));
        let bytes = fixed.insert(stored.edited(&fix.edits)).clone();
        source = Source::new(
            &source.name,
            &apply(&source.text, &fix.edits).unwrap_or_default(),
        );
        stored = Stored::new(bytes, &source);
    }
    if let Some(Err(cause)) = fixed.map(|bytes| Stored::write(path, &bytes)) {
        console.error(&format!("cannot write `{}`: {cause}", path.display()));
        return Err(Failure::Wrong);
    }
    Ok((source, stored))
}

/// Conflicts that the grammar states are left alone, as a fix would make its counts wrong.
fn first_harmless_fix(call: &Check, source: &Source) -> Option<Fix> {
    let grammar = &call.file.sound_grammar(source)?;
    let automaton = &load::build(grammar, call.tables.algorithm, &mut Diagnostics::default())?;
    if automaton.conflicts.is_empty() || matches!(grammar.conflicts, ConflictPolicy::Expect(..)) {
        return None;
    }
    let (reread, explainer) = (
        |source: &Source| call.file.sound_grammar(source),
        Explainer::new(grammar, automaton),
    );
    let causes = conflict::causes(grammar, automaton).into_iter();
    let mut fixes = causes.flat_map(|it| {
        Adviser::new(source, grammar, automaton, &reread).fixes(&it, &explainer.explain(&it))
    });
    fixes.find(|it| it.loses.is_none())
}

fn unreadable(call: &Check, error: &Error, console: &mut Console<'_>) -> Failure {
    console.fail(error);
    for (source, diagnostics) in error.reports().filter(|_| call.json) {
        // The status tells of the first failure, not of this one.
        _ = writeln!(
            console.stdout,
            "{:#}",
            summary(source, None, None, diagnostics)
        );
    }
    load::unreadable(&call.file.path)
}

/// The counts are null if the grammar was too wrong for an automaton.
fn summary(
    source: &Source,
    stored: Option<&Stored>,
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
        "diagnostics": diagnostics.shown().map(|it| as_json(source, stored, it)).collect::<Value>(),
        "diagnostics_left_out": diagnostics.iter().count() - diagnostics.shown().count(),
    })
}

fn as_json(source: &Source, stored: Option<&Stored>, diagnostic: &Diagnostic) -> Value {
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
    let fixes = stored.into_iter().flat_map(|stored| {
        diagnostic.fixes.iter().map(move |fix| {
            let edits = fix.edits.iter().map(|Edit { span, text }| {
                json!({ "start": stored.offset(span.start), "end": stored.offset(span.end), "text": stored.with_line_ends(text) })
            });
            json!({ "title": fix.full_title(), "edits": edits.collect::<Value>(), "loses": fix.loses })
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
        "help": diagnostic.help.clone().or(diagnostic.fixes.first().map(Fix::full_title)),
        "fixes": fixes.collect::<Value>(),
        "rendered": diagnostic.render(source, Style::Plain),
    })
}
