//! Gathers a grammar and the files that it includes into one [`Source`], each file as one *part*.
//!
//! Nothing fails here. If a file cannot be read, the reason is stored in the including part, and
//! [`syntax`] reports it at the `include`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::paths::normalised;
use super::read::{read_file, unreadable};
use crate::diagnostic::Source;
use crate::{Error, syntax};

/// Appends every file that `source` includes, directly or not. Each file is read once, even if it
/// is included under several paths.
pub(crate) fn with_includes(
    mut source: Source,
    read: &dyn Fn(&Path) -> Result<Source, Error>,
) -> Source {
    let mut known = HashMap::from([(canonical_path(&source.parts[0].path), 0)]);
    let mut next = 0;
    while let Some(part) = source.parts.get(next) {
        let directory = part.path.with_file_name("");
        for written in syntax::included_paths(&source.text[part.span.range()]) {
            let path = directory.join(&written).components().collect::<PathBuf>();
            let target = match known.get(&canonical_path(&path)) {
                Some(&index) => Ok(index),
                None => read(&path).map(|file| source.append(&file)),
            };
            known.extend(target.as_ref().ok().map(|&it| (canonical_path(&path), it)));
            let target = target.map_err(|error| error.first_message());
            source.parts[next].includes.push((written, target));
        }
        next += 1;
    }
    source
}

/// Reads an included file from the disk. A pipe or a device, which might never end, is refused.
pub(crate) fn read_part(path: &Path) -> Result<Source, Error> {
    match path.metadata() {
        Ok(metadata) if !metadata.is_file() => {
            Err(unreadable(path, &std::io::Error::other("it is no file")))
        }
        _ => read_file(path),
    }
}

/// Returns a key that is equal for all paths to one file. The file need not exist.
pub(crate) fn canonical_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| normalised(path))
}
