//! Writes each of the user's actions as a typed function of its own, so that `return` and `?` apply
//! to the action alone.

use std::collections::HashSet;
use std::slice;

use super::context::{Context, bracketed, declarations};
use super::generics::Generics;
use super::text::{comment, join, list};
use crate::storage::{ActionFunction, FunctionId};
use crate::syntax::rust_tokens;

/// Lints about the signature and about what `<>` becomes, which the user did not write. All
/// others apply to the code as they would anywhere.
const LINTS: &str = "unknown_lints, dead_code, unused_parens, unused_braces, \
    unused_lifetimes, single_use_lifetimes, unused_qualifications, \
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
    clippy::needless_pass_by_ref_mut, clippy::inconsistent_struct_constructor, \
    clippy::implicit_hasher, clippy::needless_maybe_sized, clippy::trait_duplication_in_bounds, \
    clippy::type_repetition_in_bounds, clippy::extra_unused_lifetimes, clippy::absolute_paths, \
    clippy::missing_docs_in_private_items, clippy::multiple_inherent_impl, clippy::single_call_fn, \
    clippy::allow_attributes, clippy::allow_attributes_without_reason, clippy::duplicated_attributes, \
    clippy::arbitrary_source_item_ordering, clippy::wrong_self_convention";

/// An action of up to this many bytes of code is marked `#[inline]`.
const MAX_INLINE_ACTION: usize = 48;

pub(super) fn functions(context: &Context<'_>) -> String {
    let functions = context.storage.functions.enumerate();
    format!(
        "{}\n{}{{\n{}\n}}",
        bracketed(&context.attributes(LINTS)),
        context.values_impl(),
        join(functions.map(|(id, it)| function(context, id, it)), "\n\n"),
    )
}

fn function(context: &Context<'_>, id: FunctionId, function: &ActionFunction) -> String {
    let action = &context.program.actions[function.action];
    let read = variables_read(&action.body.text);
    let parameters = function
        .parameters
        .iter()
        .zip(declarations(&function.parameters));
    let parameters = parameters.map(|(it, text)| parameter(text, slice::from_ref(&it.name), &read));
    let bindings = action.bindings.iter().zip(&function.takes);
    let bindings = bindings
        .filter(|(_, takes)| **takes)
        .map(|(it, _)| parameter(format!("{}: {}", it.pattern, it.ty.0), &it.names, &read));
    let result = context.result_of(action);
    let parameters = list(parameters.chain(bindings));
    let texts = [&parameters, &result, &action.body.text];
    let generics = if texts.iter().any(|it| context.method_generics.appear_in(it)) {
        &context.method_generics
    } else {
        &Generics::default()
    };
    let signature = generics.signature(&context.functions[id], &[], &parameters, &result);
    let signature = format!(
        "{signature}{{ // {}",
        context.file_and_line(action.body.span)
    );
    let production = comment(&format!("{} = {}", action.rule, action.symbols));
    let body = context.marked(&action.body.text, action.body.span);
    let inline = if action.body.text.len() <= MAX_INLINE_ACTION {
        "#[inline] "
    } else {
        ""
    };
    format!(
        "    // {}\n    {inline}{signature}\n        {body}\n    }}",
        production.trim_end()
    )
}

/// Allows `unused_variables` on a parameter that the code may not read. A function takes whatever
/// its code mentions, even if only in a string or as a field name. And a grammar may name more than
/// it uses, which rustc should not report.
fn parameter(declaration: String, names: &[String], read: &HashSet<&str>) -> String {
    if names
        .iter()
        .all(|it| it.starts_with('_') || read.contains(&**it))
    {
        return declaration;
    }
    format!("#[allow(unused_variables)] {declaration}")
}

/// Returns the words of `code`, except fields, methods and the names that it declares itself.
fn variables_read(code: &str) -> HashSet<&str> {
    let tokens = rust_tokens(code);
    let (mut read, mut declared) = (HashSet::new(), HashSet::new());
    for (index, &word) in tokens.iter().enumerate() {
        match (&tokens[..index], &tokens[index + 1..]) {
            ([.., "let" | "mut" | "for" | "|"], _) => declared.insert(word),
            ([.., "."] | [.., ":", ":"], _) | (_, [":" | "(" | "!", ..]) => continue,
            _ => read.insert(word),
        };
    }
    &read - &declared
}
