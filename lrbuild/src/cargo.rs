//! A build script's dealings with Cargo.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::{Generated, is_same_file};

/// Runs the build script again when `path`, or anything below it, changes.
pub(crate) fn watch(path: &Path) {
    cargo_emit::rerun_if_changed!(path.display());
}

pub(crate) fn warn(line: &str) {
    cargo_emit::warning!("{}", line);
}

/// Fails the build on an error, even if the build script goes on to ignore it.
pub(crate) fn reporting(result: Result<(), Error>) -> Result<(), Error> {
    for line in result.as_ref().err().into_iter().flat_map(Error::headlines) {
        cargo_emit::pair!(":error", "{}", line);
    }
    result
}

/// `subject` is the path for an error to name.
pub(crate) fn out_dir(subject: &Path) -> Result<PathBuf, Error> {
    env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(|| {
        let error = Diagnostic::error("`OUT_DIR` is not set, so this is no build script")
            .help("call lrbuild from build.rs, or choose a directory with `Config::out_dir`");
        Error::in_file(subject, error)
    })
}

/// Whether `path` lies in `OUT_DIR`.
pub(crate) fn is_scratch(path: &Path) -> bool {
    env::var_os("OUT_DIR").is_some_and(|out_dir| path.starts_with(out_dir))
}

/// The crate's enabled features.
pub(crate) fn features() -> Vec<String> {
    let names = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    let features =
        names.filter_map(|name| Some(name.strip_prefix("CARGO_FEATURE_")?.to_lowercase()));
    features.collect()
}

/// Notes that `output` belongs to `grammar`, unless it already belongs to another.
///
/// The calls of one build script share nothing else, so this is kept for the whole process.
pub(crate) fn claim(output: &Path, grammar: &Path) -> Result<(), Error> {
    static CLAIMS: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    match claims.iter().find(|(claimed, _)| claimed == output) {
        Some((_, owner)) if owner.exists() && !is_same_file(owner, grammar) => {
            Err(Generated::shared_output(output, owner, grammar))
        }
        _ => {
            claims.push((output.to_owned(), grammar.to_owned()));
            Ok(())
        }
    }
}
