//! The program of the part `starlark`. `ported` is the published crate with lrbuild in lalrpop's place.

use std::path::Path;
use std::time::Duration;

use race::{Race, timed};

fn sources(directory: &Path, found: &mut Vec<String>) {
    let mut paths = Vec::from_iter(directory.read_dir().unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    for path in paths {
        if path.is_dir() {
            sources(&path, found);
        } else if path.extension().is_some_and(|it| it == "star" || it == "bzl") {
            found.push(std::fs::read_to_string(path).unwrap());
        }
    }
}

/// Gives the printed trees of the files that parse, and the time for those.
macro_rules! contestant {
    ($library:ident, $kind:ident, $texts:expr) => {
        || {
            use $library::syntax::module::{AstModule, AstModuleFields, ParserKind};
            let (mut printed, mut total) = (Vec::new(), Duration::ZERO);
            for text in $texts {
                let (text, dialect) = (text.clone(), $library::dialect::Dialect::AllOptionsInternal);
                let (module, time) = timed(|| AstModule::parse_with("x", text, &dialect, ParserKind::$kind));
                if let Ok(module) = module {
                    printed.push(module.statement().to_string());
                    total += time;
                }
            }
            (printed, total)
        }
    };
}

fn main() {
    let mut texts = Vec::new();
    sources(Path::new("ported/testcases"), &mut texts);
    let bytes: usize = texts.iter().map(String::len).sum();
    Race::new()
        .enter_timed("lalrpop", contestant!(starlark_syntax, Lalrpop, &texts))
        .enter_timed("lrbuild", contestant!(ported, Lalrpop, &texts))
        .enter_timed("by hand", contestant!(starlark_syntax, Rd, &texts))
        .run(std::env::args().nth(1).unwrap().parse().unwrap())
        .print(&format!("Starlark to its crate's tree, {} files of {bytes} bytes", texts.len()));
}
