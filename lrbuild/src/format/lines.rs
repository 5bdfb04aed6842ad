//! Decides where lines break, and how far each is indented. It takes the atoms, and returns the
//! white space to put before each.
//!
//! Each top-level item starts a line. A block between braces stays on one line if it was on one and
//! fits. Otherwise each of its entries starts a line, except that a run of single words keeps the
//! author's breaks:
//!
//! ```text
//! Op = { "+", "-",         Op = {
//!   "*" "*", "/" };            "+", "-",
//!                              "*" "*",
//!                              "/"
//!                          };
//! ```

use super::atoms::{Atom, AtomKind};

const INDENT: &str = "    ";
const MAX_WIDTH: usize = 100;

/// The file, or a pair of braces.
#[derive(Clone, Copy, Default)]
struct Block {
    is_multiline: bool,
    /// The punctuation that ends each entry: `,` or `;`, and none for the file.
    separator: &'static str,
    /// The indentation of its entries.
    level: usize,
    /// The number of unclosed parentheses and angle brackets in the block.
    open: usize,
    /// Whether the current entry has begun, not counting attributes and comments.
    is_in_entry: bool,
}

/// The white space before each atom.
pub(super) fn gaps(atoms: &[Atom<'_>]) -> Vec<String> {
    let (mut block, mut outer, mut column) = (Block::default(), Vec::new(), 0);
    let mut gaps = Vec::new();
    for (index, atom) in atoms.iter().enumerate() {
        block.is_in_entry &= !atom.starts_item;
        let gap = match index {
            0 => String::new(),
            _ if starts_line(atoms, index, block) => {
                let is_at_edge = atoms[index - 1].punctuation() == "{" || atom.punctuation() == "}";
                let count = if atom.breaks > 1 && !is_at_edge { 2 } else { 1 };
                "\n".repeat(count) + &INDENT.repeat(level(&atoms[index..], block))
            }
            _ => " ".repeat(usize::from(atom.is_spaced)),
        };
        for text in [&gap, atom.text] {
            column = match text.rsplit_once('\n') {
                Some((_, last)) => last.chars().count(),
                None => column + text.chars().count(),
            };
        }
        gaps.push(gap);
        match atom.punctuation() {
            "{" => {
                let inner = open_block(&atoms[index..], column, block.level + 1);
                outer.push(std::mem::replace(&mut block, inner));
            }
            "}" => {
                block = outer.pop().unwrap_or_default();
                // In `extern`, an `enum` ends at its brace.
                block.is_in_entry &= block.separator == ",";
            }
            punctuation @ (";" | ",")
                if block.open == 0 && (punctuation == ";" || punctuation == block.separator) =>
            {
                block.is_in_entry = false;
            }
            _ if matches!(atom.kind, AtomKind::Attribute | AtomKind::Comment) => {}
            punctuation => {
                block.is_in_entry = true;
                block.open += usize::from(matches!(punctuation, "(" | "<"));
                block.open = block
                    .open
                    .saturating_sub(usize::from(matches!(punctuation, ")" | ">")));
            }
        }
    }
    gaps
}

/// Looks ahead through the block that `atoms[0]` opens, to find its separator and whether it fits
/// on one line. `column` is the width of the line up to and including the `{`.
fn open_block(atoms: &[Atom<'_>], mut column: usize, level: usize) -> Block {
    let mut block = Block {
        separator: ",",
        level,
        ..Block::default()
    };
    let (mut depth, mut length) = (1, 0);
    for atom in &atoms[1..] {
        block.is_multiline |= atom.breaks > 0 || atom.text.contains('\n');
        column += usize::from(atom.is_spaced) + atom.text.chars().count();
        match atom.punctuation() {
            "{" => depth += 1,
            "}" if depth == 1 => break,
            "}" => depth -= 1,
            _ => {}
        }
        if depth == 1 && atom.punctuation() == ";"
            || depth == 1 && atom.text == "enum" && atoms[length + 2].kind == AtomKind::Rust
        {
            block.separator = ";";
        }
        length += 1;
    }
    // The extra column is for the `;` after the closing brace.
    block.is_multiline = length > 0 && (block.is_multiline || column + 1 > MAX_WIDTH);
    block
}

fn starts_line(atoms: &[Atom<'_>], index: usize, block: Block) -> bool {
    let (previous, atom) = (&atoms[index - 1], &atoms[index]);
    let is_comment = |it: &&Atom<'_>| it.kind == AtomKind::Comment;
    if is_comment(&previous) && previous.text.starts_with("//") {
        return true;
    }
    if is_comment(&atom) || is_comment(&previous) && atom.punctuation() != "}" {
        return atom.breaks > 0;
    }
    match (previous.punctuation(), atom.punctuation()) {
        _ if atom.starts_item => true,
        ("{", _) | (_, "}") => block.is_multiline,
        (_, "," | ";" | "{" | ":" | "=" | "?" | "*" | "+") | ("@", _) | ("=>", "@") => false,
        ("}", _) if atom.text == "else" => false,
        (punctuation, _)
            if punctuation == block.separator
                && !punctuation.is_empty()
                && block.is_multiline
                && block.open == 0 =>
        {
            let ends = |it: Option<&Atom<'_>>| {
                it.is_none_or(|it| matches!(it.punctuation(), "{" | "," | "}") || is_comment(&it))
            };
            let are_words = ends(atoms.get(index.wrapping_sub(3))) && ends(atoms.get(index + 1));
            atom.breaks > 0 || !are_words
        }
        _ => atom.breaks > 0,
    }
}

/// The indentation of a line that starts with the first of `atoms`.
fn level(atoms: &[Atom<'_>], block: Block) -> usize {
    // Skip comments, but only a bounded number, to avoid quadratic time.
    let next = atoms
        .iter()
        .take(1000)
        .find(|it| it.kind != AtomKind::Comment);
    match atoms[0].punctuation() {
        "}" => block.level.saturating_sub(1),
        ")" | ">" => block.level + block.open.saturating_sub(1),
        "{" => block.level,
        _ if !block.is_in_entry
            || next.is_none_or(|it| it.starts_item || it.punctuation() == "}") =>
        {
            block.level
        }
        _ => block.level + block.open.max(1),
    }
}
