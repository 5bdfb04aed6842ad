//! CPython's library to a tree, file by file. All parsers have to find as many functions.
//!
//! With the feature `memory`, it prints how much heap the trees keep.

#[path = "../../measure/src/race.rs"]
#[expect(dead_code, reason = "the other parts use the rest")]
mod race;

use std::process::Command;
use std::time::Duration;

use race::{Race, timed};
use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};

lrbuild_runtime::include_parser!(python);

#[cfg_attr(feature = "memory", global_allocator)]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn ours(text: &str) -> Option<python::tree::Tree<'_>> {
    python::ModuleParser::new().parse(text).ok()
}

fn ruff(text: &str) -> Option<ruff_python_parser::Parsed<ruff_python_ast::ModModule>> {
    ruff_python_parser::parse_module(text).ok()
}

fn tree_sitter(text: &str) -> Option<tree_sitter::Tree> {
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&tree_sitter_python::LANGUAGE.into())
        .unwrap();
    parser
        .parse(text, None)
        .filter(|it| !it.root_node().has_error())
}

/// Those that all three accept.
fn library() -> Vec<String> {
    let script = "import pathlib, sysconfig
for it in sorted(pathlib.Path(sysconfig.get_path('stdlib')).rglob('*.py')): print(it)";
    let listing = Command::new("python3")
        .args(["-c", script])
        .output()
        .expect("python3 runs");
    let listing = String::from_utf8(listing.stdout).unwrap();
    let paths = listing.lines().filter(|it| !it.contains("site-packages"));
    let texts = paths.filter_map(|it| std::fs::read_to_string(it).ok());
    let is_wanted = |it: &String| std::env::var_os("ONLY").is_some() || tree_sitter(it).is_some();
    texts
        .filter(|it| ours(it).is_some() && ruff(it).is_some())
        .filter(is_wanted)
        .collect()
}

/// The sum of `count` over all trees, and the time that it took to build them.
fn run<'a, T>(
    texts: &'a [String],
    parse: impl Fn(&'a str) -> Option<T>,
    count: impl Fn(&T) -> usize,
) -> (usize, Duration) {
    texts
        .iter()
        .fold((0, Duration::ZERO), |(sum, total), text| {
            let (tree, time) = timed(|| parse(text).unwrap());
            (sum + count(&tree), total + time)
        })
}

struct Functions(usize);

impl StatementVisitor<'_> for Functions {
    fn visit_stmt(&mut self, statement: &Stmt) {
        self.0 += usize::from(statement.is_function_def_stmt());
        walk_stmt(self, statement);
    }
}

fn functions_in_tree_sitter(tree: &tree_sitter::Tree) -> usize {
    let (mut cursor, mut count) = (tree.walk(), 0);
    loop {
        count += usize::from(cursor.node().kind() == "function_definition");
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return count;
                }
            }
        }
    }
}

fn kept<T>(build: impl FnOnce() -> T) -> usize {
    let before = HEAP.current_usage();
    let _trees = build();
    HEAP.current_usage() - before
}

fn main() {
    let texts = &library();
    let bytes: usize = texts.iter().map(String::len).sum();
    let title = format!(
        "Python's library to a tree, {} files of {bytes} bytes",
        texts.len()
    );
    if cfg!(feature = "memory") {
        let ours = kept(|| Vec::from_iter(texts.iter().map(|it| ours(it))));
        let ruff = kept(|| Vec::from_iter(texts.iter().map(|it| ruff(it))));
        let [ours, ruff] = [ours, ruff].map(|it| it as f64 / bytes as f64);
        return println!(
            "\n{title}: bytes kept for each byte\n  lrbuild {ours:.2}, Ruff {ruff:.2}"
        );
    }
    let rounds = std::env::var("ROUNDS").map_or(5, |it| it.parse().expect("ROUNDS is a number"));
    Race::new()
        .enter_timed("Ruff", || {
            run(texts, ruff, |tree| {
                let mut functions = Functions(0);
                functions.visit_body(tree.suite());
                functions.0
            })
        })
        .enter_timed("lrbuild", || {
            use python::tree::Kind::{AsyncFunctionDef, FunctionDef};
            run(texts, ours, |tree| {
                let nodes = tree.root().descendants();
                nodes
                    .filter(|it| matches!(it.kind(), FunctionDef | AsyncFunctionDef))
                    .count()
            })
        })
        .enter_timed("tree-sitter", || {
            run(texts, tree_sitter, functions_in_tree_sitter)
        })
        .run(rounds)
        .print(&title);
}
