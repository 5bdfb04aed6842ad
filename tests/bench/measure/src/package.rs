//! A crate in a scratch folder, with a target directory of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::run;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../..")
        .canonicalize()
        .unwrap()
}

/// What a crate makes its parser with.
#[derive(Clone, Copy, PartialEq)]
pub enum Generator {
    Lalrpop,
    Lrbuild,
    /// No build script, and lrbuild's runtime.
    Vendored,
}

pub struct Package {
    root: PathBuf,
    _scratch: TempDir,
}

impl Package {
    /// A crate that generates `src/GRAMMAR.lalrpop`. `dependencies` are lines of its manifest.
    pub fn new(generator: Generator, grammar: &str, edition: &str, dependencies: &str) -> Self {
        let ours = |name| format!("{name} = {{ path = {:?} }}", repository().join(name));
        let grammar = format!("\"src/{grammar}.lalrpop\"");
        let (runtime, tool, call) = match generator {
            Generator::Lalrpop => (
                r#"lalrpop-util = { version = "=0.23.2", features = ["lexer", "unicode"] }"#
                    .to_owned(),
                r#"lalrpop = "=0.23.2""#.to_owned(),
                "lalrpop::Configuration::new().use_cargo_dir_conventions()\
                 .emit_rerun_directives(true).process()"
                    .to_owned(),
            ),
            Generator::Lrbuild => (
                ours("lrbuild-runtime"),
                ours("lrbuild"),
                format!("lrbuild::process({grammar})"),
            ),
            Generator::Vendored => (ours("lrbuild-runtime"), String::new(), String::new()),
        };
        let scratch = tempfile::tempdir().unwrap();
        let package = Self {
            root: scratch.path().to_owned(),
            _scratch: scratch,
        };
        package.write(
            "Cargo.toml",
            &format!(
                "[workspace]\n[package]\nname = \"subject\"\nedition = {edition:?}\n[profile.release]\nstrip = true\n\
                 [dependencies]\n{runtime}\n{dependencies}\n[build-dependencies]\n{tool}\n"
            ),
        );
        if generator != Generator::Vendored {
            package.write("build.rs", &format!("fn main() {{ {call}.unwrap() }}"));
        }
        package
    }

    /// Moves it below the benchmark's target directory, where its build outlasts the run.
    pub fn kept_as(mut self, name: &str) -> Self {
        let manifest = fs::read_to_string(self.path("Cargo.toml")).unwrap();
        self.root = repository().join("tests/bench/target").join(name);
        self.write("Cargo.toml", &manifest.replace("strip = true", ""));
        self
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.root.join(file)
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        if fs::read_to_string(self.path(file)).ok().as_deref() != Some(text) {
            fs::write(self.path(file), text).unwrap();
        }
    }

    pub fn cargo(&self, arguments: &str) -> String {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments.split(' ')).current_dir(&self.root);
        run(cargo
            .env("CARGO_TARGET_DIR", self.path("target"))
            .env("CARGO_INCREMENTAL", "0"))
    }

    /// The file of this name that the debug build script left, or is.
    pub fn built(&self, file: &str) -> PathBuf {
        let directories = fs::read_dir(self.path("target/debug/build"))
            .unwrap()
            .flatten();
        let own = directories.filter(|it| it.file_name().to_string_lossy().starts_with("subject-"));
        own.map(|it| it.path().join(file))
            .find(|it| it.exists())
            .expect(file)
    }
}

/// The folder of a crate from the registry.
pub fn published_sources(name: &str, version: &str) -> PathBuf {
    let fetcher = Package::new(
        Generator::Vendored,
        "",
        "2024",
        &format!("{name} = \"={version}\""),
    );
    fetcher.write("src/lib.rs", "");
    let metadata: serde_json::Value =
        serde_json::from_str(&fetcher.cargo("metadata --format-version 1")).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|it| it["name"] == name).unwrap();
    Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("")
}

/// Gives `write` the path and the text of each text file at or below `path` in `root`.
pub fn copy(root: &Path, path: &str, write: &mut dyn FnMut(&str, String)) {
    for entry in fs::read_dir(root.join(path)).into_iter().flatten() {
        copy(
            root,
            &format!("{path}/{}", entry.unwrap().file_name().display()),
            write,
        );
    }
    if let Ok(text) = fs::read_to_string(root.join(path)) {
        write(path, text);
    }
}

pub fn size(path: &Path) -> u64 {
    fs::metadata(path).unwrap().len()
}

/// Prints sizes, each also as a share of the first.
pub fn print_sizes(title: &str, sizes: &[(&str, u64)]) {
    println!("\n{title}");
    for (name, bytes) in sizes {
        let share = *bytes as f64 / sizes[0].1 as f64;
        println!("  {name:<28} {bytes:>10} bytes {share:>7.3}");
    }
}
