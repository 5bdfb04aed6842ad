//! Reads and writes JSON-RPC messages on standard input and output.
//!
//! `lsp_server::Connection` ends at the first malformed message. This reader answers it with an
//! error, and goes on at the next `Content-Length`.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};

use super::{RequestError, RequestResult};

pub(super) enum Incoming {
    Message(Message),
    /// Holds the message's `id`, or null if it has none.
    Malformed(Value, RequestError),
}

/// Reads the next message. Returns `None` at the end of the input.
pub(super) fn receive(input: &mut impl BufRead) -> Option<Incoming> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&it| it > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a body of the wrong length, the header does not start a line.
        match line.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse().ok(),
            None if line.trim().is_empty() => break,
            None => {}
        }
    }
    let malformed = |id, code, why: String| Some(Incoming::Malformed(id, (code, why)));
    let Some(length) = length else {
        return malformed(
            Value::Null,
            ErrorCode::ParseError,
            "a message needs a `Content-Length`".to_owned(),
        );
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    let value: Value = match serde_json::from_slice(&body) {
        Ok(value) => value,
        Err(cause) => return malformed(Value::Null, ErrorCode::ParseError, cause.to_string()),
    };
    let id = value.get("id").cloned();
    match serde_json::from_value(value) {
        Ok(Message::Notification(_)) if id.is_some() => {}
        Ok(message) => return Some(Incoming::Message(message)),
        Err(_) => {}
    }
    let why = "this is no request, notification or response".to_owned();
    malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, why)
}

/// Ignores a failed write: if the client has gone, the input ends too, and that stops the server.
fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}

pub(super) fn respond(id: RequestId, answer: RequestResult) {
    send(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err((code, message)) => Response::new_err(id, code as i32, message),
    });
}

pub(super) fn notify(method: &str, params: Value) {
    send(Notification::new(method.to_owned(), params));
}

/// Puts a warning in the editor's log.
pub(super) fn log(message: &str) {
    notify(
        "window/logMessage",
        json!({ "type": 2, "message": message }),
    );
}

/// Answers a malformed message. The JSON is written directly, as `Response` cannot have a null
/// `id`.
pub(super) fn reject(id: &Value, (code, message): RequestError) {
    let error = json!({ "code": code as i32, "message": message });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut output = io::stdout().lock();
    _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
        .and_then(|()| output.flush());
}
