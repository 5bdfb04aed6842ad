//! Runs the generator's checks on each new snapshot, in two stages on two threads.
//!
//! A typo has to show at once, even while the conflicts of an earlier text are still being explained.

use std::sync::Arc;

use super::board::{Board, Findings, Stage};
use super::snapshot::Snapshot;
use super::worker::Worker;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax;

pub(super) fn start(board: &Board) -> Worker {
    let slow_board = board.clone();
    let slow = Worker::new(move |snapshot| full(&slow_board, snapshot));
    let board = board.clone();
    Worker::new(move |snapshot| {
        if quick(&board, snapshot) {
            slow.ask(snapshot);
        }
    })
}

fn post(board: &Board, snapshot: &Arc<Snapshot>, stage: Stage, diagnostics: &Diagnostics) {
    let (snapshot, diagnostics) = (Arc::clone(snapshot), diagnostics.shown().cloned().collect());
    board.post(Findings {
        snapshot,
        stage,
        diagnostics,
    });
}

/// Whether the grammar is fit for an automaton.
fn quick(board: &Board, snapshot: &Arc<Snapshot>) -> bool {
    let (source, diagnostics) = (&snapshot.source, &mut Diagnostics::default());
    let file = syntax::parse(source, diagnostics);
    if !file.has_header() {
        *diagnostics = Diagnostics::default();
        syntax::parse_alone(source, diagnostics);
        let message =
            "only the syntax is checked: this file has no `grammar;`, and no grammar includes it";
        diagnostics.push(Diagnostic::warning(message));
        post(board, snapshot, Stage::Quick, diagnostics);
        return false;
    }
    crate::lower::lower(&file, &snapshot.options.features, diagnostics);
    syntax::suggest_commas(&file, source, diagnostics);
    if diagnostics.has_errors() {
        post(board, snapshot, Stage::Quick, diagnostics);
        return false;
    }
    // Mended errors go at once. Conflicts stay until they are known again, so that they do not flicker.
    if board
        .findings(&snapshot.root)
        .is_some_and(|it| it.stage == Stage::Quick && !it.diagnostics.is_empty())
    {
        post(board, snapshot, Stage::Quick, diagnostics);
    }
    true
}

fn full(board: &Board, snapshot: &Arc<Snapshot>) {
    if board.is_newest(snapshot) {
        let diagnostics = &mut Diagnostics::default();
        crate::pipeline::check(&snapshot.source, &snapshot.options, diagnostics);
        post(board, snapshot, Stage::Full, diagnostics);
    }
}
