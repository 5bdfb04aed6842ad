//! The user's actions, each as a typed function of its own, so that `return` and `?` behave.

use super::context::{Context, bracketed, declarations};
use super::layout::{comment, join, list};
use crate::storage::{Function, FunctionId};

/// Lints about the signature and about what `<>` becomes, which the user did not write. All
/// others apply to the code as they would anywhere.
const LINTS: &str = "unknown_lints, dead_code, unused_variables, unused_parens, unused_braces, \
    non_snake_case, unused_lifetimes, single_use_lifetimes, unused_qualifications, \
    clippy::too_many_arguments, clippy::fn_params_excessive_bools, clippy::type_complexity, \
    clippy::needless_pass_by_value, clippy::trivially_copy_pass_by_ref, clippy::ptr_arg, \
    clippy::large_types_passed_by_value, clippy::boxed_local, clippy::vec_box, \
    clippy::box_collection, clippy::borrowed_box, clippy::option_option, clippy::ref_option, \
    clippy::unnecessary_wraps, clippy::unnecessary_box_returns, clippy::result_large_err, \
    clippy::unused_unit, clippy::semicolon_if_nothing_returned, clippy::double_parens, \
    clippy::just_underscores_and_digits, clippy::used_underscore_binding, \
    clippy::no_effect_underscore_binding, clippy::uninlined_format_args, clippy::similar_names, \
    clippy::many_single_char_names, clippy::needless_lifetimes, clippy::elidable_lifetime_names, \
    clippy::multiple_bound_locations, clippy::missing_const_for_fn, \
    clippy::needless_pass_by_ref_mut, clippy::inconsistent_struct_constructor";

pub(super) fn functions(context: &Context<'_>) -> String {
    let functions = context.storage.functions.enumerate();
    format!(
        "{}\n{}{{\n{}\n}}",
        bracketed(&context.attributes(LINTS)),
        context.values_impl(),
        join(functions.map(|(id, it)| function(context, id, it)), "\n\n"),
    )
}

fn function(context: &Context<'_>, id: FunctionId, function: &Function) -> String {
    let action = &context.program.actions[function.action];
    let bindings = action
        .bindings
        .iter()
        .zip(&function.takes)
        .filter(|(_, takes)| **takes);
    let bindings = bindings.map(|(it, _)| format!("{}: {}", it.pattern, it.ty.0));
    let result = if action.fallible {
        format!(
            "__rt::Result<{}, {}>",
            action.result.0,
            context.parse_error()
        )
    } else {
        action.result.0.clone()
    };
    let signature = format!(
        "fn {}({}) -> {result} {{ // {}",
        context.functions[id],
        list(declarations(&function.parameters).chain(bindings)),
        context.place(action.body.span),
    );
    let production = comment(&format!("{} = {}", action.rule, action.symbols));
    let body = context.marked(&action.body.text, action.body.span);
    format!(
        "    // {}\n    {signature}\n        {body}\n    }}",
        production.trim_end()
    )
}
