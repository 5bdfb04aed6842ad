//! Finds and reads grammar files.

use std::collections::{HashSet, VecDeque};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::encoding::decode;
use super::include::{read_part, with_includes};
use crate::Error;
use crate::collections::StableSort;
use crate::diagnostic::{Diagnostic, Source};

const MAX_MEBIBYTES: u64 = 16;

/// Reads a grammar and the files that it includes.
pub(crate) fn read_source(path: &Path) -> Result<Source, Error> {
    Ok(with_includes(read_file(path)?, &read_part))
}

pub(super) fn read_file(path: &Path) -> Result<Source, Error> {
    let text = decode(&path.display().to_string(), &read_bytes(path)?)?;
    Ok(Source::new(path, &text))
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let limit = MAX_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    let length = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if length.map_err(|cause| unreadable(path, &cause))? as u64 > limit {
        let message = format!("the grammar is larger than the limit of {MAX_MEBIBYTES} MiB");
        return Err(Error::in_file(path, Diagnostic::error(message)));
    }
    Ok(bytes)
}

pub(crate) fn grammars_below(directory: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Error> {
    files_below(directory, extensions, Links::Follow)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Links {
    Follow,
    Skip,
}

/// Lists the files below `top` with one of the extensions, sorted. Each directory is visited once.
/// Symlinks are followed last, so a directory is listed under its real path if that is below `top`.
pub(super) fn files_below(
    top: &Path,
    extensions: &[&str],
    links: Links,
) -> Result<Vec<PathBuf>, Error> {
    let is_wanted = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        extensions.iter().any(|wanted| extension == *wanted)
    };
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = VecDeque::from([top.to_owned()]);
    while let Some(directory) = pending.pop_front() {
        let paths = entries(&directory).map_err(|cause| unreadable(&directory, &cause))?;
        if !seen.insert(directory.canonicalize().unwrap_or(directory)) {
            continue;
        }
        for path in paths {
            match (path.is_dir(), path.is_symlink()) {
                (_, true) if links == Links::Skip => {}
                (true, true) => pending.push_back(path),
                (true, false) => pending.push_front(path),
                (false, _) => files.extend(is_wanted(&path).then_some(path)),
            }
        }
    }
    files.stable_sort();
    Ok(files)
}

/// Lists a directory, sorted. Leaves out hidden names, where editors keep locks and copies, and
/// directories tagged as caches, such as `target`, where Cargo keeps copies of whole packages.
fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if !is_hidden && !entry.path().join("CACHEDIR.TAG").exists() {
            paths.push(entry.path());
        }
    }
    paths.stable_sort();
    Ok(paths)
}

pub(super) fn unreadable(path: &Path, cause: &io::Error) -> Error {
    let tried = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let message = format!("cannot read `{}`: {cause}", tried.display());
    Error::in_file(path, Diagnostic::error(message))
}
