//! The `lrbuild` command, as its users call it.

mod check;
mod early;
mod fmt;
mod forks;
mod generate;
mod include;
mod lsp;
mod manual;
mod mutation;
mod parse;
mod process;
mod textbook;
mod workbench;

use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

#[derive(Debug)]
struct Output {
    status: u8,
    stdout: String,
    stderr: String,
}

/// Runs a line of words in this process. `@name` is a grammar of these tests.
fn lrbuild(line: &str, stdin: impl AsRef<[u8]>) -> Output {
    lrbuild_in(Path::new(""), line, stdin)
}

/// The same, where `%name` is a file in `folder`.
fn lrbuild_in(folder: &Path, line: &str, stdin: impl AsRef<[u8]>) -> Output {
    let arguments = line.split_whitespace().map(|word| match word.split_at(1) {
        ("@", name) => Path::new("tests/cli/grammars").join(name),
        ("%", name) => folder.join(name),
        _ => word.into(),
    });
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let status = lrbuild::cli::run(arguments, &mut stdin.as_ref(), &mut stdout, &mut stderr);
    Output {
        status,
        stdout: String::from_utf8(stdout).unwrap(),
        stderr: String::from_utf8(stderr).unwrap(),
    }
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::Builder::new().prefix("é é").tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

impl Output {
    /// Standard output, after a success.
    #[track_caller]
    fn fine(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    fn fails(&self, status: u8, message: &str) {
        assert_eq!(self.status, status, "{self:#?}");
        assert!(self.stderr.contains(message), "{}", self.stderr);
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
