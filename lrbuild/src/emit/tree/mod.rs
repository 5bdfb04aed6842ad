//! The module `tree` of a `#[tree]` grammar: its kinds, its table, its views and its visitor.

mod methods;
mod views;
mod visitor;

pub(super) use methods::methods;

use super::context::Context;
use super::layout::{comment, indent, join, list, wrap};
use super::{arrays, tables};
use crate::program::{Build, BuildStep, Item, TreeSpec};
use crate::table::Table;

pub(super) fn module(context: &Context<'_>, tree: &TreeSpec, table: &Table) -> String {
    let nodes = Vec::from_iter(tree.kinds.iter().map(|it| Some(it.item.clone())));
    let parser = if tree.has_actions {
        tables::table(context, table)
    } else {
        "use super::__TABLE;".to_owned()
    };
    let items = [
        "use super::__rt;".to_owned(),
        ALIASES.to_owned(),
        kinds("Kind", "What a node is.", &nodes),
        kinds("TokenKind", "What a token is.", &tree.tokens),
        conversions(&nodes, &tree.tokens),
        views::module(tree),
        visitor::item(tree),
        constant(tree, table),
        parser,
    ];
    format!(
        "/// The kinds and the typed views of this grammar's trees.\n{}\npub mod tree {{\n{}\n}}",
        context.glue(),
        indent(&items.join("\n\n"), 1)
    )
}

const ALIASES: &str = "\
/// A syntax tree. `E` is the type of the errors of the lexer's hooks.
pub type Tree<'input, E = &'static str> = __rt::tree::Tree<'input, Kind, E>;
/// A node of any kind.
pub type Node<'tree> = __rt::tree::Node<'tree, Kind>;
/// A token, or skipped text.
pub type Token<'tree> = __rt::tree::Token<'tree, Kind>;
/// A node or a token.
pub type Element<'tree> = __rt::tree::Element<'tree, Kind>;";

/// The item's doc comment, and then `code`.
fn documented(item: &Item, code: &str) -> String {
    let lines =
        (item.docs.iter()).map(|it| format!("/// {}", comment_line(it)).trim_end().to_owned());
    join(lines.chain([code.to_owned()]), "\n")
}

/// Unlike [`comment`], it cuts nothing off.
fn comment_line(line: &str) -> String {
    join(line.split(' ').map(comment), " ")
}

fn kinds(name: &str, doc: &str, items: &[Option<Item>]) -> String {
    let variants = items.iter().flatten().map(|item| match name {
        "Kind" => format!("/// See [`nodes::{0}`].\n{0},", item.name),
        _ => documented(item, &format!("{},", item.name)),
    });
    format!(
        "/// {doc}\n#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\npub enum {name} {{\n{}\n}}",
        indent(&join(variants, "\n"), 1)
    )
}

fn conversions(nodes: &[Option<Item>], tokens: &[Option<Item>]) -> String {
    let lookup = |ty: &str, items: &[Option<Item>]| {
        let names = items
            .iter()
            .map(|it| it.as_ref().map_or("Invalid", |it| &it.name));
        format!(
            "static KINDS: [{ty}; {}] = [\n{}\n];\nKINDS[id as usize]",
            items.len(),
            indent(&wrap(names.map(|it| format!("{ty}::{it}")), ", "), 1)
        )
    };
    format!(
        "impl __rt::tree::Kind for Kind {{
    type Token = TokenKind;

    const TABLE: __rt::Option<&'static __rt::TreeTable> = __rt::Some(&__TREE);

    fn node(id: __rt::KindId) -> Kind {{
{}
    }}

    fn token(id: __rt::KindId) -> TokenKind {{
{}
    }}
}}",
        indent(&lookup("Kind", nodes), 2),
        indent(&lookup("TokenKind", tokens), 2),
    )
}

fn constant(tree: &TreeSpec, table: &Table) -> String {
    let builds = table
        .reductions
        .iter()
        .map(|it| build(&tree.builds[it.production]));
    let nodes = tree.kinds.iter().map(|kind| {
        let parts = kind
            .parts
            .iter()
            .map(|it| format!("({}, {:?})", it.label, it.name));
        format!(
            "NodeKind {{ name: {:?}, parts: &[{}] }}",
            kind.item.name,
            list(parts)
        )
    });
    let tokens = tree.tokens.iter();
    let tokens = tokens.map(|it| format!("{:?}", it.as_ref().map_or("", |it| &it.name)));
    let fields = [
        "parser: &__TABLE,".to_owned(),
        arrays::slice("builds", builds),
        arrays::slice("nodes", nodes),
        arrays::slice("tokens", tokens),
    ];
    format!(
        "pub(super) const __TREE: __rt::TreeTable = {{
    use __rt::{{Build, BuildStep::*, NodeKind, None, Some}};
    __rt::TreeTable {{
{}
    }}
}};",
        indent(&fields.join("\n"), 2)
    )
}

fn build(build: &Build) -> String {
    format!(
        "Build({:?}, &[{}])",
        build.node.map(|it| it.0),
        list(build.steps.iter().map(step))
    )
}

/// A variant of the runtime's `BuildStep`.
pub(super) fn step(step: &BuildStep) -> String {
    match *step {
        BuildStep::Label(at, label) => format!("Label({at}, {label})"),
        BuildStep::Unwrap(at) => format!("Unwrap({at})"),
        BuildStep::Wrap(from, to, kind, label) => {
            format!("Wrap({from}, {to}, {}, {label})", kind.0)
        }
    }
}
