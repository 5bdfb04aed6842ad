//! Decides where lines break, and how far each is indented.
//!
//! Each item starts a line. A block between braces stays on one line if it was on one and fits.
//! Otherwise each of its entries starts a line, but a run of single words keeps the author's breaks.

use super::atoms::{Atom, Class};

const INDENT: &str = "    ";
const MAX_WIDTH: usize = 100;

/// The file, or a pair of braces.
#[derive(Clone, Copy, Default)]
struct Block {
    is_broken: bool,
    /// What ends its entries.
    separator: &'static str,
    /// The indentation of its entries.
    level: usize,
    /// The parentheses and angle brackets that are open in it.
    open: usize,
    /// Whether the current entry has had more than attributes.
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
                let is_at_edge = atoms[index - 1].sign() == "{" || atom.sign() == "}";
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
        match atom.sign() {
            "{" => {
                let inner = opened(&atoms[index..], column, block.level + 1);
                outer.push(std::mem::replace(&mut block, inner));
            }
            "}" => {
                block = outer.pop().unwrap_or_default();
                // In `extern`, an `enum` ends at its brace.
                block.is_in_entry &= block.separator == ",";
            }
            sign @ (";" | ",") if block.open == 0 && (sign == ";" || sign == block.separator) => {
                block.is_in_entry = false;
            }
            _ if matches!(atom.class, Class::Attribute | Class::Comment) => {}
            sign => {
                block.is_in_entry = true;
                block.open += usize::from(matches!(sign, "(" | "<"));
                block.open = block
                    .open
                    .saturating_sub(usize::from(matches!(sign, ")" | ">")));
            }
        }
    }
    gaps
}

/// The block that the first of `atoms` opens, in a line that is `column` wide with it.
fn opened(atoms: &[Atom<'_>], mut column: usize, level: usize) -> Block {
    let mut block = Block {
        separator: ",",
        level,
        ..Block::default()
    };
    let (mut depth, mut length) = (1, 0);
    for atom in &atoms[1..] {
        block.is_broken |= atom.breaks > 0 || atom.text.contains('\n');
        column += usize::from(atom.is_spaced) + atom.text.chars().count();
        match atom.sign() {
            "{" => depth += 1,
            "}" if depth == 1 => break,
            "}" => depth -= 1,
            _ => {}
        }
        if depth == 1 && atom.sign() == ";"
            || depth == 1 && atom.text == "enum" && atoms[length + 2].class == Class::Rust
        {
            block.separator = ";";
        }
        length += 1;
    }
    // A `;` follows the brace.
    block.is_broken = length > 0 && (block.is_broken || column + 1 > MAX_WIDTH);
    block
}

fn starts_line(atoms: &[Atom<'_>], index: usize, block: Block) -> bool {
    let (previous, atom) = (&atoms[index - 1], &atoms[index]);
    let is_comment = |it: &&Atom<'_>| it.class == Class::Comment;
    if is_comment(&previous) && previous.text.starts_with("//") {
        return true;
    }
    if is_comment(&atom) || is_comment(&previous) && atom.sign() != "}" {
        return atom.breaks > 0;
    }
    match (previous.sign(), atom.sign()) {
        _ if atom.starts_item => true,
        ("{", _) | (_, "}") => block.is_broken,
        (_, "," | ";" | "{" | ":" | "=" | "?" | "*" | "+") | ("@", _) | ("=>", "@") => false,
        ("}", _) if atom.text == "else" => false,
        (sign, _)
            if sign == block.separator
                && !sign.is_empty()
                && block.is_broken
                && block.open == 0 =>
        {
            let ends = |it: Option<&Atom<'_>>| {
                it.is_none_or(|it| matches!(it.sign(), "{" | "," | "}") || is_comment(&it))
            };
            let are_words = ends(atoms.get(index.wrapping_sub(3))) && ends(atoms.get(index + 1));
            atom.breaks > 0 || !are_words
        }
        _ => atom.breaks > 0,
    }
}

/// The indentation of a line that starts with the first of `atoms`.
fn level(atoms: &[Atom<'_>], block: Block) -> usize {
    // Comments are looked past, but not so many that the time is quadratic.
    let next = atoms
        .iter()
        .take(1000)
        .find(|it| it.class != Class::Comment);
    match atoms[0].sign() {
        "}" => block.level.saturating_sub(1),
        ")" | ">" => block.level + block.open.saturating_sub(1),
        "{" => block.level,
        _ if !block.is_in_entry || next.is_none_or(|it| it.starts_item || it.sign() == "}") => {
            block.level
        }
        _ => block.level + block.open.max(1),
    }
}
