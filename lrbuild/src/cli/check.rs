//! `lrbuild check`: reports a grammar's diagnostics as text or JSON, and with `--fix` applies the
//! fixes for its conflicts.

use serde_json::{Value, json};

use super::arguments::Check;
use super::console::{Console, Failure, Outcome};
use super::load;
use crate::Error;
use crate::advice::Adviser;
use crate::automaton::Automaton;
use crate::conflict::{self, Explainer};
use crate::diagnostic::{Diagnostic, Diagnostics, Edit, Fix, Severity, Source, Span, Style};
use crate::files::{self, StoredFile};
use crate::grammar::{ConflictPolicy, Grammar};

pub(super) fn check(call: &Check, console: &mut Console<'_>) -> Outcome {
    let path = &call.file.path;
    let (mut source, bytes) =
        load::read(path, load::is_yacc(path)).map_err(|error| unreadable(call, &error, console))?;
    let others = source.parts[1..]
        .iter()
        .map(|it| files::read_bytes(&it.path));
    let all: Result<Vec<_>, _> = [Ok(bytes)].into_iter().chain(others).collect();
    let mut bytes = all.map_err(|error| unreadable(call, &error, console))?;
    if call.fix {
        fix(call, &mut source, &mut bytes, console)?;
    }
    let stored = stored_parts(&source, &bytes);
    let mut diagnostics = Diagnostics::default();
    let built = call
        .file
        .load(&source, &mut diagnostics)
        .and_then(|mut loaded| {
            let automaton = load::build(&loaded.grammar, call.tables.algorithm, &mut diagnostics)?;
            load::honour_expect(&mut loaded.grammar, &automaton);
            let reread = |source: &Source| call.file.sound_grammar(source);
            crate::pipeline::report_conflicts(
                &source,
                &loaded.grammar,
                &automaton,
                &reread,
                &mut diagnostics,
            );
            crate::pipeline::check_with_states(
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
            summary(&source, &stored, built.as_ref(), &diagnostics)
        ),
        Some((_, automaton)) if verdict.is_ok() => {
            let (states, algorithm) = (automaton.states.len(), automaton.algorithm.keyword());
            let conflicts = load::describe(automaton.counts());
            writeln!(
                console.stdout,
                "{}: {states} states ({algorithm}), {conflicts}",
                source.name()
            )
        }
        _ => Ok(()),
    };
    verdict.and(written.map_err(Failure::from))
}

fn stored_parts(source: &Source, bytes: &[Vec<u8>]) -> Vec<StoredFile> {
    let parts = bytes.iter().enumerate();
    parts
        .map(|(part, bytes)| StoredFile::new(bytes.clone(), source, part))
        .collect()
}

/// Applies fixes one at a time and looks for the next in the edited text, as a fix is verified only
/// against the text that it was found in. Each file is written once, at the end.
fn fix(
    call: &Check,
    source: &mut Source,
    bytes: &mut Vec<Vec<u8>>,
    console: &mut Console<'_>,
) -> Outcome {
    let before = bytes.clone();
    while let Some(fix) = first_harmless_fix(call, source)
        && let Some(edited) = source.edited(&fix.edits)
    {
        console.say(&format!("fixed: {}:\n{}\n", fix.title, fix.diff(source)));
        *bytes = stored_parts(source, bytes)
            .iter()
            .map(|it| it.edited(&fix.edits))
            .collect();
        *source = edited;
    }
    for ((part, old), new) in source.parts.iter().zip(&before).zip(bytes) {
        if old != new
            && let Err(cause) = StoredFile::write(&part.path, new)
        {
            console.error(&format!("cannot write `{}`: {cause}", part.name()));
            return Err(Failure::Wrong);
        }
    }
    Ok(())
}

/// Returns the first fix that loses no sentence. A grammar that declares its conflict counts gets
/// none, as a fix would make those counts wrong.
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
        // The exit status reports the unreadable file, even if this write fails too.
        _ = writeln!(
            console.stdout,
            "{:#}",
            summary(source, &[], None, diagnostics)
        );
    }
    load::unreadable(&call.file.path)
}

/// The output of `--json`. The counts are null if errors prevented building the automaton.
fn summary(
    source: &Source,
    stored: &[StoredFile],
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

fn as_json(source: &Source, stored: &[StoredFile], diagnostic: &Diagnostic) -> Value {
    let position = |span: Span| source.position(span.start);
    let labels = diagnostic.labels.iter().map(|label| {
        let (start, end) = (position(label.span), source.position(label.span.end));
        json!({
            "text": label.text,
            "file": source.parts[source.part_at(label.span.start)].name(),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
        })
    });
    let edit = |Edit { span, text }: &Edit| {
        let part = source.part_at(span.start);
        json!({
            "file": source.parts[part].name(),
            "start": stored[part].offset(span.start),
            "end": stored[part].offset(span.end),
            "text": stored[part].with_line_ends(text),
        })
    };
    let fixes = diagnostic.fixes.iter().map(|fix| {
        let edits = Value::from_iter(fix.edits.iter().map(edit));
        json!({ "title": fix.full_title(), "edits": edits, "loses": fix.loses })
    });
    json!({
        "severity": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        },
        "message": diagnostic.message,
        "file": diagnostic.file(source),
        "line": diagnostic.span().map(|it| position(it).line),
        "column": diagnostic.span().map(|it| position(it).column),
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help.clone().map(String::from).or(diagnostic.fixes.first().map(Fix::full_title)),
        "fixes": fixes.collect::<Value>(),
        "rendered": diagnostic.render(source, Style::Plain),
    })
}
