//! What a grammar is called in generated code, and where that code goes.

use std::path::{Component, Path, PathBuf};

/// A grammar's place, as a path that is the same in every checkout.
pub(super) struct Origin {
    /// The package that holds the grammar, or else its directory, unless that is a `src`.
    pub root: PathBuf,
    /// The path from there, with `/` between its parts.
    pub name: String,
}

impl Origin {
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
/// It mirrors the grammar's path below `src`, or else below `base`. Of a grammar that lies outside
/// both, only the file name is kept.
pub(crate) fn output_below(grammar: &Path, base: &Path) -> PathBuf {
    let grammar = normalised(grammar);
    let roots = [Path::new("src"), base].map(normalised);
    let below = roots
        .iter()
        .find_map(|root| grammar.strip_prefix(root).ok());
    let below = below.or(grammar.file_name().map(Path::new));
    below.unwrap_or(&grammar).with_extension("rs")
}

/// Absolute and without `..`, but with its links: a linked grammar keeps the name it was given.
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
