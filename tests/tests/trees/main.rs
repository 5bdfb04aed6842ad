//! Grammars with `#[tree]`.

mod deep;
mod lua;
mod shapes;
mod showcase;
#[path = "../../../lrbuild/src/emit/tests/mixed/tree_checks.rs"]
mod tree_checks;
mod walking;

use lrbuild_runtime::include_parser;
use lrbuild_runtime::tree::{Event, Kind, Tree};

include_parser!(shared, "trees/shared.rs");
include_parser!(unmarked, "trees/unmarked.rs");

/// The tree on one line, without skipped text. A missing token is `?`.
fn outline<K: Kind, E>(tree: &Tree<'_, K, E>) -> String {
    tree_checks::check_tree(tree, tree.text());
    let words = tree.root().walk().map(|event| match event {
        Event::Enter(node) => format!(" {}<", node.kind_name()),
        Event::Token(token) if token.is_skipped() => String::new(),
        Event::Token(token) if token.is_missing() => " ?".to_owned(),
        Event::Token(token) => format!(" {}", token.text()),
        Event::Leave(_) => ">".to_owned(),
    });
    String::from_iter(words)
        .replace("< ", "<")
        .trim()
        .to_owned()
}
