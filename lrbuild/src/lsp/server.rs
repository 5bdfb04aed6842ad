//! The server's capabilities and settings, and the dispatch of requests and notifications.

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Notification, Request};
use serde_json::{Value, from_value, json};

use super::navigation::{self, Cursor};
use super::positions::{PositionEncoding, path_of};
use super::snapshot::Snapshot;
use super::store::DiagnosticStore;
use super::worker::{self, Worker};
use super::workspace::Workspace;
use super::{
    RequestError, RequestResult, analysis, completion, highlight, hover, rustc, transport,
};
use crate::diagnostic::{Diagnostics, Source, Span};

pub(super) struct Server {
    workspace: Workspace,
    store: DiagnosticStore,
    analysis: Worker,
    /// `None` unless the user has turned `cargo check` on, since that runs the project's code.
    rustc: Option<Worker>,
}

fn invalid(cause: serde_json::Error) -> RequestError {
    (ErrorCode::InvalidParams, cause.to_string())
}

impl Server {
    /// Reads only the needed fields of the `initialize` parameters, as clients differ in the rest.
    pub fn new(params: &Value) -> Self {
        let encoding =
            PositionEncoding::negotiate(&params["capabilities"]["general"]["positionEncodings"]);
        let folders = params["workspaceFolders"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|it| &it["uri"]);
        let folders = folders
            .chain([&params["rootUri"]])
            .filter_map(Value::as_str)
            .map(path_of);
        let store = DiagnosticStore::default();
        let mut server = Self {
            workspace: Workspace::new(encoding, folders.collect()),
            analysis: analysis::start(&store),
            store,
            rustc: None,
        };
        server.configure(&params["initializationOptions"]);
        server
    }

    pub fn initialize_result(&self) -> Value {
        json!({
            "serverInfo": { "name": "lrbuild", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.workspace.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true },
                "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::QuickFix] },
                "completionProvider": { "triggerCharacters": ["["] },
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": highlight::LEGEND, "tokenModifiers": [] },
                    "full": true,
                },
            },
        })
    }

    /// A setting that is left out stays as it is.
    fn configure(&mut self, settings: &Value) {
        let settings = settings.get("lrbuild").unwrap_or(settings);
        if let Some(is_on) = settings["cargoCheck"].as_bool() {
            self.rustc = is_on.then(|| {
                self.rustc
                    .take()
                    .unwrap_or_else(|| rustc::start(&self.store))
            });
        }
        if let Some(features) = settings["features"].as_array() {
            self.workspace.options.features = features
                .iter()
                .filter_map(Value::as_str)
                .map(str::to_owned)
                .collect();
        }
    }

    pub fn handle_notification(&mut self, Notification { method, params }: Notification) {
        if let Err(cause) = self.apply(&method, params) {
            transport::log(&format!("`{method}` was ignored: {cause}"));
        }
    }

    fn apply(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        let uri = from_value::<lsp::Uri>(params["textDocument"]["uri"].clone());
        match method {
            "textDocument/didOpen" => self
                .workspace
                .open(from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document),
            "textDocument/didChange" => {
                let lsp::DidChangeTextDocumentParams {
                    text_document,
                    content_changes,
                } = from_value(params)?;
                self.workspace.change(
                    &text_document.text_document_identifier.uri,
                    text_document.version,
                    content_changes,
                );
            }
            "textDocument/didClose" => self.workspace.close(
                &from_value::<lsp::DidCloseTextDocumentParams>(params)?
                    .text_document
                    .uri,
            ),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_includers()
            }
            "workspace/didChangeConfiguration" => self.configure(&params["settings"]),
            _ => return Ok(()),
        }
        let changes = self
            .workspace
            .refresh(method == "workspace/didChangeConfiguration");
        changes
            .dropped_roots
            .iter()
            .for_each(|it| self.store.remove(it));
        for snapshot in &changes.snapshots {
            self.store.set_newest(snapshot);
            self.analysis.submit(snapshot);
        }
        if let (Some(rustc), "textDocument/didOpen" | "textDocument/didSave") =
            (&self.rustc, method)
        {
            self.workspace
                .grammars_of(&uri?)
                .iter()
                .for_each(|it| rustc.submit(&it.0));
        }
        Ok(())
    }

    pub fn handle_request(&self, Request { id, method, params }: Request) {
        if method != "textDocument/hover" {
            return transport::respond(id, self.result(&method, &params));
        }
        let cursors = self.cursors(&params);
        worker::spawn(move || {
            transport::respond(
                id,
                cursors.map(|it| json!(it.iter().find_map(hover::hover))),
            )
        });
    }

    fn cursors(&self, params: &Value) -> Result<Vec<Cursor>, RequestError> {
        let place: lsp::TextDocumentPositionParams = from_value(params.clone()).map_err(invalid)?;
        let grammars = self
            .workspace
            .grammars_of(&place.text_document.uri)
            .into_iter();
        Ok(grammars
            .map(|(snapshot, part)| Cursor::new(snapshot, part, place.position))
            .collect())
    }

    fn result(&self, method: &str, params: &Value) -> RequestResult {
        let grammars = || {
            let uri = from_value(params["textDocument"]["uri"].clone()).map_err(invalid)?;
            Ok(self.workspace.grammars_of(&uri))
        };
        Ok(
            match method.strip_prefix("textDocument/").unwrap_or_default() {
                "definition" => json!(navigation::definitions(&self.cursors(params)?)),
                "references" => json!(navigation::references(
                    &self.cursors(params)?,
                    params["context"]["includeDeclaration"] == true
                )),
                "prepareRename" => navigation::prepare_rename(&self.cursors(params)?)?,
                "rename" => {
                    let new_name: String =
                        from_value(params["newName"].clone()).map_err(invalid)?;
                    navigation::rename(&self.cursors(params)?, &new_name)?
                }
                "completion" => json!(self.cursors(params)?.first().map(completion::completions)),
                "documentSymbol" => json!(
                    grammars()?
                        .first()
                        .map(|(it, part)| navigation::symbols(it, *part))
                ),
                "semanticTokens/full" => json!(
                    grammars()?
                        .first()
                        .map(|(it, part)| highlight::tokens(it, *part))
                ),
                "formatting" => json!(
                    grammars()?
                        .first()
                        .and_then(|(it, part)| formatting(it, *part))
                ),
                "codeAction" => {
                    let range = from_value(params["range"].clone()).map_err(invalid)?;
                    json!(Vec::from_iter(
                        grammars()?
                            .iter()
                            .flat_map(|(it, part)| self.fixes(it, *part, range))
                    ))
                }
                _ => {
                    return Err((
                        ErrorCode::MethodNotFound,
                        format!("there is no method `{method}`"),
                    ));
                }
            },
        )
    }

    /// Returns the fixes of the diagnostics that have a label on the lines of `range`.
    fn fixes(&self, snapshot: &Snapshot, part: usize, range: lsp::Range) -> Vec<lsp::CodeAction> {
        let findings = self.store.findings(&snapshot.root);
        let Some(findings) = findings.filter(|it| it.snapshot.source.text == snapshot.source.text)
        else {
            return Vec::new();
        };
        let is_asked = |span: Span| {
            let own = snapshot.range(span);
            snapshot.source.part_at(span.start) == part
                && own.start.line <= range.end.line
                && range.start.line <= own.end.line
        };
        let diagnostics = findings
            .diagnostics
            .iter()
            .filter(|it| it.labels.iter().any(|it| is_asked(it.span)));
        let fixes = diagnostics
            .flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)));
        let actions = fixes.map(|(diagnostic, fix)| {
            let mut edit = lsp::WorkspaceEdit::default();
            snapshot.add_edits(&mut edit, &fix.edits);
            lsp::CodeAction {
                title: fix.full_title(),
                kind: Some(lsp::CodeActionKind::QuickFix),
                diagnostics: Some(vec![findings.converted(diagnostic)]),
                is_preferred: Some(fix.loses.is_none()),
                edit: Some(edit),
                ..Default::default()
            }
        });
        actions.collect()
    }
}

/// Returns the formatter's edits for one file, or `None` if it has syntax errors.
fn formatting(snapshot: &Snapshot, part: usize) -> Option<Vec<lsp::TextEdit>> {
    let whole = snapshot.source.parts[part].span;
    let alone = Source::new("", &snapshot.source.text[whole.range()]);
    let edits = crate::format::edits(&alone, &mut Diagnostics::default())?
        .into_iter()
        .map(|mut edit| {
            edit.span = Span::new(whole.start + edit.span.start, whole.start + edit.span.end);
            snapshot.text_edit(&edit)
        });
    Some(edits.collect())
}
