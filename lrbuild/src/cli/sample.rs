//! `lrbuild sample`: prints random sentences, or a set that covers every production.

use serde_json::json;

use super::arguments::Sample;
use super::console::{Console, Outcome};
use super::load::{self, Loaded};
use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::grammar::{ConflictPolicy, Grammar};
use crate::workbench::notation;
use crate::workbench::sample::{Sampler, Speller};

pub(super) fn sample(call: &Sample, console: &mut Console<'_>) -> Outcome {
    let source = load::source(&call.file.path, console)?;
    let Loaded {
        mut grammar, lexer, ..
    } = console.stage(&source, |it| call.file.load(&source, it))?;
    let entry = load::entry(&mut grammar, call.start.as_deref(), console)?;
    let automaton = console.stage(&source, |diagnostics| {
        let automaton = load::build(&grammar, call.tables.algorithm, diagnostics)?;
        if !matches!(grammar.conflicts, ConflictPolicy::Expect(stated, _) if stated == automaton.counts()) {
            grammar.conflicts = ConflictPolicy::Warn;
        }
        load::summarise_conflicts(&mut grammar, &automaton, diagnostics);
        Some(automaton)
    })?;
    let mut print_with = |speller: &Speller<'_>| {
        let sampler = Sampler::new(&grammar, &automaton, entry, speller, call.seed);
        print(call, &source, &grammar, sampler, console)
    };
    match lexer.filter(|_| !call.tokens) {
        Some(lexer) => print_with(&Speller::text(&grammar, &lexer)),
        None => print_with(&Speller::Names(&grammar)),
    }
}

fn print(
    call: &Sample,
    source: &Source,
    grammar: &Grammar,
    mut sampler: Sampler<'_>,
    console: &mut Console<'_>,
) -> Outcome {
    let line = |sentence: String| {
        if call.json {
            json!(sentence).to_string()
        } else {
            sentence
        }
    };
    let none_found = |console: &mut Console<'_>| {
        let error = Diagnostic::error("found no sentence that the lexer and the parser accept")
            .note("sentences hold no error token, and as text no token that a `#[scan]` hook finishes")
            .help("`--tokens` leaves the lexer out");
        console.wrong(source, &error)
    };
    if !call.cover {
        for _ in 0..call.count {
            let sentence = sampler
                .sentence(call.length as usize)
                .ok_or_else(|| none_found(console))?;
            writeln!(console.stdout, "{}", line(sentence))?;
        }
        return Ok(());
    }
    let (sentences, missed) = sampler.cover();
    if sentences.is_empty() {
        return Err(none_found(console));
    }
    for sentence in sentences {
        writeln!(console.stdout, "{}", line(sentence))?;
    }
    let mut diagnostics = Diagnostics::default();
    for production in missed {
        let message = format!(
            "no sentence uses {}",
            notation::production(grammar, production)
        );
        let cause = "it may need a hook, or lose to precedence, a conflict or another token";
        diagnostics
            .push(Diagnostic::warning(message).label(grammar.productions[production].span, cause));
    }
    console.report(source, &diagnostics)
}
