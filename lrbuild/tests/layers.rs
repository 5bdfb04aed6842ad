//! Reads the generator's source, to keep its imports pointing one way.

use std::fs;
use std::path::{Path, PathBuf};

/// A module may import those before it. The crate's root re-exports the public ones.
const ORDER: &str = "random collections algorithm backend diagnostic error grammar rust_names \
    program syntax lower automaton conflict storage table lexer advice hints emit options pipeline \
    files cargo config lalrpop live interpret yacc format workbench lsp cli";

/// The files of a module, but for its tests.
fn files(path: PathBuf) -> Vec<PathBuf> {
    let name = path.file_name().unwrap().to_string_lossy();
    if name.contains("tests") || name == "peers.rs" {
        return Vec::new();
    }
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|it| files(it.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(
            path.extension()
                .is_some_and(|it| it == "rs")
                .then_some(path),
        ),
    }
}

/// The first segment of each path after `crate::`, also within `crate::{a::B, c}`.
fn imports(code: &str) -> Vec<&str> {
    let paths = code
        .split("crate::")
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(group) => group.split(';').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
    let is_end = |it: char| !it.is_alphanumeric() && it != '_';
    paths
        .map(|it| it.trim_start().split(is_end).next().unwrap())
        .collect()
}

#[test]
fn a_module_imports_only_earlier_ones() {
    let (order, mut count) = (Vec::from_iter(ORDER.split_whitespace()), 0);
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in fs::read_dir(source).unwrap().map(|it| it.unwrap().path()) {
        let module = path.file_stem().unwrap().to_string_lossy().into_owned();
        if ["lib", "bin", "testing"].contains(&&*module) {
            continue;
        }
        let layer = order.iter().position(|&it| it == module).expect(&module);
        for file in files(path) {
            let text = fs::read_to_string(&file).unwrap().replace("\r\n", "\n");
            let lines = text
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .lines();
            let code = String::from_iter(lines.filter(|it| !it.trim_start().starts_with("//")));
            for name in imports(&code) {
                assert!(
                    !order[layer + 1..].contains(&name),
                    "{} uses `{name}`",
                    file.display()
                );
                count += 1;
            }
        }
    }
    assert!(count > 300, "the imports were not found");
}
