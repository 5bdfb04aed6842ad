//! Runs `cargo check`, and maps rustc's diagnostics from generated code back to the grammar.
//!
//! Each line of an action is generated with a comment that names its origin. rustc quotes the line
//! and highlights a part of it:
//!
//! ```text
//! a + total // lang.lr:12
//!     ^^^^^
//! ```
//!
//! The comment gives line 12 of `lang.lr`, and a search for `total` in that line gives the span. If
//! the search fails, the whole line is marked.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;

use serde_json::Value;

use super::snapshot::Snapshot;
use super::store::{DiagnosticStore, Findings, Stage};
use super::transport;
use super::worker::Worker;
use crate::diagnostic::{Diagnostic, Source, Span};

pub(super) fn start(store: &DiagnosticStore) -> Worker {
    let store = store.clone();
    Worker::new(move |snapshot| match check(snapshot) {
        Ok(diagnostics) => store.post(Findings {
            snapshot: Arc::clone(snapshot),
            stage: Stage::Rustc,
            diagnostics,
        }),
        Err(why) => transport::log(&format!("`cargo check` did not run: {why}")),
    })
}

fn check(snapshot: &Snapshot) -> Result<Vec<Diagnostic>, String> {
    let package = snapshot
        .root
        .ancestors()
        .find(|it| it.join("Cargo.toml").is_file());
    let output = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["check", "--message-format=json", "--features"])
        .arg(snapshot.options.features.names.join(","))
        .current_dir(package.ok_or("the grammar is in no package")?)
        .stdin(Stdio::null())
        .output()
        .map_err(|cause| cause.to_string())?;
    if output.stdout.is_empty() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    let lines = output
        .stdout
        .split(|&it| it == b'\n')
        .filter_map(|it| serde_json::from_slice::<Value>(it).ok());
    Ok(lines
        .filter_map(|it| converted(&snapshot.source, &it["message"]))
        .collect())
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// Converts one of rustc's JSON messages. Returns `None` unless it is about this grammar's code.
fn converted(source: &Source, message: &Value) -> Option<Diagnostic> {
    let text = message["message"].as_str()?;
    let mut diagnostic = match message["level"].as_str()? {
        "error" => Diagnostic::error(text),
        _ => Diagnostic::warning(text),
    };
    let (primary, others): (Vec<_>, Vec<_>) =
        items(&message["spans"]).partition(|it| it["is_primary"] == true);
    for span in primary.into_iter().chain(others) {
        // An error inside a macro expansion is reported at the macro's call.
        let mut calls = std::iter::successors(Some(span), |it| it["expansion"].get("span"));
        if let Some(place) = calls.find_map(|it| place(source, it)) {
            diagnostic = diagnostic.label(place, span["label"].as_str().unwrap_or_default());
        }
    }
    let notes = items(&message["children"]).filter_map(|it| {
        Some(format!(
            "{}: {}",
            it["level"].as_str()?,
            it["message"].as_str()?
        ))
    });
    diagnostic.notes.extend(notes);
    diagnostic.span().map(|_| diagnostic)
}

fn place(source: &Source, span: &Value) -> Option<Span> {
    let root = &source.parts[0].path;
    if Path::new(span["file_name"].as_str()?).file_stem() != root.file_stem() {
        return None;
    }
    let quoted = &span["text"][0];
    let code = quoted["text"].as_str()?;
    let line = noted_line(source, code)?;
    let offset = |key: &str| {
        let column = usize::try_from(quoted[key].as_u64()?)
            .ok()?
            .checked_sub(1)?;
        Some(
            code.char_indices()
                .nth(column)
                .map_or(code.len(), |it| it.0),
        )
    };
    let (before, faulty) = (
        &code[..offset("highlight_start")?],
        code.get(offset("highlight_start")?..offset("highlight_end")?)?,
    );
    // If the highlighted text occurs several times in the grammar's line, take the occurrence whose
    // surroundings best match the generated line.
    let written = &source.text[line.range()];
    let likeness = |at: &usize| {
        let behind = written[..*at].bytes().rev().zip(before.bytes().rev());
        let ahead = written[*at..].bytes().zip(code[before.len()..].bytes());
        behind.take_while(|it| it.0 == it.1).count() + ahead.take_while(|it| it.0 == it.1).count()
    };
    let found = written
        .match_indices(faulty)
        .map(|it| it.0)
        .max_by_key(likeness);
    Some(match found.filter(|_| !faulty.is_empty()) {
        Some(at) => Span::new(line.start + at, line.start + at + faulty.len()),
        None => Span::new(line.end - written.trim_start().len(), line.end),
    })
}

/// Returns the line of the grammar that the comment on a line of generated code names.
fn noted_line(source: &Source, code: &str) -> Option<Span> {
    source.parts.iter().enumerate().find_map(|(index, part)| {
        let name = source.short_name(index);
        let (_, after) = ["//", "/*"]
            .iter()
            .find_map(|it| code.rsplit_once(&format!("{it} {name}:")))?;
        let number: usize = after
            .split(|it: char| !it.is_ascii_digit())
            .next()?
            .parse()
            .ok()?;
        let mut lines = source.text[part.span.range()].split('\n');
        let start = part.span.start
            + lines
                .by_ref()
                .take(number.checked_sub(1)?)
                .map(|it| it.len() + 1)
                .sum::<usize>();
        Some(Span::new(start, start + lines.next()?.len()))
    })
}
