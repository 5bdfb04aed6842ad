//! lalrpop's build interface as a layer over [`Config`], so that a build script can stay as it is.
//!
//! The two differ in where they look and write, and in what they tell Cargo. lalrpop names no file
//! to watch unless asked, so Cargo watches the whole package, and a script may rely on that.

use std::path::{Path, PathBuf};

use crate::config::{Watch, find_grammars};
use crate::diagnostic::Diagnostic;
use crate::files::normalised;
use crate::{Config, Error, cargo};

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// lalrpop's name for `Configuration::new().process_current_dir()`.
///
/// Unlike `process_dir("src")`, it also finds grammars outside `src`.
///
/// # Errors
///
/// With the errors of all the grammars.
pub fn process_root() -> Outcome {
    Configuration::new().process_current_dir()
}

/// lalrpop's older name for [`process_root`].
///
/// # Errors
///
/// With the errors of all the grammars.
pub fn process_root_unconditionally() -> Outcome {
    process_root()
}

/// lalrpop's name for `Configuration::new().process_dir("src")`.
///
/// # Errors
///
/// With the errors of all the grammars.
pub fn process_src() -> Outcome {
    Configuration::new().process_dir("src")
}

/// lalrpop's settings, for a build script that was written for it. New code should use [`Config`].
///
/// It looks only for `.lalrpop` files. The parser of `DIR/a/lang.lalrpop` is `OUT/a/lang.rs`, and
/// so is that of `DIR/src/a/lang.lalrpop`.
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    config: Config,
    in_dir: Option<PathBuf>,
    out_dir: Option<PathBuf>,
    emits_directives: bool,
}

impl Configuration {
    /// The default settings.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the directory that [`process`](Self::process) searches, in place of the current one.
    pub fn set_in_dir<P: Into<PathBuf>>(&mut self, directory: P) -> &mut Self {
        self.in_dir = Some(directory.into());
        self
    }

    /// Sets the directory for the parsers, in place of `OUT_DIR`.
    pub fn set_out_dir<P: Into<PathBuf>>(&mut self, directory: P) -> &mut Self {
        self.out_dir = Some(directory.into());
        self
    }

    /// Searches `src`, and writes to `OUT_DIR`.
    pub fn use_cargo_dir_conventions(&mut self) -> &mut Self {
        self.out_dir = cargo::out_dir();
        self.set_in_dir("src")
    }

    /// Writes each parser beside its grammar, for `mod lang;` to find.
    pub fn generate_in_source_tree(&mut self) -> &mut Self {
        self.set_in_dir(".").set_out_dir(".")
    }

    /// Whether to tell Cargo to run the script again only when a grammar changes. By default it
    /// runs after any change in the package.
    pub fn emit_rerun_directives(&mut self, emit: bool) -> &mut Self {
        self.emits_directives = emit;
        self
    }

    /// Sets the features that `#[cfg(feature = "…")]` sees, in place of the crate's enabled ones.
    pub fn set_features<I: IntoIterator<Item = String>>(&mut self, features: I) -> &mut Self {
        self.config = self.config.clone().features(features);
        self
    }

    /// Generates the parser of each grammar below the input directory.
    ///
    /// # Errors
    ///
    /// With the errors of all the grammars.
    pub fn process(&self) -> Outcome {
        self.process_dir(self.in_dir.as_deref().unwrap_or(Path::new(".")))
    }

    /// Generates the parser of each grammar below the current directory.
    ///
    /// # Errors
    ///
    /// With the errors of all the grammars.
    pub fn process_current_dir(&self) -> Outcome {
        self.process_dir(".")
    }

    /// Generates the parser of each grammar below `directory`.
    ///
    /// # Errors
    ///
    /// With the errors of all the grammars.
    pub fn process_dir<P: AsRef<Path>>(&self, directory: P) -> Outcome {
        let directory = directory.as_ref();
        let Some(out_dir) = self.out_dir.clone().or_else(cargo::out_dir) else {
            let error = Diagnostic::error("`OUT_DIR` is not set, so this is no build script")
                .help("choose a directory with `set_out_dir`");
            return reported(Err(Error::in_file(directory, error)));
        };
        let base = self.in_dir.as_deref().unwrap_or(directory);
        reported(find_grammars(directory, &["lalrpop"]).and_then(|grammars| {
            let files = grammars.iter().filter(|it| it.is_file());
            Error::gather(files.map(|it| self.write(it, &mirrored(it, base, &out_dir))))
        }))
    }

    /// Generates one parser: in the output directory if one is set, and else beside the grammar.
    ///
    /// # Errors
    ///
    /// If the grammar is wrong or unreadable, or the parser cannot be written.
    pub fn process_file<P: AsRef<Path>>(&self, grammar: P) -> Outcome {
        let grammar = grammar.as_ref();
        let folder = grammar.parent().unwrap_or(grammar).join(".");
        let base = self.in_dir.as_deref().unwrap_or(&folder);
        let output = mirrored(grammar, base, self.out_dir.as_deref().unwrap_or(base));
        reported(self.write(grammar, &output))
    }

    fn write(&self, grammar: &Path, output: &Path) -> Result<(), Error> {
        let watch = if self.emits_directives {
            Watch::Inputs
        } else {
            Watch::Nothing
        };
        let generated = self.config.write(grammar, output, watch)?;
        // Older versions of lalrpop often kept the grammar's whole path within the package, as in
        // `OUT_DIR/src/a/lang.rs`. The script does not say which version it expects, so that file
        // is written too.
        let out_dir = self.out_dir.clone().or_else(cargo::out_dir);
        let older = out_dir
            .zip(below(grammar, Path::new(".")))
            .map(|(it, path)| it.join(path).with_extension("rs"));
        match older.filter(|it| cargo::is_in_out_dir(output) && !cargo::is_claimed(it)) {
            Some(older) => generated.write(&older),
            None => Ok(()),
        }
    }
}

/// The settings that have no counterpart.
impl Configuration {
    /// Does nothing: Cargo shows diagnostics as plain text.
    pub fn always_use_colors(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: Cargo shows diagnostics as plain text.
    pub fn never_use_colors(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: Cargo shows diagnostics as plain text.
    pub fn use_colors_if_tty(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: every run generates anew, and writes what has changed.
    pub fn force_build(&mut self, _force: bool) -> &mut Self {
        self
    }

    /// Does nothing: the comments in generated code are not configurable.
    pub fn emit_comments(&mut self, _emit: bool) -> &mut Self {
        self
    }

    /// Does nothing: the white space in generated code is not configurable.
    pub fn emit_whitespace(&mut self, _emit: bool) -> &mut Self {
        self
    }

    /// Does nothing: the command `lrbuild report` writes a report.
    pub fn emit_report(&mut self, _emit: bool) -> &mut Self {
        self
    }

    /// Does nothing: there is no log.
    pub fn log_quiet(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: there is no log.
    pub fn log_info(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: there is no log.
    pub fn log_verbose(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: there is no log.
    pub fn log_debug(&mut self) -> &mut Self {
        self
    }

    /// Does nothing: macros may nest 256 deep.
    pub fn set_macro_recursion_limit(&mut self, _limit: u16) -> &mut Self {
        self
    }

    /// Does nothing: it serves only lalrpop's own tests.
    pub fn unit_test(&mut self) -> &mut Self {
        self
    }
}

fn reported(result: Result<(), Error>) -> Outcome {
    Ok(cargo::report_failure(result)?)
}

/// Where the parser of `grammar` goes if `out_dir` mirrors `base`.
fn mirrored(grammar: &Path, base: &Path, out_dir: &Path) -> PathBuf {
    if normalised(base) == normalised(out_dir) {
        return grammar.with_extension("rs");
    }
    let path = below(grammar, &base.join("src")).or_else(|| below(grammar, base));
    let path = path.unwrap_or_else(|| grammar.file_name().unwrap_or_default().into());
    out_dir.join(path).with_extension("rs")
}

fn below(path: &Path, directory: &Path) -> Option<PathBuf> {
    let path = normalised(path);
    Some(path.strip_prefix(normalised(directory)).ok()?.to_owned())
}
