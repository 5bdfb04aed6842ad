//! The trait `tree::Visitor`.

use super::super::layout::{indent, join};
use crate::program::TreeSpec;
use crate::rust_names::snake_case;

pub(super) fn item(tree: &TreeSpec) -> String {
    let each = |line: &dyn Fn(&str, &str) -> String| {
        let names = tree.kinds.iter().map(|it| &it.item.name);
        join(names.map(|name| line(name, &snake_case(name))), "\n")
    };
    let methods = each(&|name, snake| {
        format!(
            "/// Comes before all that lies below the node.
fn enter_{snake}(&mut self, node: nodes::{name}<'tree>) -> __rt::tree::Flow {{ __rt::tree::Flow::Continue }}
/// Comes after all that lies below the node.
fn leave_{snake}(&mut self, node: nodes::{name}<'tree>) {{}}"
        )
    });
    let arms = |verb: &str| {
        let arm = |name: &str, snake: &str| {
            format!("Kind::{name} => self.{verb}_{snake}(nodes::{name}(node)),")
        };
        indent(&each(&arm), 5)
    };
    format!(
        "/// Two methods for each kind of node, which [`Visitor::walk`] calls in the order of the text.
pub trait Visitor<'tree> {{
{}

    /// Gets each token, and skipped text too.
    fn token(&mut self, token: Token<'tree>) {{}}

    /// Visits `node` and all below it. It does not recurse, so a tree may be of any depth.
    fn walk(&mut self, node: Node<'tree>) {{
        let mut walk = node.walk();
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
        }}
    }}
}}",
        indent(&methods, 1),
        arms("enter"),
        arms("leave"),
    )
}
