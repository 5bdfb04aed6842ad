//! The JSON grammar gives what `serde_json` gives, on real files and on damaged ones.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use lrbuild_tests::json::ValueParser;
use lrbuild_tests::json_value::Json;
use lrbuild_tests::random::Random;
use serde_json::Value;

/// With sorted members, of which the last of one name counts, and with every number a float.
fn normal(json: Json) -> Value {
    match json {
        Json::Null => Value::Null,
        Json::Bool(value) => value.into(),
        Json::Number(number) => number.into(),
        Json::String(text) => text.into(),
        Json::Array(items) => items.into_iter().map(normal).collect(),
        Json::Object(members) => {
            let members = members.into_iter();
            members.map(|(key, it)| (key, normal(it))).collect()
        }
    }
}

fn with_floats(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(members) => {
            let members = members.into_iter();
            members.map(|(key, it)| (key, with_floats(it))).collect()
        }
        other => other,
    }
}

/// Gives whether the text is JSON.
fn assert_same(text: &str, name: &str) -> bool {
    let ours = ValueParser::new().parse(text).map(normal).ok();
    let theirs = serde_json::from_str(text).map(with_floats).ok();
    assert!(ours == theirs, "{name}");
    ours.is_some()
}

fn metadata() -> String {
    let version = Command::new(env!("CARGO")).arg("-vV").output().unwrap();
    let version = String::from_utf8(version.stdout).unwrap();
    let host = version.lines().find_map(|it| it.strip_prefix("host: "));
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--all-features"])
        .args(["--filter-platform", host.unwrap()])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn find_json(directory: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_type().unwrap().is_dir() {
            find_json(&path, found);
        } else if path.extension().is_some_and(|it| it == "json") {
            found.push(path);
        }
    }
}

#[test]
fn cargo_metadata_and_the_files_of_its_packages() {
    let metadata = metadata();
    assert!(assert_same(&metadata, "cargo metadata"));

    let metadata: Value = serde_json::from_str(&metadata).unwrap();
    let mut files = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        if !package["source"].is_null() {
            let manifest = Path::new(package["manifest_path"].as_str().unwrap());
            find_json(manifest.parent().unwrap(), &mut files);
        }
    }
    let is_json = |path: &&PathBuf| {
        fs::read_to_string(path).is_ok_and(|text| assert_same(&text, &path.display().to_string()))
    };
    assert!(files.iter().filter(is_json).count() > 10);
}

#[test]
fn a_damaged_document_is_judged_alike() {
    let document = r#"{"a\n\u00e9/é": [0, -1.5e+3, 2E-2, true, null], "b": {"c": [], "b": false}}"#;
    let (characters, mut random) = (Vec::from_iter(document.chars()), Random::new(2));
    let mut valid = 0;
    for _ in 0..3000 {
        let mut damaged = characters.clone();
        let at = random.below(damaged.len());
        match random.below(3) {
            0 => drop(damaged.remove(at)),
            1 => damaged.insert(at, characters[random.below(characters.len())]),
            _ => damaged[at] = characters[random.below(characters.len())],
        }
        let text = String::from_iter(damaged);
        valid += usize::from(assert_same(&text, &text));
    }
    assert!((300..2700).contains(&valid), "{valid}");
}
