//! Carries the bounds that the grammar's parameters imply to the items that do not take them.
//!
//! Rust assumes that the types in a signature are well formed. So with `grammar<'a, T>(items: &'a
//! [T])`, `parse` knows that `T: 'a`, and a rule can have the type `&'a T`. An arena's type implies
//! the same, though nothing in the grammar shows it. Hence the bounds cannot be written out, and
//! the types themselves have to be named wherever the bounds are needed.

use super::context::Context;
use super::generics::{mentions, name};
use super::text::list;
use crate::program::Type;
use crate::syntax::rust_tokens;

/// Stands for the lifetimes that a parameter's type leaves out.
pub(super) const ELIDED: &str = "'__elided";

/// Returns a type for a marker field of `__Values`, whose `impl`s then have the implied bounds. It
/// is a function pointer, since that can elide lifetimes and bind those that the struct lacks.
pub(super) fn marker(context: &Context<'_>) -> Option<String> {
    let types = list(implying(context, []));
    let lifetimes = list(&context.method_generics.names);
    (!types.is_empty()).then(|| format!("for<{lifetimes}> fn({types})"))
}

/// Returns the result type for a method without the grammar's parameters. It equals `result`, but
/// is spelled so that the method has the implied bounds of a `parse` that returns `value`. The
/// method has to declare [`ELIDED`] if the type mentions it.
pub(super) fn result(context: &Context<'_>, value: &Type, result: &str) -> String {
    let types = &context.program.types;
    let types = implying(context, [value, &types.error]);
    let types = list(types.map(with_named_lifetimes));
    if types.is_empty() {
        return result.to_owned();
    }
    format!("<__rt::Result<{result}, fn({types})> as __rt::IntoIterator>::Item")
}

/// Returns the bounds that the `where` clause itself needs, such as `T: 'a` for `F: Fn(&'a T)`.
/// rustc checks that clause only after it has normalised [`result`], so these have to be explicit.
pub(super) fn needed_by_bounds(context: &Context<'_>) -> Vec<(String, String)> {
    let header = &context.program.header;
    let is_generic = |word: &str| header.generics.iter().any(|it| it == word);
    let mut needed = Vec::new();
    for bound in &header.bounds {
        let mut tokens = rust_tokens(bound);
        tokens.retain(|it| !matches!(*it, "mut" | "["));
        for index in 0..tokens.len() {
            if let ["&", lifetime, ty, ref after @ ..] = tokens[index..]
                && lifetime.starts_with('\'')
                && is_generic(lifetime)
                && is_generic(ty)
                && !after.starts_with(&[":", ":"])
            {
                needed.push((ty.to_owned(), lifetime.to_owned()));
            }
        }
    }
    needed
}

/// Returns the types, among the parameters' and `more`, that can relate a generic parameter to a
/// lifetime.
fn implying<'a, const N: usize>(
    context: &'a Context<'_>,
    more: [&'a Type; N],
) -> impl Iterator<Item = &'a str> {
    let header = &context.program.header;
    let types = header.parameters.iter().map(|it| &it.ty).chain(more);
    types.map(|it| it.0.as_str()).filter(|ty| {
        let names = context.value_generics.names.iter().map(|it| name(it));
        let names = Vec::from_iter(names.chain(["'static"]).filter(|it| mentions(ty, it)));
        // `impl Trait` can stand only in a parameter, and Rust implies nothing under a `for<'a>`.
        let is_opaque = mentions(ty, "impl")
            || mentions(ty, "for")
            || mentions(ty, "'_")
                && ["fn(", "Fn(", "FnMut(", "FnOnce("]
                    .iter()
                    .any(|it| ty.contains(it));
        names.len() > 1 && names.iter().any(|it| it.starts_with('\'')) && !is_opaque
    })
}

/// Replaces each elided lifetime by [`ELIDED`]. In a function pointer, an elided lifetime would
/// hide the bounds of the type that has it.
fn with_named_lifetimes(ty: &str) -> String {
    let (tokens, mut rest, mut named) = (rust_tokens(ty), ty, String::new());
    for pair in tokens.windows(2) {
        let (space, after) = rest.split_once(pair[0]).unwrap_or_default();
        named += space;
        match pair[0] {
            "'_" => named += ELIDED,
            "&" if !pair[1].starts_with('\'') => named += &format!("&{ELIDED} "),
            token => named += token,
        }
        rest = after;
    }
    named
}
