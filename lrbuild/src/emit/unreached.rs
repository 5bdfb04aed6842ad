//! Writes functions that nothing calls, for the types and actions of unused rules. Dead code is
//! allowed on them, so rustc counts whatever they name as used, and does not warn about it.

use super::context::{Context, declarations};
use super::text::{join, list};
use crate::program::Action;

pub(super) fn items(context: &Context<'_>) -> String {
    let unreached = &context.program.unreached;
    let types = unreached.types.iter().enumerate().map(|(index, ty)| {
        let (name, value) = (format!("__unused_type_{index}"), format!("_: {}", ty.0));
        format!(
            "    {}{{}}",
            context.method_generics.signature(&name, &[], &value, "()")
        )
    });
    let actions = unreached.actions.iter().enumerate();
    let functions = types.chain(actions.map(|(index, it)| function(context, index, it)));
    match join(functions, "\n\n") {
        none if none.is_empty() => none,
        all => format!("{}{{\n{all}\n}}\n\n", context.values_impl()),
    }
}

fn function(context: &Context<'_>, index: usize, action: &Action) -> String {
    let mut parameters = context.parameters.clone();
    parameters.retain(|it| {
        !action
            .bindings
            .iter()
            .any(|binding| binding.names.contains(&it.name))
    });
    let bindings = action
        .bindings
        .iter()
        .map(|it| format!("{}: {}", it.pattern, it.ty.0));
    let signature = context.method_generics.signature(
        &format!("__unused_action_{index}"),
        &[],
        &list(declarations(&parameters).chain(bindings)),
        &context.result_of(action),
    );
    let body = context.marked(&action.body.text, action.body.span);
    format!("    {signature}{{\n        {body}\n    }}")
}
