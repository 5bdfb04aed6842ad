//! Writes a parse tree as text, JSON or Graphviz, without recursion, as trees can be very deep.

use std::io::{self, Write};

use serde_json::json;

use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::interpret::{Node, Tree};
use crate::workbench::input::Input;
use crate::workbench::notation::dot_string;

/// Indentation starts again at each multiple of this depth, as a long list is a deep tree.
const MAX_INDENTATION: usize = 40;

/// Writes an indented outline. A line deeper than [`MAX_INDENTATION`] starts with the number of
/// levels left out, as in `[40] `.
pub(crate) fn write_tree(
    out: &mut dyn Write,
    grammar: &Grammar,
    tree: &Tree,
    input: &Input<'_>,
) -> io::Result<()> {
    // For each ancestor, how many of its children are still to come.
    let mut remaining: Vec<usize> = Vec::new();
    for (depth, node) in tree.preorder() {
        remaining.truncate(depth);
        let mut line = String::new();
        if let Some((siblings, above)) = remaining.split_last_mut() {
            *siblings -= 1;
            let left_out = above.len() / MAX_INDENTATION * MAX_INDENTATION;
            if left_out > 0 {
                line += &format!("[{left_out}] ");
            }
            line.extend(
                above[left_out..]
                    .iter()
                    .map(|&it| if it > 0 { "│ " } else { "  " }),
            );
            line += if *siblings > 0 { "├─" } else { "└─" };
        }
        writeln!(out, "{line}{}", label(grammar, input, node))?;
        if let Node::Rule { children, .. } = node {
            remaining.push(children.len());
        }
    }
    Ok(())
}

/// Writes one line of JSON, whose nodes are `{"rule", "children"}` or
/// `{"token", "text", "start", "end"}`.
pub(crate) fn write_tree_as_json(
    out: &mut dyn Write,
    grammar: &Grammar,
    tree: &Tree,
    input: &Input<'_>,
) -> io::Result<()> {
    let (mut open, mut is_first_child) = (0, true);
    for (depth, node) in tree.preorder() {
        let comma = if is_first_child && open == depth {
            ""
        } else {
            ","
        };
        write!(out, "{}{comma}", "]}".repeat(open - depth))?;
        match *node {
            Node::Token { terminal, position } => {
                let (name, span) = (&grammar.terminals[terminal].name, input.spans[position]);
                let (text, start, end) = (&input.text[span.range()], span.start, span.end);
                let token = json!({ "token": name, "text": text, "start": start, "end": end });
                write!(out, "{token}")?;
                (open, is_first_child) = (depth, false);
            }
            Node::Rule { production, .. } => {
                let name = json!(rule_name(grammar, production));
                write!(out, r#"{{"rule":{name},"children":["#)?;
                (open, is_first_child) = (depth + 1, true);
            }
        }
    }
    writeln!(out, "{}", "]}".repeat(open))
}

pub(crate) fn write_tree_as_dot(
    out: &mut dyn Write,
    grammar: &Grammar,
    tree: &Tree,
    input: &Input<'_>,
) -> io::Result<()> {
    writeln!(
        out,
        "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];"
    )?;
    for (id, node) in tree.nodes.enumerate() {
        let (shape, children) = match node {
            Node::Token { .. } => ("box", &[][..]),
            Node::Rule { children, .. } => ("plaintext", &children[..]),
        };
        let label = dot_string(&label(grammar, input, node));
        writeln!(out, "  n{} [shape={shape}, label={label}];", id.0)?;
        for child in children {
            writeln!(out, "  n{} -> n{};", id.0, child.0)?;
        }
    }
    writeln!(out, "}}")
}

fn label(grammar: &Grammar, input: &Input<'_>, node: &Node) -> String {
    match node {
        Node::Token { terminal, position } => token_label(
            grammar,
            *terminal,
            &input.text[input.spans[*position].range()],
        ),
        Node::Rule {
            production,
            children,
        } => {
            let emptiness = if children.is_empty() { " ε" } else { "" };
            format!("{}{emptiness}", rule_name(grammar, *production))
        }
    }
}

/// Labels a token with its terminal's name, and with its text if that differs from the name.
fn token_label(grammar: &Grammar, terminal: TerminalId, text: &str) -> String {
    let (name, quoted) = (&grammar.terminals[terminal].name, format!("{text:?}"));
    match name == text || *name == quoted || *name == format!("'{text}'") {
        true => name.clone(),
        false => format!("{name} {quoted}"),
    }
}

fn rule_name(grammar: &Grammar, production: ProductionId) -> &str {
    &grammar.rules[grammar.productions[production].rule].name
}
