//! Writes the module `tree` of a `#[tree]` grammar: its kinds, its table, its views and its
//! visitor.

mod methods;
mod views;
mod visitor;

pub(super) use methods::methods;

use codegen::{Enum, Impl, Scope};

use super::context::Context;
use super::text::{comment, indent, join, list, wrap};
use super::{arrays, parse_table};
use crate::program::{Build, BuildStep, Item, NodeKind, TreeSpec};
use crate::table::Table;

pub(super) fn module(context: &Context<'_>, tree: &TreeSpec, table: &Table) -> String {
    let nodes = Vec::from_iter(tree.kinds.iter().map(|it| Some(it.item.clone())));
    let parser = if tree.has_actions {
        parse_table::table(context, table)
    } else {
        "use super::__TABLE;".to_owned()
    };
    let mut scope = Scope::new();
    scope.raw("use super::__rt;").raw(ALIASES);
    let kinds = kind_enum(&mut scope, "Kind", "What a node is.");
    for NodeKind { item, .. } in tree.kinds.iter() {
        (kinds.new_variant(&item.name)).doc(format!("See [`nodes::{}`].", item.name));
    }
    let kinds = kind_enum(&mut scope, "TokenKind", "What a token is.");
    for item in tree.tokens.iter().flatten() {
        kinds.new_variant(&item.name).doc(docs(item));
    }
    scope.push_impl(conversions(&nodes, &tree.tokens));
    scope.push_module(views::module(tree));
    scope.push_trait(visitor::item(tree));
    scope.raw(constant(tree, table)).raw(parser);
    format!(
        "/// The kinds and the typed views of this grammar's trees.\n{}\npub mod tree {{\n{}\n}}",
        context.glue_attributes(),
        indent(&scope.to_string(), 1)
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

/// Returns the text of the item's doc comment. Each word is escaped on its own, as [`comment`]
/// would truncate a long line.
fn docs(item: &Item) -> String {
    let line = |line: &String| {
        join(line.split(' ').map(comment), " ")
            .trim_end()
            .to_owned()
    };
    join(item.docs.iter().map(line), "\n")
}

fn kind_enum<'a>(scope: &'a mut Scope, name: &str, doc: &str) -> &'a mut Enum {
    let derives = "Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash";
    scope.new_enum(name).vis("pub").doc(doc).derive(derives)
}

/// Writes the `impl` through which the runtime turns its numbers into `Kind` and `TokenKind`.
fn conversions(nodes: &[Option<Item>], tokens: &[Option<Item>]) -> Impl {
    let mut block = Impl::new("Kind");
    let table = "__rt::Option<&'static __rt::TreeTable>";
    block
        .impl_trait("__rt::tree::Kind")
        .associate_const("TABLE", table, "__rt::Some(&__TREE)", "")
        .associate_type("Token", "TokenKind");
    for (name, ty, items) in [("node", "Kind", nodes), ("token", "TokenKind", tokens)] {
        let names = items
            .iter()
            .map(|it| it.as_ref().map_or("Invalid", |it| &it.name));
        let variants = wrap(names.map(|it| format!("{ty}::{it}")), ", ");
        (block.new_fn(name).arg("id", "__rt::KindId").ret(ty))
            .line(format!("static KINDS: [{ty}; {}] = [", items.len()))
            .line(indent(&variants, 1))
            .line("];")
            .line("KINDS[id as usize]");
    }
    block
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
    use self::__rt::{{Build, BuildStep::*, NodeKind, None, Some}};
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

/// Returns the step as a variant of the runtime's `BuildStep`.
pub(super) fn step(step: &BuildStep) -> String {
    match *step {
        BuildStep::Label(at, label) => format!("Label({at}, {label})"),
        BuildStep::Unwrap(at) => format!("Unwrap({at})"),
        BuildStep::Wrap(from, to, kind, label) => {
            format!("Wrap({from}, {to}, {}, {label})", kind.0)
        }
    }
}
