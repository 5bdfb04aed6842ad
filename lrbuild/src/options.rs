//! The settings from outside a grammar file that change its parser.

use crate::Algorithm;
use crate::lower::Features;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Overrides the grammar's own choice.
    pub algorithm: Option<Algorithm>,
    /// What `#[cfg(feature = "…")]` sees.
    pub features: Features,
    pub runtime: Runtime,
}

/// The path by which generated code names `lrbuild-runtime`.
#[derive(Clone, Debug, Default)]
pub(crate) enum Runtime {
    #[default]
    Unrenamed,
    /// The name of a dependency, from the package's manifest.
    Found(String),
    /// A path that the user gave.
    Chosen(String),
}

impl Runtime {
    /// Validates a path that the user gave. The error is a message that says what form it needs.
    pub fn chosen(path: &str) -> Result<Self, String> {
        let is_name = |it: &str| {
            it.starts_with(|it: char| !it.is_numeric())
                && it.chars().all(crate::syntax::continues_word)
                && !["self", "super"].contains(&it)
        };
        if path
            .strip_prefix("::")
            .unwrap_or(path)
            .split("::")
            .all(is_name)
        {
            return Ok(Self::Chosen(path.to_owned()));
        }
        Err(format!(
            "`{path}` is no path to the runtime: start it with `crate` or with a crate's name"
        ))
    }

    /// Returns the path in absolute form, so that it means the same in every module.
    pub fn path(&self) -> String {
        match self {
            Self::Unrenamed => "::lrbuild_runtime".to_owned(),
            Self::Chosen(path) if matches!(path.split("::").next(), Some("" | "crate")) => {
                path.clone()
            }
            Self::Found(path) | Self::Chosen(path) => format!("::{path}"),
        }
    }
}

impl Options {
    /// Returns the command-line flags that select these options, each preceded by a space.
    pub fn flags(&self) -> String {
        let mut flags = String::new();
        if let Some(algorithm) = self.algorithm {
            flags += &format!(" --algorithm {}", algorithm.keyword());
        }
        if !self.features.names.is_empty() {
            flags += &format!(" --features {}", self.features.names.join(","));
        }
        if let Runtime::Chosen(path) = &self.runtime {
            flags += &format!(" --runtime {path}");
        }
        flags
    }
}
