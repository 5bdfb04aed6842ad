//! The choices, from outside a grammar, that change its parser.

use crate::Algorithm;
use crate::lower::Features;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Overrides the grammar's own choice.
    pub algorithm: Option<Algorithm>,
    /// What `#[cfg(feature = "…")]` sees.
    pub features: Features,
}

impl Options {
    /// The same choices on the command line, each flag after a space.
    pub fn flags(&self) -> String {
        let mut flags = String::new();
        if let Some(algorithm) = self.algorithm {
            flags += &format!(" --algorithm {}", algorithm.keyword());
        }
        if !self.features.names.is_empty() {
            flags += &format!(" --features {}", self.features.names.join(","));
        }
        flags
    }
}
