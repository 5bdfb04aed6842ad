//! Trees that are very deep, very wide or very long.

use std::fmt::{self, Write};

use crate::unmarked::tree::{TokenKind, Tree, Visitor};
use crate::unmarked::{PostfixParser, SumParser, WordsParser};

/// Counts the lines that are printed.
struct Lines(usize);

impl Write for Lines {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += usize::from(text.ends_with('\n'));
        Ok(())
    }
}

impl Visitor<'_> for Lines {}

fn on_a_small_stack(input: String, nodes: usize, parse: fn(&str) -> Tree<'_>) {
    let work = move || {
        let tree = parse(&input);
        assert_eq!(tree.root().descendants().count(), nodes);
        let mut lines = Lines(0);
        write!(lines, "{tree:?}").unwrap();
        assert_eq!(lines.0, nodes + tree.root().tokens().count());
        lines.walk(tree.root());
        assert_eq!(
            tree.node_at(input.len() / 2).ancestors().last(),
            Some(tree.root())
        );
    };
    let thread = std::thread::Builder::new().stack_size(256 * 1024);
    thread.spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_million_levels() {
    const DEPTH: usize = 1_000_000;
    let input = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
    on_a_small_stack(input, DEPTH, |it| SumParser::new().tree(it));
}

#[test]
fn long_chains_and_lists_take_linear_time() {
    const SIZE: usize = 30_000;
    let sum: fn(&str) -> Tree<'_> = |it| SumParser::new().tree(it);
    on_a_small_stack("a+".repeat(SIZE) + "a", 2 * SIZE + 1, sum);
    on_a_small_stack("(".repeat(SIZE), SIZE + 1, sum);
    on_a_small_stack(
        "{a;".repeat(SIZE) + "a" + &"}".repeat(SIZE),
        3 * SIZE + 1,
        sum,
    );
    on_a_small_stack("a ".repeat(SIZE), SIZE + 1, |it| {
        WordsParser::new().tree(it)
    });
    on_a_small_stack("(a)!".repeat(SIZE) + "a", 3 * SIZE + 1, |it| {
        PostfixParser::new().tree(it)
    });
}

/// The zeros are never written, so they take no memory.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_text_too_long_for_its_offsets_is_one_mistake() {
    let input = String::from_utf8(vec![0; 1 << 32]).unwrap();
    let tree = SumParser::new().tree(&input);
    let tokens = Vec::from_iter(tree.root().tokens().map(|it| (it.kind(), it.span())));
    assert_eq!(tokens, [(TokenKind::Invalid, 0..input.len())]);
    assert_eq!(tree.mistakes().len(), 1);
}
