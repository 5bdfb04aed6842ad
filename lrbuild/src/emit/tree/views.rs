//! Writes the module `tree::nodes`: a struct for each kind of node, and an enum for each choice of
//! kinds.
//!
//! Every name in that module comes from the grammar, which may well have a rule `Node` or `Option`.
//! So the code names all other types by their paths.

use codegen::{Function, Module};

use super::super::text::wrap;
use super::docs;
use crate::program::{Choice, Count, NodeKind, Part, TreeSpec, View};
use crate::rust_names::method_name;

const DERIVES: &str = "Clone, Copy, PartialEq, Eq, Hash";

pub(super) fn module(tree: &TreeSpec) -> Module {
    let mut module = Module::new("nodes");
    let doc = "A view for each kind of node, and an enum for each rule that gives several kinds.";
    module.vis("pub").doc(doc).import("super", "__rt");
    for kind in tree.kinds.iter() {
        add_struct(&mut module, kind, tree);
    }
    for choice in tree.choices.iter() {
        add_enum(&mut module, choice, tree);
    }
    for (item, view) in &tree.aliases {
        let alias = module.scope().new_type_alias(&item.name, ty(*view, tree));
        alias.vis("pub").generic("'tree").doc(docs(item));
    }
    module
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

fn add_struct(module: &mut Module, kind: &NodeKind, tree: &TreeSpec) {
    let name = &kind.item.name;
    (module.new_struct(name).vis("pub").generic("'tree"))
        .doc(docs(&kind.item))
        .derive(DERIVES)
        .tuple_field("pub(super) super::Node<'tree>");
    module.scope().raw(format!("__rt::view!(struct {name});"));
    if !kind.parts.is_empty() {
        let methods = module
            .new_impl(name)
            .generic("'tree")
            .target_generic("'tree");
        for part in &kind.parts {
            methods.push_fn(accessor(part, tree));
        }
    }
}

fn accessor(part: &Part, tree: &TreeSpec) -> Function {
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
    let mut function = Function::new(method_name(name));
    function.vis("pub").doc(doc).arg_self().ret(result.as_str());
    function.line(format!("__rt::{finder}(self.0, {})", part.label));
    function
}

fn add_enum(module: &mut Module, choice: &Choice, tree: &TreeSpec) {
    let name = &choice.item.name;
    let members = || choice.kinds.iter().map(|&it| &tree.kinds[it].item.name);
    let item = module.new_enum(name).vis("pub").generic("'tree");
    item.doc(docs(&choice.item)).derive(DERIVES);
    for member in members() {
        let variant = item.new_variant(member).doc(format!("See [`{member}`]."));
        variant.tuple(format!("{member}<'tree>"));
    }
    // An enum whose kinds are all among this one's converts into it.
    let is_narrower = |other: &&Choice| {
        let mut kinds = other.kinds.iter();
        other.item.name != *name && kinds.all(|it| choice.kinds.binary_search(it).is_ok())
    };
    let narrower = tree.choices.iter().filter(is_narrower);
    module.scope().raw(format!(
        "__rt::view!(enum {name}: {});\n__rt::view!({name} from {});",
        wrap(members(), " "),
        wrap(members().chain(narrower.map(|it| &it.item.name)), " "),
    ));
}
