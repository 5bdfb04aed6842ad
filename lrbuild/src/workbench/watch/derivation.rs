//! Writes the leftmost or rightmost derivation of a parse tree, one sentential form on each line.
//!
//! For `S → S n | n` and the input `n n`:
//!
//! ```text
//!   S
//! ⇒ S n
//! ⇒ n n
//! ```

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
    // The form is two stacks, whose tops meet at the symbol being expanded.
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
