//! Real grammars with known answers, from `../shared/grammars` beside the repository.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Grammar;

/// Returns the folder, and panics if it is missing. The tests that call this are `#[ignore]`d.
pub(crate) fn shared_grammars() -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/grammars");
    assert!(folder.is_dir(), "{} is missing", folder.display());
    folder
}

pub(crate) fn read_yacc(path: &Path) -> Grammar {
    let source = Source::new("grammar.y", &std::fs::read_to_string(path).unwrap());
    let yacc = crate::yacc::read(&source, &mut Diagnostics::default());
    yacc.expect("the file is a grammar").grammar
}
