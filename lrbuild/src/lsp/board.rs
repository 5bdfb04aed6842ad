//! The diagnostics that the client has been given.
//!
//! The protocol replaces all of a file's diagnostics at once. But a file may belong to two grammars,
//! and rustc has its own, so each publication is the union of what is known.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gen_lsp_types as lsp;
use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use super::snapshot::Snapshot;
use super::transport;
use crate::diagnostic::{Diagnostic, Severity};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// The errors that need no automaton.
    Quick,
    Full,
    Rustc,
}

#[derive(Clone)]
pub(super) struct Findings {
    pub snapshot: Arc<Snapshot>,
    pub stage: Stage,
    pub diagnostics: Vec<Diagnostic>,
}

struct Entry {
    newest: Arc<Snapshot>,
    own: Option<Findings>,
    rustc: Option<Findings>,
}

/// By root.
#[derive(Clone, Default)]
pub(super) struct Board(Arc<Mutex<IndexMap<PathBuf, Entry>>>);

impl Board {
    fn entries(&self) -> MutexGuard<'_, IndexMap<PathBuf, Entry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// From now on, findings for an older snapshot of the grammar are dropped.
    pub fn expect(&self, snapshot: &Arc<Snapshot>) {
        let mut entries = self.entries();
        let old = entries.shift_remove(&snapshot.root);
        let (own, rustc) = old.map_or((None, None), |it| (it.own, it.rustc));
        // rustc's places are only right for the text that it saw.
        let rustc = rustc.filter(|it| it.snapshot.source.text == snapshot.source.text);
        let newest = Arc::clone(snapshot);
        entries.insert(snapshot.root.clone(), Entry { newest, own, rustc });
    }

    pub fn is_newest(&self, snapshot: &Snapshot) -> bool {
        self.entries()
            .get(&snapshot.root)
            .is_some_and(|it| it.newest.revision == snapshot.revision)
    }

    /// What lrbuild itself last found in a grammar.
    pub fn findings(&self, root: &Path) -> Option<Findings> {
        self.entries().get(root)?.own.clone()
    }

    pub fn post(&self, findings: Findings) {
        let (mut entries, snapshot) = (self.entries(), Arc::clone(&findings.snapshot));
        let Some(entry) = entries.get_mut(&snapshot.root) else {
            return;
        };
        let old = match findings.stage {
            Stage::Rustc if entry.newest.source.text == snapshot.source.text => {
                entry.rustc.replace(findings)
            }
            Stage::Quick | Stage::Full if entry.newest.revision == snapshot.revision => {
                entry.own.replace(findings)
            }
            _ => return,
        };
        publish(
            &entries,
            old.iter().map(|it| &*it.snapshot).chain([&*snapshot]),
        );
    }

    pub fn remove(&self, root: &Path) {
        let mut entries = self.entries();
        let old = entries.shift_remove(root).and_then(|it| it.own);
        publish(&entries, old.iter().map(|it| &*it.snapshot));
    }
}

/// For each file of the snapshots.
fn publish<'a>(entries: &IndexMap<PathBuf, Entry>, snapshots: impl Iterator<Item = &'a Snapshot>) {
    let files = IndexMap::<_, _>::from_iter(
        snapshots
            .flat_map(|it| &it.views)
            .map(|it| (&it.identity, it)),
    );
    for (identity, view) in files {
        let mut diagnostics = Vec::new();
        for findings in entries
            .values()
            .flat_map(|it| it.own.iter().chain(&it.rustc))
        {
            let is_here = |it: &&Diagnostic| {
                findings
                    .snapshot
                    .view(it.span().unwrap_or_default())
                    .identity
                    == *identity
            };
            for diagnostic in findings
                .diagnostics
                .iter()
                .filter(is_here)
                .map(|it| findings.converted(it))
            {
                if !diagnostics.contains(&diagnostic) {
                    diagnostics.push(diagnostic);
                }
            }
        }
        let params = lsp::PublishDiagnosticsParams {
            uri: view.uri.clone(),
            version: view.version,
            diagnostics,
        };
        transport::notify("textDocument/publishDiagnostics", json!(params));
    }
}

impl Findings {
    pub fn converted(&self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let first_label = diagnostic.labels.first().map(|it| it.text.clone());
        let help = diagnostic
            .help
            .iter()
            .map(ToString::to_string)
            .chain(diagnostic.fixes.iter().map(|it| it.full_title()));
        let lines = [diagnostic.message.clone()]
            .into_iter()
            .chain(first_label)
            .chain(diagnostic.notes.iter().cloned());
        let lines = IndexSet::<_>::from_iter(
            lines
                .chain(help.map(|it| format!("help: {it}")))
                .filter(|it| !it.is_empty()),
        );
        let related = diagnostic.labels.iter().skip(1).map(|it| {
            let text = if it.text.is_empty() {
                "and here"
            } else {
                &it.text
            };
            lsp::DiagnosticRelatedInformation::new(self.snapshot.location(it.span), text.to_owned())
        });
        lsp::Diagnostic {
            range: self.snapshot.range(diagnostic.span().unwrap_or_default()),
            severity: Some(match diagnostic.severity {
                Severity::Error => lsp::DiagnosticSeverity::Error,
                Severity::Warning => lsp::DiagnosticSeverity::Warning,
            }),
            source: Some(
                if self.stage == Stage::Rustc {
                    "rustc"
                } else {
                    "lrbuild"
                }
                .to_owned(),
            ),
            message: Vec::from_iter(lines).join("\n").into(),
            related_information: Some(related.collect()).filter(|it: &Vec<_>| !it.is_empty()),
            ..Default::default()
        }
    }
}
