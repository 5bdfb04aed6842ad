//! What a grammar is called in generated code, and where that code goes.

use std::path::{Component, Path, PathBuf};

/// A grammar's location, split into a root and a relative path that is the same in every checkout.
pub(super) struct GrammarPath {
    /// The package that holds the grammar, or else the nearest directory above it that is not named
    /// `src`.
    pub root: PathBuf,
    /// The path from `root`, with `/` between its components.
    pub name: String,
}

impl GrammarPath {
    pub fn of(grammar: &Path) -> Self {
        let path = normalised(grammar);
        let mut directories = path.ancestors().skip(1);
        let package = directories
            .clone()
            .find(|it| it.join("Cargo.toml").is_file());
        let nearest = || directories.find(|it| !it.ends_with("src"));
        let root = package.or_else(nearest).unwrap_or(&path);
        let parts = path.strip_prefix(root).unwrap_or(&path).iter();
        let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
        Self {
            root: root.to_owned(),
            name: parts.join("/").replace(char::is_control, "?"),
        }
    }
}

/// The path of a grammar's parser below the output directory.
///
/// It mirrors the grammar's path below `src`, or else below `base`: `src/a/lang.lr` gives
/// `a/lang.rs`. For a grammar outside both, only the file name is kept.
pub(crate) fn output_below(grammar: &Path, base: &Path) -> PathBuf {
    let grammar = normalised(grammar);
    let roots = [Path::new("src"), base].map(normalised);
    let below = roots
        .iter()
        .find_map(|root| grammar.strip_prefix(root).ok());
    let below = below.or(grammar.file_name().map(Path::new));
    below.unwrap_or(&grammar).with_extension("rs")
}

/// Makes a path absolute and removes each `..`. Symlinks are not resolved, so a linked grammar
/// keeps the name that it was given.
pub(crate) fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path)
        .as_deref()
        .unwrap_or(path)
        .components()
    {
        match part {
            Component::ParentDir => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    normal
}
