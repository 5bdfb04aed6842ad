//! Writes the functions that turn an external lexer's tokens into terminals and values.

use super::context::Context;
use super::text::{join, list};
use crate::collections::Id;
use crate::grammar::{Symbol, TerminalId};
use crate::program::{ExternalToken, ExternalTokens};

pub(super) fn functions(context: &Context<'_>, tokens: &ExternalTokens) -> String {
    let is_stored = |token: &&ExternalToken| {
        context
            .storage
            .stack(Symbol::Terminal(token.terminal))
            .is_some()
    };
    let arms = tokens.tokens.iter().map(|token| {
        // If no action uses the payload, rustc would report its field as dead code. Any pattern but
        // `_` counts as a read, and `(_ | _)` moves nothing and suits every type.
        let payload = if is_stored(&token) { "_" } else { "(_ | _)" };
        let arm = format!("{} => {},", token.pieces.join(payload), token.terminal.0);
        format!("            {}", context.marked(&arm, token.span))
    });
    let mut functions = vec![format!(
        "    #[inline]
    fn __terminal(__token: &{token}) -> u32 {{
        match *__token {{
{arms}
            _ => __TABLE.invalid(),
        }}
    }}",
        token = context.program.types.token.0,
        arms = join(arms, "\n"),
    )];
    let with_payload = tokens.tokens.iter().filter(|token| token.pieces.len() > 1);
    functions.extend(
        with_payload
            .filter(is_stored)
            .map(|token| payload(context, token)),
    );
    format!(
        "{}{{\n{}\n}}",
        context.values_impl(),
        functions.join("\n\n")
    )
}

fn payload(context: &Context<'_>, token: &ExternalToken) -> String {
    let names: Vec<_> = (1..token.pieces.len())
        .map(|index| format!("_{index}"))
        .collect();
    let rest = names
        .iter()
        .zip(&token.pieces[1..])
        .map(|(name, piece)| format!("{name}{piece}"));
    let arm = format!(
        "{}{} => ({}),",
        token.pieces[0],
        join(rest, ""),
        list(&names)
    );
    format!(
        "    #[inline]
    fn __payload_{index}(__token: {token}) -> {value} {{
        match __token {{
            {arm}
            _ => __rt::corrupt(),
        }}
    }}",
        index = token.terminal.index(),
        token = context.program.types.token.0,
        value = context.program.types.terminals[token.terminal].0,
        arm = context.marked(&arm, token.span),
    )
}

/// Returns an expression for the value of `token`, which is an expression for a token of
/// `terminal`.
pub(super) fn value(context: &Context<'_>, terminal: TerminalId, token: &str) -> String {
    if context.with_payload.contains(terminal) {
        return format!("Self::__payload_{}({token})", terminal.index());
    }
    token.to_owned()
}

/// Returns the item type that the runtime expects of an external lexer.
pub(super) fn item(context: &Context<'_>) -> String {
    let types = &context.program.types;
    let (location, token, error) = (&types.location.0, &types.token.0, &types.error.0);
    format!("__rt::Result<({location}, {token}, {location}), {error}>")
}
