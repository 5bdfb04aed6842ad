//! `lrbuild lsp`, through its protocol.

mod client;
mod features;
mod protocol;

use std::path::Path;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

fn program() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_lrbuild"))
}

fn uri(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/");
    let names = path.trim_start_matches('/').split('/');
    let names =
        Vec::from_iter(names.map(|it| utf8_percent_encode(it, NON_ALPHANUMERIC).to_string()));
    format!("file:///{}", names.join("/").replace("%2E", "."))
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// The parameters of a request about one place. They suit `references` too.
fn at(uri: &str, line: u32, character: u32) -> Value {
    json!({
        "textDocument": { "uri": uri },
        "position": { "line": line, "character": character },
        "context": { "includeDeclaration": true },
    })
}

/// Text edits as the changes of a `didChange`, last first so that their places stay right.
fn as_changes(edits: &Value) -> Value {
    let edits = edits.as_array().unwrap().iter().rev();
    edits
        .map(|it| json!({ "range": it["range"], "text": it["newText"] }))
        .collect()
}
