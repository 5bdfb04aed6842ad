//! Stores the latest diagnostics of each grammar, and publishes them to the client.
//!
//! The protocol replaces all of a file's diagnostics at once. But a file may belong to two
//! grammars, and rustc reports separately, so each publication is the union of all that is stored
//! for the file. Results for an outdated snapshot are dropped.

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

/// The diagnostics that one stage found in one snapshot.
#[derive(Clone)]
pub(super) struct Findings {
    pub snapshot: Arc<Snapshot>,
    pub stage: Stage,
    pub diagnostics: Vec<Diagnostic>,
}

struct GrammarState {
    newest: Arc<Snapshot>,
    /// From lrbuild's quick or full stage, whichever posted last.
    own: Option<Findings>,
    rustc: Option<Findings>,
}

/// Keyed by [`Snapshot::root`]. Clones share the contents.
#[derive(Clone, Default)]
pub(super) struct DiagnosticStore(Arc<Mutex<IndexMap<PathBuf, GrammarState>>>);

impl DiagnosticStore {
    fn entries(&self) -> MutexGuard<'_, IndexMap<PathBuf, GrammarState>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes `snapshot` the newest of its grammar. From now on, findings for older ones are
    /// dropped.
    pub fn set_newest(&self, snapshot: &Arc<Snapshot>) {
        let mut entries = self.entries();
        let old = entries.shift_remove(&snapshot.root);
        let (own, rustc) = old.map_or((None, None), |it| (it.own, it.rustc));
        // rustc's spans are valid only for the text that it compiled.
        let rustc = rustc.filter(|it| it.snapshot.source.text == snapshot.source.text);
        let newest = Arc::clone(snapshot);
        entries.insert(snapshot.root.clone(), GrammarState { newest, own, rustc });
    }

    pub fn is_newest(&self, snapshot: &Snapshot) -> bool {
        self.entries()
            .get(&snapshot.root)
            .is_some_and(|it| it.newest.revision == snapshot.revision)
    }

    /// Returns lrbuild's latest findings for a grammar, without rustc's.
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

/// Sends the stored diagnostics of every file in `snapshots`.
fn publish<'a>(
    entries: &IndexMap<PathBuf, GrammarState>,
    snapshots: impl Iterator<Item = &'a Snapshot>,
) {
    let files = IndexMap::<_, _>::from_iter(
        snapshots
            .flat_map(|it| &it.client_files)
            .map(|it| (&it.canonical_path, it)),
    );
    for (canonical_path, client_file) in files {
        let mut diagnostics = Vec::new();
        for findings in entries
            .values()
            .flat_map(|it| it.own.iter().chain(&it.rustc))
        {
            let is_here = |it: &&Diagnostic| {
                findings
                    .snapshot
                    .client_file(it.span().unwrap_or_default())
                    .canonical_path
                    == *canonical_path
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
            uri: client_file.uri.clone(),
            version: client_file.version,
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
