//! The module `tree::nodes`. All its names are the grammar's, so it reaches others only by paths.

use super::super::layout::{indent, join, wrap};
use super::documented;
use crate::program::{Choice, Count, NodeKind, Part, TreeSpec, View};
use crate::rust_names::method_name;

const DERIVE: &str = "#[derive(Clone, Copy, PartialEq, Eq, Hash)]";

pub(super) fn module(tree: &TreeSpec) -> String {
    let structs = tree.kinds.iter().map(|it| structure(it, tree));
    let enums = tree.choices.iter().map(|it| enumeration(it, tree));
    let aliases = tree.aliases.iter().map(|(item, view)| {
        let code = format!("pub type {}<'tree> = {};", item.name, ty(*view, tree));
        documented(item, &code)
    });
    format!(
        "/// A view for each kind of node, and an enum for each rule that gives several kinds.
pub mod nodes {{
    use super::__rt;

{}
}}",
        indent(&join(structs.chain(enums).chain(aliases), "\n\n"), 1)
    )
}

fn ty(view: View, tree: &TreeSpec) -> String {
    let name = match view {
        View::Kind(kind) => &tree.kinds[kind].item.name,
        View::Choice(choice) => &tree.choices[choice].item.name,
        View::Node => "super::Node",
        View::Token => "super::Token",
        View::Element => "super::Element",
    };
    format!("{name}<'tree>")
}

fn structure(kind: &NodeKind, tree: &TreeSpec) -> String {
    let name = &kind.item.name;
    let mut code = format!(
        "{DERIVE}\npub struct {name}<'tree>(pub(super) super::Node<'tree>);\n__rt::view!(struct {name});"
    );
    if !kind.parts.is_empty() {
        let methods = join(kind.parts.iter().map(|it| accessor(it, tree)), "\n");
        code += &format!(
            "\nimpl<'tree> {name}<'tree> {{\n{}\n}}",
            indent(&methods, 1)
        );
    }
    documented(&kind.item, &code)
}

fn accessor(part: &Part, tree: &TreeSpec) -> String {
    let (name, ty) = (&part.name, ty(part.view, tree));
    let (doc, result, finder) = match part.count {
        Count::One => (format!("The part `{name}`."), ty, "one"),
        Count::Optional => (
            format!("The part `{name}`, if it is there."),
            format!("__rt::Option<{ty}>"),
            "optional",
        ),
        Count::Many => (
            format!("Each of the parts `{name}`, in order."),
            format!("impl __rt::DoubleEndedIterator<Item = {ty}> + __rt::Clone + use<'tree>"),
            "many",
        ),
    };
    format!(
        "/// {doc}\npub fn {}(self) -> {result} {{ __rt::{finder}(self.0, {}) }}",
        method_name(name),
        part.label
    )
}

fn enumeration(choice: &Choice, tree: &TreeSpec) -> String {
    let name = &choice.item.name;
    let members = || choice.kinds.iter().map(|&it| &tree.kinds[it].item.name);
    let variants = members().map(|it| format!("/// See [`{it}`].\n{it}({it}<'tree>),"));
    let is_narrower = |other: &&Choice| {
        let mut kinds = other.kinds.iter();
        other.item.name != *name && kinds.all(|it| choice.kinds.binary_search(it).is_ok())
    };
    let narrower = tree.choices.iter().filter(is_narrower);
    let code = format!(
        "{DERIVE}\npub enum {name}<'tree> {{\n{}\n}}\n__rt::view!(enum {name}: {});\n__rt::view!({name} from {});",
        indent(&join(variants, "\n"), 1),
        wrap(members(), " "),
        wrap(members().chain(narrower.map(|it| &it.item.name)), " "),
    );
    documented(&choice.item, &code)
}
