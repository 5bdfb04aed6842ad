//! A build script's interface to Cargo: the variables that it reads, the directives that it prints,
//! and the record of which grammar owns each output.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crate::Error;
use crate::collections::StableSort;
use crate::files::{GeneratedFile, is_same_file, normalised};
use crate::lower::Features;

/// Runs the build script again when `path`, or anything below it, changes.
///
/// Paths in `OUT_DIR` are ignored. What the script writes there is always newer than the script's
/// start, so watching it would run the script on every build.
pub(crate) fn watch(path: &Path) {
    if is_in_out_dir(path) {
        return;
    }
    // Cargo notices a symlink's new target only by the directory that holds the link. That
    // directory is watched too, unless it contains `OUT_DIR`, which changes on every build.
    let absolute = normalised(path);
    let is_quiet = |directory: &&Path| out_dir().is_some_and(|it| !it.starts_with(directory));
    let around_link = absolute
        .parent()
        .filter(|_| path.is_symlink())
        .filter(is_quiet);
    for path in [path].into_iter().chain(around_link) {
        // A directive cannot hold a line break. The altered path does not exist, and Cargo treats a
        // missing path as changed.
        cargo_emit::rerun_if_changed!(path.to_string_lossy().replace(['\n', '\r'], "?"));
    }
}

pub(crate) fn warn(line: &str) {
    cargo_emit::warning!("{}", line);
}

/// Fails the build on an error, even if the build script goes on to ignore it.
///
/// When a script fails, Cargo prints each `cargo::error`, then the script's standard output with
/// the same lines, then its standard error. To avoid repeats, only a summary goes to Cargo at once.
/// The errors themselves follow only if the script drops the [`Error`] without printing it.
pub(crate) fn report_failure(result: Result<(), Error>) -> Result<(), Error> {
    result.map_err(|error| {
        fail(&error.summary());
        error.with_fallback(fail)
    })
}

fn fail(line: &str) {
    cargo_emit::pair!(":error", "{}", line);
}

pub(crate) fn out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").map(PathBuf::from)
}

pub(crate) fn package_dir() -> Option<PathBuf> {
    env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from)
}

/// Whether `path` lies in `OUT_DIR`.
pub(crate) fn is_in_out_dir(path: &Path) -> bool {
    out_dir().is_some_and(|out_dir| normalised(path).starts_with(normalised(&out_dir)))
}

/// The crate's enabled features, sorted.
pub(crate) fn features() -> Features {
    let mut features = match env::var("CARGO_CFG_FEATURE") {
        Ok(list) => list.split_terminator(',').map(str::to_owned).collect(),
        // Other tools that run build scripts may set only a variable for each feature.
        Err(_) => {
            let variables = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
            let names =
                variables.filter_map(|it| Some(it.strip_prefix("CARGO_FEATURE_")?.to_lowercase()));
            Features {
                names: names.collect(),
                are_inexact: true,
            }
        }
    };
    features.names.stable_sort();
    features
}

/// Records that `output` belongs to `grammar`. Fails if it already belongs to another grammar.
pub(crate) fn claim(output: &Path, grammar: &Path) -> Result<(), Error> {
    let (mut claims, key) = (claims(), normalised(output));
    if let Some(owner) = claims.get(&key)
        && owner.exists()
        && !is_same_file(owner, grammar)
    {
        return Err(GeneratedFile::shared_output(output, owner, grammar));
    }
    claims.insert(key, grammar.to_owned());
    Ok(())
}

pub(crate) fn is_claimed(output: &Path) -> bool {
    claims().contains_key(&normalised(output))
}

/// Maps each output to its grammar. The map is global because separate calls from one build script
/// share nothing but their process.
fn claims() -> MutexGuard<'static, HashMap<PathBuf, PathBuf>> {
    static CLAIMS: LazyLock<Mutex<HashMap<PathBuf, PathBuf>>> = LazyLock::new(Mutex::default);
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}
