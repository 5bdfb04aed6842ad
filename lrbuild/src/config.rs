//! [`Config`], the entry point for build scripts and tests. It finds and reads grammars, runs
//! [`crate::pipeline`] on each, writes the parsers, and tells Cargo what to watch.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Source};
use crate::files::{self, GeneratedFile};
use crate::options::Options;
use crate::options::Runtime;
use crate::syntax::{self, Role};
use crate::{Algorithm, Error, cargo};

/// Generates parsers with other than the default settings.
///
/// ```no_run
/// use lrbuild::{Algorithm, Config};
///
/// fn main() -> Result<(), lrbuild::Error> {
///     Config::new().algorithm(Algorithm::Lalr).process("src/lang.lr")
/// }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    algorithm: Option<Algorithm>,
    features: Option<Vec<String>>,
    out_dir: Option<PathBuf>,
    runtime: Option<String>,
}

/// Whether Cargo is told which files to watch. Once a build script names one file, Cargo stops
/// watching the rest of the package.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Watch {
    Inputs,
    Nothing,
}

impl Config {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides the grammar's `#[algorithm(…)]`, and the default of [`Algorithm::Ielr`].
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = Some(algorithm);
        self
    }

    /// Sets the features that `#[cfg(feature = "…")]` sees, in place of the crate's enabled ones.
    pub fn features(mut self, features: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.features = Some(features.into_iter().map(Into::into).collect());
        self
    }

    /// Writes below `directory` in place of `OUT_DIR`.
    ///
    /// With `"src"`, the parser of `src/lang.lr` is vendored as `src/lang.rs`. A file that
    /// lrbuild did not generate is never overwritten, and a bad grammar leaves its parser as it
    /// was.
    pub fn out_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(directory.into());
        self
    }

    /// Sets the path by which generated code names `lrbuild-runtime`, such as `crate::runtime`.
    ///
    /// The default is the name that the package's `Cargo.toml` gives that dependency. Set it if the
    /// runtime is only reached through another crate, or if there is no such manifest.
    pub fn runtime(mut self, path: impl Into<String>) -> Self {
        self.runtime = Some(path.into());
        self
    }

    /// Does what [`process`](crate::process) does, with these settings.
    ///
    /// # Errors
    ///
    /// If the grammar is wrong or unreadable, or the parser cannot be written.
    pub fn process(&self, grammar: impl AsRef<Path>) -> Result<(), Error> {
        let grammar = grammar.as_ref();
        let processed = self.process_file(grammar, Path::new("."));
        cargo::report_failure(processed.and_then(|()| self.remove_orphans(grammar)))
    }

    /// Does what [`process_dir`](crate::process_dir) does, with these settings.
    ///
    /// # Errors
    ///
    /// With the errors of all the grammars.
    pub fn process_dir(&self, directory: impl AsRef<Path>) -> Result<(), Error> {
        let directory = directory.as_ref();
        cargo::watch(directory);
        cargo::report_failure(
            find_grammars(directory, &["lr", "lalrpop"]).and_then(|grammars| {
                Error::gather(grammars.iter().map(|it| self.process_file(it, directory)))?;
                self.remove_orphans(&directory.join("grammar"))
            }),
        )
    }

    /// Does what [`check_vendored`](crate::check_vendored) does, with these settings.
    ///
    /// # Errors
    ///
    /// If the parser is stale or missing, or the grammar is wrong.
    pub fn check_vendored(
        &self,
        grammar: impl AsRef<Path>,
        parser: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let options = self.options(parser.as_ref(), Watch::Nothing)?;
        let (generated, _warnings) = generate(files::read_source(grammar.as_ref())?, &options)?;
        generated.check(parser.as_ref(), &options.flags())
    }

    fn process_file(&self, grammar: &Path, base: &Path) -> Result<(), Error> {
        let output = self.output(grammar, base)?;
        self.write(grammar, &output, Watch::Inputs).map(drop)
    }

    /// Generates the parser of `grammar`, and puts it at `output`.
    pub(crate) fn write(
        &self,
        grammar: &Path,
        output: &Path,
        watch: Watch,
    ) -> Result<GeneratedFile, Error> {
        watch.add(grammar);
        cargo::claim(output, grammar)?;
        let source = files::read_source(grammar)?;
        // Included files are watched even under `Watch::Nothing`: a script that prints its own
        // directive for the grammar would miss them.
        if source.parts.len() > 1 {
            source
                .parts
                .iter()
                .skip(usize::from(watch == Watch::Inputs))
                .for_each(|it| cargo::watch(&it.path));
        }
        let (generated, warnings) = generate(source, &self.options(output, watch)?)?;
        warnings.iter().for_each(|it| cargo::warn(it));
        if cargo::is_in_out_dir(output) {
            generated.write(output)?;
        } else {
            watch.add(output);
            generated.vendor(output)?;
        }
        Ok(generated)
    }

    fn output(&self, grammar: &Path, base: &Path) -> Result<PathBuf, Error> {
        let cargo_out_dir = cargo::out_dir();
        let Some(directory) = self.out_dir.as_ref().or(cargo_out_dir.as_ref()) else {
            let error = Diagnostic::error("`OUT_DIR` is not set, so this is no build script")
                .help("call lrbuild from build.rs, or choose a directory with `Config::out_dir`");
            return Err(Error::in_file(grammar, error));
        };
        // If the build script wrote the grammar into `OUT_DIR`, the path to that directory must not
        // become part of the parser's name.
        let is_written = base == Path::new(".") && cargo::is_in_out_dir(grammar);
        let base = grammar.parent().filter(|_| is_written).unwrap_or(base);
        Ok(directory.join(files::output_below(grammar, base)))
    }

    /// Deletes the parsers in `OUT_DIR` whose grammars were moved or deleted, as `include_parser!`
    /// would still find them.
    fn remove_orphans(&self, neighbour: &Path) -> Result<(), Error> {
        match (&self.out_dir, cargo::out_dir()) {
            (None, Some(out_dir)) => files::remove_orphans(&out_dir, neighbour, cargo::is_claimed),
            _ => Ok(()),
        }
    }

    fn options(&self, output: &Path, watch: Watch) -> Result<Options, Error> {
        let runtime = match &self.runtime {
            Some(path) => Runtime::chosen(path)
                .map_err(|message| Error::in_file(output, Diagnostic::error(message)))?,
            None => {
                let package = cargo::package_dir().filter(|_| cargo::is_in_out_dir(output));
                let found = files::runtime_dependency(package.as_deref().unwrap_or(output));
                found.manifests.iter().for_each(|it| watch.add(it));
                found.name.map(Runtime::Found).unwrap_or_default()
            }
        };
        Ok(Options {
            algorithm: self.algorithm,
            features: self
                .features
                .clone()
                .map_or_else(cargo::features, FromIterator::from_iter),
            runtime,
        })
    }
}

impl Watch {
    fn add(self, path: &Path) {
        if self == Self::Inputs {
            cargo::watch(path);
        }
    }
}

/// Lists the grammars below `directory`, without the files that they include. Warns if there is
/// none, as the build would otherwise fail later with a missing file.
pub(crate) fn find_grammars(directory: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Error> {
    let grammars = without_parts(files::grammars_below(directory, extensions)?);
    if grammars.is_empty() {
        let (kinds, place) = (extensions.join("` or `."), files::normalised(directory));
        let warning = format!(
            "no grammar found: there is no `.{kinds}` file below `{}`",
            place.display()
        );
        cargo::warn(&warning.replace(['\n', '\r'], " "));
    }
    Ok(grammars)
}

/// Drops the parts from `paths`: files without `grammar;`, which exist to be included. A part that
/// no grammar in `paths` includes gets a warning, as its `grammar;` may be missing by accident.
fn without_parts(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let (mut included, mut strays) = (HashSet::new(), Vec::new());
    let mut parts = HashSet::new();
    for path in &paths {
        let Ok(source) = files::read_source(path) else {
            continue;
        };
        match syntax::role(&source) {
            Role::Grammar => included.extend(
                source.parts[1..]
                    .iter()
                    .map(|it| files::canonical_path(&it.path)),
            ),
            role => {
                parts.insert(path.clone());
                strays.extend((role == Role::Part).then(|| path.clone()));
            }
        }
    }
    let is_included = |path: &Path| included.contains(&files::canonical_path(path));
    for path in strays.iter().filter(|it| !is_included(it)) {
        let warning = Diagnostic::warning(
            "this file is passed over: it has no `grammar;`, and no grammar here includes it",
        );
        cargo::warn(&warning.headline(&Source::new(path, "")));
    }
    paths.retain(|it| !(strays.contains(it) || parts.contains(it) && is_included(it)));
    paths
}

/// Returns the parser's file and the grammar's warnings, one line each.
fn generate(source: Source, options: &Options) -> Result<(GeneratedFile, Vec<String>), Error> {
    let mut diagnostics = Default::default();
    let Some(code) = crate::pipeline::generate(&source, options, &mut diagnostics) else {
        return Err(Error::new(source, diagnostics));
    };
    let warnings = diagnostics.shown().map(|it| it.headline(&source)).collect();
    Ok((GeneratedFile::new(&source.parts[0].path, &code), warnings))
}
