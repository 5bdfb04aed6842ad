//! `Debug` for trees and their parts.

use core::fmt::{self, Debug, Formatter};

use super::{Element, Event, Kind, Node, Token, Tree};

/// Indentation starts again at each multiple of this depth, so that the output stays linear.
const MAX_INDENTATION: usize = 40;
/// A node's one-line form shows this many characters of its text.
const MAX_EXCERPT: usize = 40;

impl<K: Kind, E> Debug for Tree<'_, K, E> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write_lines(self.root(), out)
    }
}

impl<K: Kind> Debug for Node<'_, K> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if out.alternate() {
            return write_lines(*self, out);
        }
        let text = self.text();
        let cut = text.char_indices().nth(MAX_EXCERPT);
        let (shown, more) = cut.map_or((text, ""), |(end, _)| (&text[..end], "…"));
        write!(
            out,
            "{}@{:?} {shown:?}{more}",
            self.kind_name(),
            self.span()
        )
    }
}

impl<K: Kind> Debug for Token<'_, K> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}@{:?} ", self.kind_name(), self.span())?;
        if self.is_missing() {
            out.write_str("missing")
        } else {
            write!(out, "{:?}", self.text())
        }
    }
}

impl<K: Kind> Debug for Element<'_, K> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => node.fmt(out),
            Self::Token(token) => token.fmt(out),
        }
    }
}

impl<K: Kind> Debug for Event<'_, K> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => write!(out, "Enter({node:?})"),
            Self::Token(token) => write!(out, "Token({token:?})"),
            Self::Leave(node) => write!(out, "Leave({node:?})"),
        }
    }
}

/// Writes a line for each node and token. From [`MAX_INDENTATION`] on, a line starts with the
/// number of levels that its indentation leaves out: `[40] `.
fn write_lines<K: Kind>(top: Node<'_, K>, out: &mut Formatter<'_>) -> fmt::Result {
    let mut depth = 0;
    for event in top.walk() {
        let element = match event {
            Event::Enter(node) => Element::Node(node),
            Event::Token(token) => Element::Token(token),
            Event::Leave(_) => {
                depth -= 1;
                continue;
            }
        };
        if depth >= MAX_INDENTATION {
            write!(out, "[{}] ", depth - depth % MAX_INDENTATION)?;
        }
        for _ in 0..depth % MAX_INDENTATION {
            out.write_str("  ")?;
        }
        if let Some(name) = element.part_name().filter(|_| depth > 0) {
            write!(out, "{name}: ")?;
        }
        match element {
            Element::Token(token) => writeln!(out, "{token:?}")?,
            Element::Node(node) => {
                writeln!(out, "{}@{:?}", node.kind_name(), node.span())?;
                depth += 1;
            }
        }
    }
    Ok(())
}
