//! The head of the module: the runtime, what lalrpop puts in scope, and the grammar's own imports.

use super::FORMAT;
use super::context::{Context, bracketed};
use crate::syntax::rust_tokens;

/// An import may serve only an alternative that is switched off, and cannot be written otherwise
/// than lalrpop's users wrote it.
const LINTS: &str = "unused_imports, unreachable_pub, clippy::all, clippy::pedantic, \
    clippy::nursery, clippy::restriction";

pub(super) fn items(context: &Context<'_>) -> String {
    let attributes = bracketed(&context.attributes(LINTS));
    let mut items = vec![
        format!("::lrbuild_runtime::require_format!({FORMAT});"),
        format!("{attributes}\nuse ::lrbuild_runtime::v{FORMAT} as __rt;"),
    ];
    if context.lexer.is_some() && !has_own_token(context) {
        items.push(format!(
            "{attributes}\npub use ::lrbuild_runtime::lexer::Token;"
        ));
    }
    if context.source.text.contains("alloc::") && !is_imported(context, "alloc") {
        let attributes = bracketed(&context.attributes(&format!("unused_extern_crates, {LINTS}")));
        items.push(format!("{attributes}\nextern crate alloc;"));
    }
    // Some grammars reach the runtime by the name that lalrpop's own code gives it.
    if context.source.text.contains("__lrbuild_runtime::") {
        items.push(format!(
            "{attributes}\nuse ::lrbuild_runtime as __lrbuild_runtime;"
        ));
    }
    for path in &context.program.header.uses {
        let path = context.marked(&format!("{};", path.text), path.span);
        items.push(format!("{attributes}\nuse {path}"));
    }
    items.join("\n\n")
}

/// Whether a `use` brings in `name` by that name.
fn is_imported(context: &Context<'_>, name: &str) -> bool {
    context.program.header.uses.iter().any(|path| {
        let tokens = rust_tokens(&path.text);
        (0..tokens.len()).any(|index| match tokens[index..] {
            [word, "," | "}" | "", ..] | [word, ":", ":", "{", "self", ..] => word == name,
            _ => false,
        })
    })
}

/// The lexer's `Token` would hide one that comes through a `*`. What that brings in is unknown, so
/// it counts where the grammar writes `Token` in a way that cannot mean the lexer's.
fn has_own_token(context: &Context<'_>) -> bool {
    let program = context.program;
    if is_imported(context, "Token") {
        return true;
    }
    if !program.header.uses.iter().any(|it| it.text.contains('*')) {
        return false;
    }
    let parameters = program.header.parameters.iter().map(|it| &it.ty);
    let mut types = parameters.chain(program.types.rules.iter());
    let mut actions = program.actions.iter();
    types.any(|ty| has_bare_token(&ty.0, |next| next != "<"))
        || actions.any(|it| has_bare_token(&it.body.text, |next| matches!(next, ":" | "{")))
}

fn has_bare_token(code: &str, may_follow: fn(&str) -> bool) -> bool {
    let tokens = rust_tokens(code);
    (0..tokens.len()).any(|index| {
        tokens[index] == "Token"
            && !tokens[..index].ends_with(&[":", ":"])
            && may_follow(tokens[index + 1])
    })
}
