//! Runs the generator's checks on each new snapshot, in two stages on two threads.
//!
//! The quick stage parses and lowers the grammar. If it finds no error, the full stage builds the
//! automaton and explains the conflicts. With a thread for each, a typo shows at once, even while
//! the conflicts of an earlier text are still being explained.

use std::sync::Arc;

use super::snapshot::Snapshot;
use super::store::{DiagnosticStore, Findings, Stage};
use super::worker::Worker;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax;

pub(super) fn start(store: &DiagnosticStore) -> Worker {
    let slow_store = store.clone();
    let slow = Worker::new(move |snapshot| full(&slow_store, snapshot));
    let store = store.clone();
    Worker::new(move |snapshot| {
        if quick(&store, snapshot) {
            slow.submit(snapshot);
        }
    })
}

fn post(
    store: &DiagnosticStore,
    snapshot: &Arc<Snapshot>,
    stage: Stage,
    diagnostics: &Diagnostics,
) {
    let (snapshot, diagnostics) = (Arc::clone(snapshot), diagnostics.shown().cloned().collect());
    store.post(Findings {
        snapshot,
        stage,
        diagnostics,
    });
}

/// Runs the quick stage, and returns whether the full stage should follow.
fn quick(store: &DiagnosticStore, snapshot: &Arc<Snapshot>) -> bool {
    let (source, diagnostics) = (&snapshot.source, &mut Diagnostics::default());
    let file = syntax::parse(source, diagnostics);
    if !file.has_header() {
        *diagnostics = Diagnostics::default();
        syntax::parse_alone(source, diagnostics);
        let message =
            "only the syntax is checked: this file has no `grammar;`, and no grammar includes it";
        diagnostics.push(Diagnostic::warning(message));
        post(store, snapshot, Stage::Quick, diagnostics);
        return false;
    }
    crate::lower::lower(&file, &snapshot.options.features, diagnostics);
    syntax::suggest_commas(&file, source, diagnostics);
    if diagnostics.has_errors() {
        post(store, snapshot, Stage::Quick, diagnostics);
        return false;
    }
    // Clear corrected errors at once. Conflicts stay until the full stage has run again, so that
    // they do not flicker.
    if store
        .findings(&snapshot.root)
        .is_some_and(|it| it.stage == Stage::Quick && !it.diagnostics.is_empty())
    {
        post(store, snapshot, Stage::Quick, diagnostics);
    }
    true
}

fn full(store: &DiagnosticStore, snapshot: &Arc<Snapshot>) {
    if store.is_newest(snapshot) {
        let diagnostics = &mut Diagnostics::default();
        crate::pipeline::check(&snapshot.source, &snapshot.options, diagnostics);
        post(store, snapshot, Stage::Full, diagnostics);
    }
}
