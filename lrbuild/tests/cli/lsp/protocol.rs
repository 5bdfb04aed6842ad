use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::Client;
use super::{at, program, range};

const URI: &str = "untitled:one";

#[test]
fn places_count_in_the_negotiated_encoding_with_any_line_ends() {
    for (offers, chosen, column) in [
        (json!(null), "utf-16", 16),
        (json!(["latin", "utf-8", "utf-16"]), "utf-8", 19),
        (json!(["utf-32"]), "utf-32", 15),
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            let (mut client, can) = Client::new(
                program(),
                json!({ "capabilities": { "general": { "positionEncodings": offers } } }),
            );
            assert_eq!(can["positionEncoding"], chosen);
            client.open(
                URI,
                &"\u{feff}grammar;\npub A = (\"é🦀\") Bb;\nB = \"b\";".replace('\n', line_end),
            );
            assert_eq!(
                client.diagnostics(URI, 1)[0]["range"],
                range(1, column, column + 2)
            );

            client.change(
                URI,
                2,
                json!([{ "range": range(1, column + 1, column + 2), "text": "" }]),
            );
            assert_eq!(client.diagnostics(URI, 2), [Value::Null; 0]);
            let definition = client.request("textDocument/definition", at(URI, 1, column));
            assert_eq!(definition, json!([{ "uri": URI, "range": range(2, 0, 1) }]));
        }
    }
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let (mut client, _) = Client::new(program(), json!({}));
    for (body, id, code) in [
        ("{", json!(null), -32700),
        ("[1]", json!(null), -32600),
        (r#"{"id": 1.5, "method": "x"}"#, json!(1.5), -32600),
        (r#"{"id": "a", "method": "absent"}"#, json!("a"), -32601),
        (
            r#"{"id": "b", "method": "textDocument/hover", "params": 7}"#,
            json!("b"),
            -32602,
        ),
    ] {
        client.send(body);
        let response = client.wait(|it| it.get("error").is_some());
        assert_eq!(
            (&response["id"], &response["error"]["code"]),
            (&id, &json!(code))
        );
    }
    client.write(b"Content-Length: many\r\n\r\n\xff{}");
    assert_eq!(
        client.wait(|it| it.get("error").is_some())["error"]["code"],
        -32700
    );
    client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    client.change("file:///never/opened.lr", 2, json!([{ "text": "" }]));

    client.open(URI, "grammar; pub A = \"🦀\";");
    // Within a character, past a line, past the text, and backwards.
    for place in [
        range(0, 19, 19),
        range(0, 99, 200),
        range(7, 0, 0),
        range(0, 5, 2),
    ] {
        client.change(URI, 2, json!([{ "range": place, "text": "" }]));
    }
    assert_eq!(
        client.request("textDocument/hover", at(URI, 9, 9))["range"],
        json!(null)
    );
    assert_eq!(
        client.request("textDocument/hover", at(URI, 0, 13))["range"],
        range(0, 13, 14)
    );
}

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut client = Client::uninitialized(program());
    assert_eq!(
        client.call("shutdown", json!(null))["error"]["code"],
        -32002
    );
    client.request("initialize", json!({}));
    assert_eq!(
        client.call("initialize", json!({}))["error"]["code"],
        -32600
    );
    assert_eq!(client.request("shutdown", json!(null)), json!(null));
    assert_eq!(
        client.call("textDocument/hover", at(URI, 0, 0))["error"]["code"],
        -32600
    );
    client.notify("exit", json!(null));
    assert_eq!(client.leave(), Some(0));

    let (mut client, _) = Client::new(program(), json!({}));
    client.notify("exit", json!(null));
    assert_eq!(client.leave(), Some(1));
    assert_eq!(Client::new(program(), json!({})).0.leave(), Some(1));
}

#[test]
fn every_request_is_answered_for_every_start_of_a_grammar() {
    let text = "grammar;\nmatch { #[push(m)] \"é\" => E, _ }\nmode m { #[pop] r\"x\" }\n/* c */ pub A: u8 = { <a:L<E>> => { 1 }, `B b`? => 2 };\nL<T>: Vec<T> = T+;\n`B b` = \"b\";";
    let (mut client, _) = Client::new(program(), json!({}));
    client.open(URI, "");
    for (version, (end, _)) in (2..).zip(text.char_indices()) {
        let typed = &text[..end];
        client.change(URI, version, json!([{ "text": typed }]));
        let mut place = at(URI, typed.matches('\n').count().try_into().unwrap(), 999);
        place["range"] = range(0, 0, 0);
        for method in [
            "hover",
            "completion",
            "definition",
            "references",
            "documentSymbol",
            "semanticTokens/full",
            "formatting",
            "codeAction",
        ] {
            client.request(&format!("textDocument/{method}"), place.clone());
        }
        client.diagnostics(URI, version);
    }
}
