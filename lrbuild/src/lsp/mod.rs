//! The language server for `.lr` and `.lalrpop` files.
//!
//! The main thread reads messages, keeps the open documents, and answers the requests that need
//! only the syntax, which takes milliseconds. All other work runs on another thread over a
//! [`Snapshot`], so that no analysis holds up typing:
//!
//! | Thread | Does |
//! |---|---|
//! | `analysis`, quick | lowers the newest text, and reports bad syntax, names and tokens |
//! | `analysis`, slow | builds the automaton, and reports conflicts with their fixes |
//! | `rustc` | runs `cargo check`, if the user has turned that on |
//! | one for each hover | lowers the grammar |
//!
//! Diagnostics are published through one [`DiagnosticStore`], which drops those that a newer text
//! has made stale.

mod analysis;
mod completion;
mod highlight;
mod hover;
mod index;
mod navigation;
mod positions;
mod rustc;
mod server;
mod snapshot;
mod store;
mod transport;
mod worker;
mod workspace;

use lsp_server::{ErrorCode, Message};

use server::Server;
use transport::Incoming;
#[cfg(doc)]
use {snapshot::Snapshot, store::DiagnosticStore};

/// Why a request has no result.
type RequestError = (ErrorCode, String);
type RequestResult = Result<serde_json::Value, RequestError>;

/// Serves until `exit` or the end of the input. It fails unless `shutdown` came first.
pub(crate) fn serve() -> Result<(), String> {
    let input = &mut std::io::stdin().lock();
    let (mut server, mut is_shut_down) = (None::<Server>, false);
    while let Some(incoming) = transport::receive(input) {
        match incoming {
            Incoming::Malformed(id, error) => transport::reject(&id, error),
            Incoming::Message(Message::Notification(it)) if it.method == "exit" => break,
            Incoming::Message(Message::Notification(notification)) => {
                if let Some(server) = server.as_mut().filter(|_| !is_shut_down) {
                    server.handle_notification(notification);
                }
            }
            Incoming::Message(Message::Request(request)) => {
                let refuse = |code, why: &str| Err((code, why.to_owned()));
                let answer = match (&mut server, &*request.method) {
                    _ if is_shut_down => {
                        refuse(ErrorCode::InvalidRequest, "the server is shut down")
                    }
                    (None, "initialize") => Ok(server
                        .insert(Server::new(&request.params))
                        .initialize_result()),
                    (None, _) => {
                        refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
                    }
                    (Some(_), "initialize") => {
                        refuse(ErrorCode::InvalidRequest, "`initialize` comes only once")
                    }
                    (Some(_), "shutdown") => {
                        is_shut_down = true;
                        Ok(serde_json::Value::Null)
                    }
                    (Some(server), _) => {
                        server.handle_request(request);
                        continue;
                    }
                };
                transport::respond(request.id, answer);
            }
            Incoming::Message(Message::Response(_)) => {}
        }
    }
    is_shut_down
        .then_some(())
        .ok_or("the client left without `shutdown`".to_owned())
}
