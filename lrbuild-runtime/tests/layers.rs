//! Reads the runtime's source, to keep its layers in order and its LR step in one place.

use std::fs;
use std::path::{Path, PathBuf};

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Each file of a top-level module, by its path below `src`, without comments.
fn files(module: &str) -> Vec<(String, String)> {
    let mut paths = vec![source().join(module), source().join(format!("{module}.rs"))];
    while let Some(index) = paths.iter().position(|it| !it.is_file()) {
        let entries = fs::read_dir(paths.swap_remove(index)).into_iter().flatten();
        paths.extend(entries.map(|it| it.unwrap().path()));
    }
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let code = text.lines().filter(|it| !it.trim_start().starts_with("//"));
        let name = path.strip_prefix(source()).unwrap().to_string_lossy();
        (name.replace('\\', "/"), Vec::from_iter(code).join("\n"))
    };
    paths.into_iter().map(read).collect()
}

/// From the lowest layer up.
fn modules() -> Vec<String> {
    let root = fs::read_to_string(source().join("lib.rs")).unwrap();
    let declared = root.lines().filter_map(|line| {
        let line = line.strip_prefix("pub ").unwrap_or(line);
        Some(line.strip_prefix("mod ")?.strip_suffix(';')?.to_owned())
    });
    declared.collect()
}

#[test]
fn a_module_imports_only_from_lower_layers() {
    let (modules, mut imports) = (modules(), 0);
    for (layer, module) in modules.iter().enumerate() {
        for (file, code) in files(module) {
            // A macro's paths are those of the generated code that it expands in.
            let code = code.replace("$crate::", "").replace("crate::__", "");
            for path in code.split("crate::").skip(1) {
                let name = path.split(|it: char| !it.is_alphanumeric() && it != '_');
                let name = name.into_iter().next().unwrap();
                let is_lower = modules[..=layer].iter().any(|it| it == name);
                assert!(
                    is_lower || file.ends_with("tests.rs"),
                    "{file} uses `{name}`"
                );
                imports += 1;
            }
        }
    }
    assert!(imports > 50, "the imports were not found");
}

#[test]
fn only_the_engine_and_the_hot_path_follow_a_goto() {
    let files = modules().into_iter().flat_map(|it| files(&it));
    let steppers = files.filter(|(_, code)| code.contains(".goto("));
    let mut steppers = Vec::from_iter(steppers.map(|(file, _)| file));
    steppers.sort();
    assert_eq!(
        steppers,
        [
            "driver/direct.rs",
            "driver/stack.rs",
            "engine/graph/step.rs",
            "engine/mod.rs"
        ]
    );
}
