use std::path::Path;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::client::Client;
use super::{as_changes, at, program, range, uri};
use crate::folder_with;

const ROOT: &str = "grammar;\ninclude \"parts/atom.lr\";\npub Sum: u8 = {\n    Sum \"+\" Atom => 1,\n    Atom,\n};\n";
const PART: &str = "/// A number in brackets.\n#[inline]\nAtom = Within<Number>;\nWithin<T>: T = \"(\" <T> \")\";\nNumber: u8 = { \"0\" => 0, \"-\" <Sum> \";\" };\n";

/// Only the part is open, so the server has to find its grammar.
fn project() -> (tempfile::TempDir, Client, [String; 2]) {
    let folder = folder_with(&[("lang.lalrpop", ROOT), ("parts/atom.lr", "stale")]);
    let path = folder.path().canonicalize().unwrap();
    let (mut client, _) = Client::new(program(), json!({ "rootUri": uri(&path) }));
    let uris = ["lang.lalrpop", "parts/atom.lr"].map(|it| uri(&path.join(it)));
    client.open(&uris[1], PART);
    (folder, client, uris)
}

fn strings(list: &Value, key: &str) -> Vec<String> {
    let items = list.as_array().unwrap().iter();
    items
        .map(|it| it[key].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_conflict_comes_with_its_example_and_goes_with_its_fix() {
    let (mut client, _) = Client::new(program(), json!({}));
    let uri = "file:///absent/lang.lr";
    client.open(
        uri,
        "grammar;\r\npub E: () = {\r\n    E \"+\" E,\r\n    \"n\",\r\n};\r\n",
    );
    let conflict = client.diagnostics(uri, 1).remove(0);
    assert!(
        conflict["message"]
            .as_str()
            .unwrap()
            .contains(r#""n" "+" "n" • "+" "n""#)
    );
    let params = json!({ "textDocument": { "uri": uri }, "range": conflict["range"] });
    let edits = &client.request("textDocument/codeAction", params)[0]["edit"]["changes"][uri];
    assert!(
        edits[0]["newText"]
            .as_str()
            .unwrap()
            .contains("precedence {\r\n")
    );
    client.change(uri, 2, as_changes(edits));
    assert_eq!(client.diagnostics(uri, 2), [Value::Null; 0]);
}

#[test]
fn an_edit_in_one_file_shows_in_the_other_until_it_is_closed() {
    let (_folder, mut client, [root, part]) = project();
    assert_eq!(client.diagnostics(&root, None::<u32>), [Value::Null; 0]);
    client.change(
        &part,
        2,
        json!([{ "range": range(2, 0, 4), "text": "Other" }]),
    );
    assert_eq!(
        client.diagnostics(&root, None::<u32>)[0]["range"],
        range(3, 12, 16)
    );
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": part } }),
    );
    assert_eq!(client.diagnostics(&root, None::<u32>), [Value::Null; 0]);
}

#[test]
fn names_are_found_and_renamed_across_files() {
    let (_folder, mut client, [root, part]) = project();
    let definition = client.request("textDocument/definition", at(&part, 4, 31));
    assert_eq!(
        definition,
        json!([{ "uri": root, "range": range(2, 4, 7) }])
    );
    let references = client.request("textDocument/references", at(&part, 2, 0));
    assert_eq!(strings(&references, "uri"), [&*root, &root, &part]);

    let mut rename = |line, character, name: &str| {
        let mut params = at(&part, line, character);
        params["newName"] = name.into();
        client.call("textDocument/rename", params)
    };
    let edit =
        |line, start, end, text| json!({ "range": range(line, start, end), "newText": text });
    assert_eq!(
        rename(2, 2, "Term")["result"]["changes"],
        json!({ &root: [edit(3, 12, 16, "Term"), edit(4, 4, 8, "Term")], &part: [edit(2, 0, 4, "Term")] })
    );
    assert_eq!(
        rename(3, 7, "U")["result"]["changes"][&part],
        json!([
            edit(3, 7, 8, "U"),
            edit(3, 11, 12, "U"),
            edit(3, 20, 21, "U")
        ])
    );
    for (line, character, name, why) in [
        (2, 2, "Sum", "taken"),
        (2, 2, "T", "taken"),
        (2, 2, "a b", "no name"),
        (3, 16, "X", "quoted"),
    ] {
        let response = rename(line, character, name);
        assert!(
            response["error"]["message"].as_str().unwrap().contains(why),
            "{response}"
        );
    }
}

#[test]
fn hover_gives_the_type_the_docs_the_first_tokens_and_a_sentence() {
    let (_folder, mut client, [_, part]) = project();
    assert_eq!(
        client.request("textDocument/hover", at(&part, 2, 1))["contents"]["value"],
        "```lr\nAtom: u8\n```\n\nA number in brackets.\n\nStarts with: `\"(\"`\n\nFor example: `\"(\" \"0\" \")\"`"
    );
}

#[test]
fn half_typed_text_has_symbols_definitions_and_completions() {
    let (_folder, mut client, [root, part]) = project();
    client.change(
        &part,
        2,
        json!([{ "range": range(5, 0, 0), "text": "New = (Sum Nu\n#[in" }]),
    );
    let symbols = client.request("textDocument/documentSymbol", at(&part, 0, 0));
    assert_eq!(
        strings(&symbols, "name"),
        ["Atom", "Within", "Number", "New"]
    );
    assert_eq!(
        client.request("textDocument/definition", at(&part, 5, 8))[0]["uri"],
        root
    );
    for (line, character, wanted, unwanted) in [
        (5, 13, "Number", "inline"),
        (5, 13, "\"+\"", "T"),
        (3, 21, "T", "pub"),
        (6, 4, "inline", "Sum"),
    ] {
        let labels = strings(
            &client.request("textDocument/completion", at(&part, line, character)),
            "label",
        );
        assert!(
            labels.iter().any(|it| it == wanted) && labels.iter().all(|it| it != unwanted),
            "{labels:?}"
        );
    }
    assert_eq!(
        client.request("textDocument/formatting", at(&part, 0, 0)),
        json!(null)
    );
}

#[test]
fn it_formats_and_colours() {
    let (mut client, can) = Client::new(program(), json!({}));
    let uri = "untitled:one";
    client.open(uri, "grammar;/* a\nb */\npub A:u8=<x:A?> r\"b\"=>1;");
    let edits = client.request("textDocument/formatting", at(uri, 0, 0));
    client.change(uri, 2, as_changes(&edits));
    assert_eq!(
        client.request("textDocument/formatting", at(uri, 0, 0)),
        json!([])
    );

    let lines = ["grammar; /* a", "b */", "pub A: u8 = <x:A?> r\"b\" => 1;"];
    let legend = &can["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data = client.request("textDocument/semanticTokens/full", at(uri, 0, 0))["data"].clone();
    let (mut line, mut start, mut coloured) = (0, 0, Vec::new());
    for token in serde_json::from_value::<Vec<usize>>(data)
        .unwrap()
        .chunks(5)
    {
        (line, start) = (
            line + token[0],
            token[1] + if token[0] == 0 { start } else { 0 },
        );
        coloured.push(format!(
            "{} {}",
            &lines[line][start..start + token[2]],
            legend[token[3]].as_str().unwrap()
        ));
    }
    coloured.retain(|it| !it.ends_with("operator"));
    assert_eq!(
        coloured.join(", "),
        "grammar keyword, /* a comment, b */ comment, pub keyword, A function, x variable, A function, r\"b\" regexp, 1 number"
    );
}

#[test]
fn rustc_s_errors_stand_in_the_action_once_the_user_asks_for_them() {
    let grammar = "grammar;\npub A: u8 = \"absent\" => 1 + absent;\n";
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[package]\nname = \"checked\"\nedition = \"2024\"\n[workspace]\n[dependencies]\nlrbuild-runtime.path = {:?}",
        repository.join("lrbuild-runtime")
    );
    let script = "fn main() { std::fs::write(\"ran\", \"\").unwrap() }";
    let folder = folder_with(&[
        ("Cargo.toml", &manifest),
        ("build.rs", script),
        ("src/lib.rs", "pub mod lang;"),
        ("src/lang.lr", grammar),
    ]);
    crate::lrbuild_in(folder.path(), "generate %src/lang.lr -o %src/lang.rs", "").fine();
    let uri = uri(&folder.path().join("src/lang.lr"));
    let saved = json!({ "textDocument": { "uri": uri } });

    let (mut client, _) = Client::new(program(), json!({}));
    client.open(&uri, grammar);
    client.notify("textDocument/didSave", saved.clone());
    assert_eq!(client.diagnostics(&uri, 1), [Value::Null; 0]);
    assert!(!folder.path().join("ran").exists());

    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "lrbuild": { "cargoCheck": true } } }),
    );
    client.notify("textDocument/didSave", saved);
    let message = client.wait(|it| {
        it["params"]["diagnostics"][0]["source"] == "rustc" || it["method"] == "window/logMessage"
    });
    assert_eq!(
        message["params"]["diagnostics"][0]["range"],
        range(1, 28, 34),
        "{message}"
    );
}
