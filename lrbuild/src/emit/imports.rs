//! Writes the head of the module: the import of the runtime, the names that lalrpop puts in scope,
//! and the grammar's own imports.

use super::FORMAT;
use super::context::{Context, bracketed};
use super::text::{join, list};
use super::token_name::{TokenOwner, is_imported};

/// The lints allowed on imports. An import may serve only an alternative that `cfg` switches off,
/// and imports that were written for lalrpop have to pass unchanged.
const LINTS: &str = "unused_imports, unreachable_pub, clippy::all, clippy::pedantic, \
    clippy::nursery, clippy::restriction";

pub(super) fn items(context: &Context<'_>) -> String {
    let attributes = bracketed(&context.attributes(LINTS));
    let runtime = context.runtime;
    let mut items = vec![
        format!("{runtime}::require_format!({FORMAT});"),
        format!("{attributes}\nuse {runtime}::v{FORMAT} as __rt;"),
    ];
    if context.token_owner != TokenOwner::Grammar {
        items.push(format!("{attributes}\npub use {runtime}::lexer::Token;"));
    }
    if context.source.text.contains("alloc::") && !is_imported(context.program, "alloc") {
        let attributes = bracketed(&context.attributes(&format!("unused_extern_crates, {LINTS}")));
        items.push(format!("{attributes}\nextern crate alloc;"));
    }
    // Some grammars reach the runtime by the name that lalrpop's own code gives it.
    for alias in ["__lalrpop_util", "__lrbuild_runtime"] {
        if context.source.text.contains(&format!("{alias}::")) {
            items.push(format!("{attributes}\nuse {runtime} as {alias};"));
        }
    }
    items.extend(own_imports(context, &attributes));
    let own = context.program.header.items.iter();
    items.extend(own.map(|it| context.marked(&it.text, it.span).trim().to_owned()));
    items.join("\n\n")
}

/// Opens a block around the rest of the module, if a glob import is to take precedence over the
/// lexer's `Token`. In the same scope the glob would lose, but an inner scope shadows an outer one.
pub(super) fn open_block(context: &Context<'_>) -> Option<String> {
    if context.token_owner != TokenOwner::GlobIfAny {
        return None;
    }
    let attributes = bracketed(&context.attributes(&format!("redundant_imports, {LINTS}")));
    let shared = context.program.tree.iter().map(|_| "__TABLE".to_owned());
    let parsers = list(
        context
            .program
            .entries
            .iter()
            .map(|it| it.parser_name())
            .chain(shared),
    );
    let imports = join(own_imports(context, &attributes), "\n\n");
    Some(format!(
        "#[rustfmt::skip]\nconst _: () = {{\n\n{attributes}\nuse self::{{__rt, {parsers}}};\n\n{imports}"
    ))
}

pub(super) fn close_block(context: &Context<'_>) -> &'static str {
    if context.token_owner == TokenOwner::GlobIfAny {
        "};"
    } else {
        ""
    }
}

fn own_imports(context: &Context<'_>, attributes: &str) -> impl Iterator<Item = String> {
    context.program.header.uses.iter().map(move |path| {
        let path = context.marked(&format!("{};", path.text), path.span);
        format!("{attributes}\nuse {path}")
    })
}
