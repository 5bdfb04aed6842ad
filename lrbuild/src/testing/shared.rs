//! Real grammars with known answers, from `../shared/grammars` beside the repository.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Grammar;

/// Says so when the folder is missing.
pub(crate) fn shared_grammars() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/grammars");
    if !folder.is_dir() {
        println!("skipped: ../shared/grammars is missing");
    }
    folder.is_dir().then_some(folder)
}

pub(crate) fn read_yacc(path: &Path) -> Grammar {
    let source = Source::new("grammar.y", &std::fs::read_to_string(path).unwrap());
    let yacc = crate::yacc::read(&source, &mut Diagnostics::default());
    yacc.expect("the file is a grammar").grammar
}
