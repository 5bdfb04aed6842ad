//! A user's crate in a scratch folder, driven by real Cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// The root of this repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the crate is in a workspace")
}

/// A crate that depends on this checkout by path.
///
/// All share one target directory, so that lrbuild is compiled once. That is why each needs a
/// name of its own.
pub struct Project {
    name: String,
    directory: TempDir,
}

impl Project {
    /// A crate whose build script processes `src/lang.lr`. It has no other source yet.
    pub fn new(name: &str) -> Self {
        let directory = tempfile::Builder::new().prefix("lrbuild é ").tempdir();
        let project = Self {
            name: name.to_owned(),
            directory: directory.expect("a scratch folder"),
        };
        let lock = fs::read(repository().join("Cargo.lock")).expect("the workspace's lock file");
        project.write("Cargo.lock", lock);
        project.manifest("2024", "[build-dependencies]\n{lrbuild}");
        project.build_script(r#"lrbuild::process("src/lang.lr")"#);
        project
    }

    /// Writes `Cargo.toml`. In `rest`, `{lrbuild}` stands for the dependency on the generator.
    pub fn manifest(&self, edition: &str, rest: &str) -> &Self {
        let dependency = |name| format!("{name} = {{ path = {:?} }}", repository().join(name));
        let manifest = format!(
            "[package]\nname = {:?}\nversion = \"0.0.0\"\nedition = {edition:?}\n\n[workspace]\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n[dependencies]\n{}\n\n{}\n",
            self.name,
            dependency("lrbuild-runtime"),
            rest.replace("{lrbuild}", &dependency("lrbuild")),
        );
        self.write("Cargo.toml", manifest)
    }

    /// Writes a `build.rs` whose `main` has this body.
    pub fn build_script(&self, body: &str) -> &Self {
        let script =
            format!("//! Build.\n\nfn main() -> Result<(), lrbuild::Error> {{\n    {body}\n}}\n");
        self.write("build.rs", script)
    }

    /// The absolute path of one of its files.
    pub fn path(&self, file: &str) -> PathBuf {
        self.directory.path().join(file)
    }

    /// Writes a file, and the directories above it.
    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(file);
        fs::create_dir_all(path.parent().expect("a file has a parent")).expect(file);
        fs::write(path, contents).expect(file);
        self
    }

    /// Reads a file.
    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).expect(file)
    }

    /// Runs Cargo offline. Flags for rustc that the test run was given do not reach it.
    pub fn cargo(&self, arguments: &[&str]) -> Outcome {
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(self.directory.path())
            .env(
                "CARGO_TARGET_DIR",
                Path::new(env!("OUT_DIR")).join("../../../../scratch"),
            )
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never")
            .env_remove("CARGO_TERM_QUIET")
            .env_remove("OUT_DIR")
            .env_remove("RUSTFLAGS")
            .output()
            .expect("Cargo runs");
        Outcome {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

/// How a command ended.
#[derive(Debug)]
#[must_use]
pub struct Outcome {
    /// None if a signal ended it.
    pub status: Option<i32>,
    /// What it printed as results.
    pub stdout: String,
    /// What it printed as diagnostics.
    pub stderr: String,
}

impl Outcome {
    /// Asserts success without a warning, and gives the standard output.
    #[track_caller]
    pub fn clean(self) -> String {
        assert!(
            self.status == Some(0) && !self.stderr.contains("warning"),
            "{}{}",
            self.stdout,
            self.stderr
        );
        self.stdout
    }

    /// Asserts success, and gives the standard output.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// Asserts success, and gives the diagnostics.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stderr
    }

    /// Asserts failure, with each of `phrases` somewhere in the output, and gives the output.
    #[track_caller]
    pub fn fails_with(self, phrases: &[&str]) -> String {
        let output = self.stdout + &self.stderr;
        assert_ne!(self.status, Some(0), "{output}");
        for phrase in phrases {
            assert!(output.contains(phrase), "no {phrase:?} in:\n{output}");
        }
        output
    }
}
