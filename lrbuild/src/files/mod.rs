//! File system access: finds, reads and decodes grammars, and writes parsers.

mod encoding;
mod include;
mod manifest;
mod output;
mod paths;
mod read;
#[cfg(feature = "cli")]
mod stored;

#[cfg(feature = "cli")]
pub(crate) use encoding::{decode, decode_leniently};
pub(crate) use include::canonical_path;
#[cfg(feature = "cli")]
pub(crate) use include::{read_part, with_includes};
pub(crate) use manifest::runtime_dependency;
#[cfg(feature = "cli")]
pub(crate) use output::replace;
pub(crate) use output::{GeneratedFile, is_same_file, remove_orphans};
pub(crate) use paths::{normalised, output_below};
pub(crate) use read::{grammars_below, read_source};
#[cfg(feature = "cli")]
pub(crate) use {read::read_bytes, stored::StoredFile};
