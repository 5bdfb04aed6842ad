//! Writes the trait `tree::Visitor`: `enter_…` and `leave_…` for each kind of node, and `walk` to
//! call them.

use codegen::{Function, Trait};

use super::super::text::{indent, join};
use crate::program::TreeSpec;
use crate::rust_names::snake_case;

pub(super) fn item(tree: &TreeSpec) -> Trait {
    let mut visitor = Trait::new("Visitor");
    visitor.vis("pub").generic("'tree").doc(
        "Two methods for each kind of node, which [`Visitor::walk`] calls in the order of the text.",
    );
    for kind in tree.kinds.iter() {
        let name = &kind.item.name;
        let (snake, view) = (snake_case(name), format!("nodes::{name}<'tree>"));
        let doc = "Comes before all that lies below the node.";
        let mut enter = method(&format!("enter_{snake}"), doc, "node", &view);
        enter
            .ret("__rt::tree::Flow")
            .line("__rt::tree::Flow::Continue");
        let doc = "Comes after all that lies below the node.";
        let leave = method(&format!("leave_{snake}"), doc, "node", &view);
        visitor.push_fn(enter).push_fn(leave);
    }
    let doc = "Gets each token, and skipped text too.";
    visitor.push_fn(method("token", doc, "token", "Token<'tree>"));
    visitor.push_fn(walk(tree));
    visitor
}

/// A method with an empty default body.
fn method(name: &str, doc: &str, parameter: &str, ty: &str) -> Function {
    let mut function = Function::new(name);
    function.doc(doc).arg_mut_self().arg(parameter, ty);
    function
}

fn walk(tree: &TreeSpec) -> Function {
    let arms = |verb: &str| {
        let arms = tree.kinds.iter().map(|kind| {
            let (name, snake) = (&kind.item.name, snake_case(&kind.item.name));
            format!("Kind::{name} => self.{verb}_{snake}(nodes::{name}(node)),")
        });
        indent(&join(arms, "\n"), 3)
    };
    let doc = "Visits `node` and all below it. It does not recurse, so a tree may be of any depth.";
    let mut function = method("walk", doc, "node", "Node<'tree>");
    function.line(format!(
        "let mut walk = node.walk();
while let __rt::Some(event) = __rt::Iterator::next(&mut walk) {{
    let mut flow = __rt::tree::Flow::Continue;
    match event {{
        __rt::tree::Event::Token(token) => self.token(token),
        __rt::tree::Event::Enter(node) => flow = match node.kind() {{
{}
        }},
        __rt::tree::Event::Leave(node) => match node.kind() {{
{}
        }},
    }}
    match flow {{
        __rt::tree::Flow::Skip => walk.skip_children(),
        __rt::tree::Flow::Stop => break,
        _ => {{}}
    }}
}}",
        arms("enter"),
        arms("leave"),
    ));
    function
}
