//! `lrbuild parse` on a `#[tree]` grammar: the tree that its parser's `tree` method gives.

use std::io::{self, Write};

use lrbuild_runtime::internal::RawKind;
use lrbuild_runtime::tree::{Element, Event};
use serde_json::{Value, json};

use super::arguments::Format;
use super::console::{Console, Failure, Outcome};
use crate::live;
use crate::program::TreeSpec;
use crate::workbench::notation::dot_string;

type Tree<'input> = lrbuild_runtime::tree::Tree<'input, RawKind, &'static str>;

pub(super) fn build<'input>(
    parser: &live::Parser<'_>,
    spec: &mut TreeSpec,
    input: &'input str,
    console: &mut Console<'_>,
) -> Outcome<Tree<'input>> {
    let grammar = parser.grammar;
    let rule = grammar.entries[parser.entry].rule;
    if spec.flat_rules.contains(&rule) {
        let name = &grammar.rules[rule].name;
        return Err(console.bad_call(&format!("`{name}` makes no node to be the root of a tree")));
    }
    // `--start` may have added a start production.
    while spec.builds.len() < grammar.productions.len() {
        spec.builds.push(Default::default());
    }
    Ok(parser.tree(spec, input))
}

/// Prints the tree. An input with mistakes has a tree too: the mistakes are shown after it, and the
/// verb fails.
pub(super) fn print(tree: &Tree, name: &str, format: Format, console: &mut Console<'_>) -> Outcome {
    let out = &mut *console.stdout;
    match format {
        Format::Text => write!(out, "{tree:?}")?,
        Format::Json => write_json(out, tree)?,
        Format::Dot => write_dot(out, tree)?,
    }
    out.flush()?;
    tree.messages()
        .for_each(|it| console.show_message(it, name));
    tree.mistakes()
        .is_empty()
        .then_some(())
        .ok_or(Failure::Wrong)
}

/// Writes the tree on one line. A node is `{"node", "start", "end", "children"}`, and the root has
/// `errors` too.
fn write_json(out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
    let mut comma = "";
    for event in tree.root().walk() {
        let (element, mut object) = match event {
            Event::Enter(node) => (Element::Node(node), json!({ "node": node.kind_name() })),
            Event::Token(token) => {
                let mut object = json!({ "token": token.kind_name(), "text": token.text() });
                for (key, holds) in [
                    ("skipped", token.is_skipped()),
                    ("missing", token.is_missing()),
                ] {
                    if holds {
                        object[key] = true.into();
                    }
                }
                (Element::Token(token), object)
            }
            Event::Leave(_) => {
                comma = ",";
                write!(out, "]}}")?;
                continue;
            }
        };
        (object["start"], object["end"]) = (element.span().start.into(), element.span().end.into());
        if let Some(name) = element.part_name() {
            object["part"] = name.into();
        }
        if element == Element::Node(tree.root()) {
            object["errors"] = errors(tree);
        }
        let object = object.to_string();
        match element {
            Element::Token(_) => write!(out, "{comma}{object}")?,
            Element::Node(_) => write!(
                out,
                r#"{comma}{},"children":["#,
                &object[..object.len() - 1]
            )?,
        }
        comma = element.node().map_or(",", |_| "");
    }
    writeln!(out)
}

fn errors(tree: &Tree) -> Value {
    Value::from_iter(tree.messages().map(|message| {
        let (span, position) = (message.span().unwrap_or_default(), message.position());
        json!({
            "message": message.text(),
            "line": position.map(|it| it.line),
            "column": position.map(|it| it.column),
            "start": span.start,
            "end": span.end,
        })
    }))
}

/// Writes the tree for Graphviz, without trivia.
fn write_dot(out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
    writeln!(
        out,
        "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];"
    )?;
    let mut open = Vec::new();
    for (id, event) in tree.root().walk().enumerate() {
        let (shape, label) = match event {
            Event::Enter(node) => ("plaintext", node.kind_name()),
            Event::Token(token) if token.is_skipped() => continue,
            Event::Token(token) if token.text().is_empty() => ("box", token.kind_name()),
            Event::Token(token) => ("box", token.text()),
            Event::Leave(_) => {
                open.pop();
                continue;
            }
        };
        writeln!(out, "  n{id} [shape={shape}, label={}];", dot_string(label))?;
        if let Some(parent) = open.last() {
            writeln!(out, "  n{parent} -> n{id};")?;
        }
        open.extend(matches!(event, Event::Enter(_)).then_some(id));
    }
    writeln!(out, "}}")
}
