//! The entry points for build scripts and tests.

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::files::{self, Generated};
use crate::{Algorithm, Error, Options, cargo};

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
    /// lrbuild did not generate is never overwritten, and a bad grammar leaves its parser as it was.
    pub fn out_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(directory.into());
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
        cargo::reporting(processed.and_then(|()| self.remove_orphans(grammar)))
    }

    /// Does what [`process_dir`](crate::process_dir) does, with these settings.
    ///
    /// # Errors
    ///
    /// With the errors of all the grammars.
    pub fn process_dir(&self, directory: impl AsRef<Path>) -> Result<(), Error> {
        let directory = directory.as_ref();
        cargo::watch(directory);
        cargo::reporting(files::grammars_below(directory).and_then(|grammars| {
            Error::gather(grammars.iter().map(|it| self.process_file(it, directory)))?;
            self.remove_orphans(&directory.join("grammar"))
        }))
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
        let options = self.options();
        let (generated, _warnings) = generate(grammar.as_ref(), &options)?;
        generated.check(parser.as_ref(), &options.flags())
    }

    fn process_file(&self, grammar: &Path, base: &Path) -> Result<(), Error> {
        cargo::watch(grammar);
        let output = self.output(grammar, base)?;
        cargo::claim(&output, grammar)?;
        let (generated, warnings) = generate(grammar, &self.options())?;
        warnings.iter().for_each(|it| cargo::warn(it));
        if cargo::is_scratch(&output) {
            return generated.write(&output);
        }
        cargo::watch(&output);
        generated.vendor(&output)
    }

    fn output(&self, grammar: &Path, base: &Path) -> Result<PathBuf, Error> {
        let scratch = cargo::out_dir();
        let Some(directory) = self.out_dir.as_ref().or(scratch.as_ref()) else {
            let error = Diagnostic::error("`OUT_DIR` is not set, so this is no build script")
                .help("call lrbuild from build.rs, or choose a directory with `Config::out_dir`");
            return Err(Error::in_file(grammar, error));
        };
        // Of a grammar that the build script wrote, the way to `OUT_DIR` is no part of the name.
        let is_written = base == Path::new(".") && cargo::is_scratch(grammar);
        let base = grammar.parent().filter(|_| is_written).unwrap_or(base);
        Ok(directory.join(files::output_below(grammar, base)))
    }

    /// A parser left in `OUT_DIR` by a grammar that was since moved would still be included.
    fn remove_orphans(&self, neighbour: &Path) -> Result<(), Error> {
        match (&self.out_dir, cargo::out_dir()) {
            (None, Some(out_dir)) => files::remove_orphans(&out_dir, neighbour, cargo::is_claimed),
            _ => Ok(()),
        }
    }

    fn options(&self) -> Options {
        Options {
            algorithm: self.algorithm,
            features: self
                .features
                .clone()
                .map_or_else(cargo::features, FromIterator::from_iter),
        }
    }
}

/// Gives the warnings too, one line each.
fn generate(grammar: &Path, options: &Options) -> Result<(Generated, Vec<String>), Error> {
    let source = files::read_source(grammar)?;
    let mut diagnostics = Default::default();
    let Some(code) = crate::generate(&source, options, &mut diagnostics) else {
        return Err(Error::new(source, diagnostics));
    };
    let warnings = diagnostics.shown().map(|it| it.headline(&source)).collect();
    Ok((Generated::new(grammar, &code), warnings))
}
