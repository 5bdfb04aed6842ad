//! The leftmost or rightmost derivation of a tree, a sentential form a line.

use std::io::{self, Write};

use super::Window;
use crate::grammar::Grammar;
use crate::interpret::{Node, NodeId, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Side {
    #[value(alias = "left")]
    Leftmost,
    #[value(alias = "right")]
    Rightmost,
}

pub(crate) fn write_derivation(
    out: &mut dyn Write,
    grammar: &Grammar,
    tree: &Tree,
    side: Side,
    window: Window,
) -> io::Result<()> {
    let name = |&id: &NodeId| match tree.nodes[id] {
        Node::Token { terminal, .. } => grammar.terminals[terminal].name.clone(),
        Node::Rule { production, .. } => grammar.rules[grammar.productions[production].rule]
            .name
            .clone(),
    };
    writeln!(out, "  {}", name(&tree.root()))?;
    // Both end at the place where the form changes.
    let (mut done, mut pending) = (Vec::new(), vec![tree.root()]);
    while let Some(id) = pending.pop() {
        let Node::Rule { children, .. } = &tree.nodes[id] else {
            done.push(id);
            continue;
        };
        let (left, right) = if side == Side::Leftmost {
            pending.extend(children.iter().rev());
            (&done, &pending)
        } else {
            pending.extend(children);
            (&pending, &done)
        };
        let mut form = window.back(left, name);
        form.extend(window.back(right, name).into_iter().rev());
        form.extend(form.is_empty().then(|| "ε".to_owned()));
        writeln!(out, "⇒ {}", form.join(" "))?;
    }
    Ok(())
}
