//! Finds and reads grammar files.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::encoding::decode;
use crate::Error;
use crate::diagnostic::{Diagnostic, Source};

const MOST_MEBIBYTES: u64 = 16;

pub(crate) fn read_source(path: &Path) -> Result<Source, Error> {
    let limit = MOST_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    let length = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if length.map_err(|cause| unreadable(path, &cause))? as u64 > limit {
        let message = format!("the grammar is larger than the limit of {MOST_MEBIBYTES} MiB");
        return Err(Error::in_file(path, Diagnostic::error(message)));
    }
    let name = path.display().to_string();
    let text = decode(&name, &bytes)?;
    Ok(Source::new(name, &text))
}

/// Hidden files are left out: editors keep their locks and copies under such names.
pub(crate) fn grammars_below(directory: &Path) -> Result<Vec<PathBuf>, Error> {
    files_below(directory, &["lr", "lalrpop"])
}

/// The files with one of the extensions, sorted. Links are followed, each directory once.
pub(super) fn files_below(directory: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = vec![directory.to_owned()];
    while let Some(directory) = pending.pop() {
        let entries = || -> io::Result<Vec<PathBuf>> {
            fs::read_dir(&directory)?
                .map(|entry| Ok(entry?.path()))
                .collect()
        };
        let mut paths = entries().map_err(|cause| unreadable(&directory, &cause))?;
        if !seen.insert(directory.canonicalize().unwrap_or(directory)) {
            continue;
        }
        paths.retain(|path| {
            !path
                .file_name()
                .is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
        });
        // Real directories go last, so that they are visited before the links to them.
        paths.sort_by_key(|path| (!path.is_symlink(), path.clone()));
        for path in paths {
            if path.is_dir() {
                pending.push(path);
            } else if path
                .extension()
                .is_some_and(|it| extensions.iter().any(|wanted| it == *wanted))
            {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

pub(super) fn unreadable(path: &Path, cause: &io::Error) -> Error {
    let tried = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let message = format!("cannot read `{}`: {cause}", tried.display());
    Error::in_file(path, Diagnostic::error(message))
}
