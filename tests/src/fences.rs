//! The examples in the README and the manual. The word after the backticks says how each is tested:
//!
//! | Fence | Test |
//! |---|---|
//! | `lr` | It generates with no diagnostic. |
//! | `lr name=calc` | It is also compiled, as `lrbuild_tests::manual::calc`. |
//! | `lr error` | It fails, with the message in the next fence. |
//! | `rust`, `rust,no_run` | It is a doctest. |
//! | `rust module=ast` | It is compiled as `crate::ast`, for the grammars to use. |
//! | `rust file`, `lr file`, `lr file fails` | It is saved in a new crate, under the name in its first line. |
//! | `console` | Its commands print what it shows. `$ cat` makes a file. |

use std::path::Path;
use std::{fs, io};

/// A fenced block.
#[derive(Debug)]
pub struct Fence {
    /// What follows the opening backticks.
    pub info: String,
    /// Its lines.
    pub text: String,
}

/// Each page's file name and fences.
pub fn pages() -> io::Result<Vec<(String, Vec<Fence>)>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut paths = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs"))? {
        paths.push(entry?.path());
    }
    paths.retain(|path| path.extension().is_some_and(|it| it == "md"));
    paths.sort();
    let page = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok((name.into_owned(), fences(&fs::read_to_string(path)?)))
    };
    paths.iter().map(|path| page(path)).collect()
}

fn fences(page: &str) -> Vec<Fence> {
    let (mut lines, mut fences) = (page.lines(), Vec::new());
    while let Some(opener) = lines.find(|line| line.starts_with("```")) {
        let info = opener.trim_start_matches('`');
        let closer = &opener[..opener.len() - info.len()];
        let body = lines.by_ref().take_while(|line| *line != closer);
        fences.push(Fence {
            info: info.to_owned(),
            text: body.flat_map(|line| [line, "\n"]).collect(),
        });
    }
    fences
}
