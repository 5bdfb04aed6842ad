//! Gathers the files of a grammar into one [`Source`].
//!
//! Nothing fails here. What cannot be read is noted, and the reader reports it at the `include`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::paths::normalised;
use super::read::{read_file, unreadable};
use crate::diagnostic::Source;
use crate::{Error, syntax};

/// Adds all that `source` includes, directly or not. Each file is read once, under any of its names.
pub(crate) fn with_includes(
    mut source: Source,
    read: &dyn Fn(&Path) -> Result<Source, Error>,
) -> Source {
    let mut known = HashMap::from([(identity(&source.parts[0].path), 0)]);
    let mut next = 0;
    while let Some(part) = source.parts.get(next) {
        let directory = part.path.with_file_name("");
        for written in syntax::included_paths(&source.text[part.span.range()]) {
            let path = directory.join(&written).components().collect::<PathBuf>();
            let target = match known.get(&identity(&path)) {
                Some(&index) => Ok(index),
                None => read(&path).map(|file| source.append(&file)),
            };
            known.extend(target.as_ref().ok().map(|&it| (identity(&path), it)));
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

/// The same for all paths to one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| normalised(path))
}
