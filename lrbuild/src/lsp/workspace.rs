//! The open documents, and the grammars that they belong to.
//!
//! An open file with a `grammar;` is a *root*: it is analysed together with the files that it
//! includes. For an open file without one, the roots are the nearby grammars that include it, open
//! or not. If there is none, the file is its own root.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use indexmap::{IndexMap, IndexSet};

use super::positions::{PositionEncoding, path_of, uri_of};
use super::snapshot::{ClientFile, Snapshot};
use crate::Error;
use crate::diagnostic::Source;
use crate::files::{self, canonical_path};
use crate::options::Options;
use crate::syntax::{self, Role};

struct Document {
    uri: Uri,
    version: i32,
    text: String,
    /// The grammars that include this document. `None` until they have been searched for.
    includers: Option<Vec<PathBuf>>,
}

pub(super) struct Workspace {
    pub encoding: PositionEncoding,
    pub options: Options,
    folders: Vec<PathBuf>,
    /// Keyed by canonical path, as is `roots`.
    documents: IndexMap<PathBuf, Document>,
    roots: IndexMap<PathBuf, Arc<Snapshot>>,
    revision: u64,
}

/// What [`Workspace::refresh`] found.
pub(super) struct Changes {
    pub snapshots: Vec<Arc<Snapshot>>,
    pub dropped_roots: Vec<PathBuf>,
}

impl Workspace {
    pub fn new(encoding: PositionEncoding, folders: Vec<PathBuf>) -> Self {
        Self {
            encoding,
            options: Options::default(),
            folders,
            documents: IndexMap::new(),
            roots: IndexMap::new(),
            revision: 0,
        }
    }

    pub fn open(
        &mut self,
        TextDocumentItem {
            uri, version, text, ..
        }: TextDocumentItem,
    ) {
        let document = Document {
            uri,
            version,
            text,
            includers: None,
        };
        self.documents.insert(key(&document.uri), document);
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<Change>) {
        let Some(document) = self.documents.get_mut(&key(uri)) else {
            return;
        };
        document.version = version;
        for change in changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(it) => document.text = it.text,
                Change::TextDocumentContentChangePartial(it) => {
                    let [start, end] = [it.range.start, it.range.end]
                        .map(|it| self.encoding.offset(&document.text, it));
                    document.text.replace_range(start..end.max(start), &it.text);
                }
            }
        }
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.shift_remove(&key(uri));
    }

    /// Clears the cached includers, for when files on the disk may have changed.
    pub fn forget_includers(&mut self) {
        self.documents
            .values_mut()
            .for_each(|it| it.includers = None);
    }

    /// Each grammar that a document belongs to, with the index of its part.
    pub fn grammars_of(&self, uri: &Uri) -> Vec<(Arc<Snapshot>, usize)> {
        let key = key(uri);
        let found = self
            .roots
            .values()
            .filter_map(|it| Some((Arc::clone(it), it.part_of(&key)?)));
        found.collect()
    }

    /// Reads all grammars again, and returns a new snapshot of each that changed, or of all if
    /// `is_forced`.
    pub fn refresh(&mut self, is_forced: bool) -> Changes {
        let mut sources = self.sources().into_iter();
        let (mut old, mut snapshots) = (std::mem::take(&mut self.roots), Vec::new());
        for (root, source) in &mut sources {
            let new = self.snapshot(root.clone(), source);
            let kept = old
                .shift_remove(&root)
                .filter(|old| !is_forced && is_same(old, &new));
            let current = kept.unwrap_or_else(|| {
                let new = Arc::new(new);
                snapshots.push(Arc::clone(&new));
                new
            });
            self.roots.insert(root, current);
        }
        Changes {
            snapshots,
            dropped_roots: old.into_keys().collect(),
        }
    }

    fn sources(&mut self) -> IndexMap<PathBuf, Source> {
        let open = self
            .documents
            .iter()
            .filter_map(|(key, it)| Some((key.clone(), self.load(&path_of(&it.uri.0))?)));
        let (mut sources, parts): (IndexMap<_, _>, IndexMap<_, _>) =
            open.partition(|it| syntax::role(&it.1) == Role::Grammar);
        for key in parts.keys() {
            if self.documents[key].includers.is_none() {
                self.documents[key].includers = Some(self.includers(key));
            }
            let includers = self.documents[key].includers.iter().flatten();
            let loaded = includers.filter_map(|it| Some((canonical_path(it), self.load(it)?)));
            sources.extend(loaded.filter(|it| includes(&it.1, key)));
        }
        for (key, source) in parts {
            if !sources.values().any(|it| includes(it, &key)) {
                sources.insert(key, source);
            }
        }
        sources
    }

    /// Finds the grammars that include `part`. Searches its package, then its workspace folder,
    /// then its directory, and stops at the first that has any.
    fn includers(&self, part: &Path) -> Vec<PathBuf> {
        let package = part.ancestors().find(|it| it.join("Cargo.toml").is_file());
        let folder = self
            .folders
            .iter()
            .find(|it| part.starts_with(canonical_path(it)));
        let directories = [package, folder.map(PathBuf::as_path), part.parent()];
        for place in IndexSet::<_>::from_iter(directories.into_iter().flatten()) {
            let mut found = files::grammars_below(place, &["lr", "lalrpop"]).unwrap_or_default();
            found.retain(|it| {
                self.load(it)
                    .is_some_and(|it| includes(&it, part) && syntax::role(&it) == Role::Grammar)
            });
            if !found.is_empty() {
                return found;
            }
        }
        Vec::new()
    }

    fn read(&self, path: &Path) -> Result<Source, Error> {
        match self.documents.get(&canonical_path(path)) {
            Some(document) => Ok(Source::new(path, &document.text)),
            None => files::read_part(path),
        }
    }

    fn load(&self, root: &Path) -> Option<Source> {
        Some(files::with_includes(self.read(root).ok()?, &|path| {
            self.read(path)
        }))
    }

    fn snapshot(&mut self, root: PathBuf, source: Source) -> Snapshot {
        self.revision += 1;
        let client_files = source.parts.iter().map(|part| {
            let canonical_path = canonical_path(&part.path);
            let document = self.documents.get(&canonical_path);
            let has_crlf = match document {
                Some(document) => document.text.contains("\r\n"),
                None => files::read_bytes(&part.path).is_ok_and(|it| it.contains(&b'\r')),
            };
            ClientFile {
                uri: document.map_or_else(|| uri_of(&part.path), |it| it.uri.clone()),
                version: document.map(|it| it.version),
                has_bom: document.is_some_and(|it| it.text.starts_with('\u{feff}')),
                line_end: if has_crlf { "\r\n" } else { "\n" },
                canonical_path,
            }
        });
        Snapshot {
            root,
            revision: self.revision,
            client_files: client_files.collect(),
            source,
            encoding: self.encoding,
            options: self.options.clone(),
        }
    }
}

fn key(uri: &Uri) -> PathBuf {
    canonical_path(&path_of(&uri.0))
}

fn includes(source: &Source, part: &Path) -> bool {
    source.parts[1..]
        .iter()
        .any(|it| canonical_path(&it.path) == part)
}

fn is_same(old: &Snapshot, new: &Snapshot) -> bool {
    let versions = |it: &Snapshot| {
        HashMap::<_, _>::from_iter(
            it.client_files
                .iter()
                .map(|it| (it.uri.clone(), it.version)),
        )
    };
    old.source.text == new.source.text && versions(old) == versions(new)
}
