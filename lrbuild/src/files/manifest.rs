//! Finds out from `Cargo.toml` what a package calls the runtime.
//!
//! Cargo tells a build script nothing of the package's dependencies. With
//! `lalrpop-util = { package = "lrbuild-runtime" }`, generated code has to say `lalrpop_util`.

use std::fs;
use std::path::{Path, PathBuf};

use toml_span::Value;

use super::paths::normalised;

const RUNTIME: &str = "lrbuild-runtime";
/// The tables to search, in order. A dev- or build-dependency counts only if there is no normal
/// one.
const TABLES: [&str; 5] = [
    "dependencies",
    "dev-dependencies",
    "dev_dependencies",
    "build-dependencies",
    "build_dependencies",
];

#[derive(Default)]
pub(crate) struct RuntimeDependency {
    /// The runtime's name in Rust. `None` if no manifest names it, or a manifest cannot be read.
    pub name: Option<String>,
    /// The manifests that the answer depends on.
    pub manifests: Vec<PathBuf>,
}

/// Looks up the runtime in the manifest of the package that contains `path`.
pub(crate) fn runtime_dependency(path: &Path) -> RuntimeDependency {
    let mut found = RuntimeDependency::default();
    found.name = search(&normalised(path), &mut found.manifests).map(|it| it.replace('-', "_"));
    found
}

fn search(path: &Path, manifests: &mut Vec<PathBuf>) -> Option<String> {
    let (file, text) = manifests_above(path).next()?;
    manifests.push(file.clone());
    let package = toml_span::parse(&text).ok()?;
    let targets = entries(field(&package, "target")).map(|it| it.1);
    let scopes = Vec::from_iter([&package].into_iter().chain(targets));
    let tables = TABLES
        .iter()
        .flat_map(|name| scopes.iter().map(move |it| field(it, name)));
    let dependencies = Vec::from_iter(tables.flat_map(entries));

    let inherits = |entry| field(entry, "workspace").is_some();
    let mut inherited = Vec::new();
    if dependencies.iter().any(|it| inherits(it.1)) {
        let stated = package
            .pointer("/package/workspace")
            .and_then(Value::as_str);
        let start = normalised(&file.with_file_name(stated.unwrap_or(".")));
        let root =
            manifests_above(&start).find_map(|(file, text)| Some((file, shared_names(&text)?)));
        if let Some((root, names)) = root {
            manifests.extend((root != file).then_some(root));
            inherited = names;
        }
    }
    let found = dependencies
        .into_iter()
        .find(|&(name, entry)| match inherits(entry) {
            true => inherited.iter().any(|it| it == name),
            false => is_runtime(name, entry),
        });
    found.map(|it| it.0.to_owned())
}

/// Returns the runtime's names in `[workspace.dependencies]`, or `None` if `text` is not the
/// manifest of a workspace root.
fn shared_names(text: &str) -> Option<Vec<String>> {
    let manifest = toml_span::parse(text).ok()?;
    let shared = entries(field(field(&manifest, "workspace")?, "dependencies"));
    let names = shared.filter(|&(name, entry)| is_runtime(name, entry));
    Some(names.map(|it| it.0.to_owned()).collect())
}

fn is_runtime(name: &str, entry: &Value<'_>) -> bool {
    field(entry, "package")
        .and_then(Value::as_str)
        .unwrap_or(name)
        == RUNTIME
}

/// The path and text of each `Cargo.toml` in `path` or above it, nearest first.
fn manifests_above(path: &Path) -> impl Iterator<Item = (PathBuf, String)> {
    let files = path.ancestors().map(|it| it.join("Cargo.toml"));
    files.filter_map(|file| fs::read_to_string(&file).ok().map(|text| (file, text)))
}

fn field<'a, 'text>(table: &'a Value<'text>, key: &str) -> Option<&'a Value<'text>> {
    entries(Some(table)).find(|it| it.0 == key).map(|it| it.1)
}

fn entries<'a, 'text>(
    table: Option<&'a Value<'text>>,
) -> impl Iterator<Item = (&'a str, &'a Value<'text>)> + use<'a, 'text> {
    let table = table.and_then(Value::as_table).into_iter().flatten();
    table.map(|(key, value)| (&*key.name, value))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(root: &str, member: &str) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        let package = folder.path().join("crates/member");
        fs::create_dir_all(&package).unwrap();
        fs::write(folder.path().join("Cargo.toml"), root).unwrap();
        fs::write(package.join("Cargo.toml"), member).unwrap();
        runtime_dependency(&package.join("src/lang.rs")).name
    }

    #[test]
    fn it_finds_each_way_of_writing_a_dependency() {
        let root = "[workspace.dependencies]\nother = '1'\nmy-rt.package = 'lrbuild-runtime'";
        for member in [
            "[dependencies]\nmy-rt = { package = \"lrbuild-runtime\", version = '1' }",
            "\u{feff}[dependencies.my-rt] # renamed\r\npackage = 'lrbuild-runtime'\r\n",
            "dependencies.\"my-rt\".package = 'lrbuild-runtime'",
            "[dependencies]\nmy-rt = {\n  package = 'lrbuild-runtime',\n}",
            "[target.'cfg(unix)'.dependencies]\nmy-rt = { package = 'lrbuild-runtime' }",
            "[dev-dependencies]\nmy-rt = { package = 'lrbuild-runtime' }",
            "[dependencies]\nother.workspace = true\nmy-rt.workspace = true",
            "package.workspace = '../..'\n[dependencies]\nmy-rt = { workspace = true }",
            "[dependencies]\nlrbuild-runtime.package = 'x'\nmy-rt.package = 'lrbuild-runtime'",
        ] {
            assert_eq!(name(root, member).as_deref(), Some("my_rt"), "{member}");
        }
    }

    #[test]
    fn it_finds_nothing_where_the_package_does_not_name_the_runtime() {
        let root = "[workspace.dependencies]\nrt.package = 'lrbuild-runtime'";
        for member in [
            "",
            "[dependencies]\nrt = '1'",
            "# rt.package = 'lrbuild-runtime'",
            "[[",
        ] {
            assert_eq!(name(root, member), None, "{member}");
        }
    }
}
