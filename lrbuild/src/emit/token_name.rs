//! Decides what the name `Token` means in a grammar.
//!
//! As under lalrpop, the built-in lexer's `Token` is in scope without an import. But a grammar with
//! `use crate::ast::*` may mean a `Token` of its own, and what a `*` brings in is not known here.

use crate::program::{Action, Program, TokenSource};
use crate::syntax::rust_tokens;

/// Whose `Token` a grammar with the built-in lexer means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenOwner {
    /// The lexer's, which lalrpop too puts in scope.
    Lexer,
    Grammar,
    /// The one that a glob import brings in, or else the lexer's. Only rustc can tell which.
    GlobIfAny,
}

impl TokenOwner {
    pub fn of(program: &Program) -> Self {
        let Program { header, types, .. } = program;
        if matches!(program.tokens, TokenSource::External(_)) || is_imported(program, "Token") {
            return Self::Grammar;
        }
        if !header.uses.iter().any(|it| it.text.contains('*')) {
            return Self::Lexer;
        }
        let parameters = header.parameters.iter().map(|it| &it.ty);
        let types = parameters.chain(types.rules.iter()).chain([&types.error]);
        let types = Vec::from_iter(types.map(|it| &it.0).chain(&header.bounds));
        let in_types = |test| types.iter().any(|it| has_bare_token(it, test));
        let in_actions = |test| {
            program
                .actions
                .iter()
                .any(|it| has_bare_token(&it.body.text, test))
        };
        let in_uses = |test| header.uses.iter().any(|it| has_bare_token(&it.text, test));
        // The lexer's `Token` is a tuple struct with a lifetime, and occurs only in errors.
        let reads_error = |action: &Action| {
            let (body, result) = (&action.body.text, &action.result.0);
            let names = ["dropped_tokens", "UnrecognizedToken", "ExtraToken"];
            names.iter().any(|it| body.contains(it))
                && [body, result]
                    .iter()
                    .any(|it| has_bare_token(it, |_, _| true))
        };
        if in_types(|_, next| next != "<")
            || in_actions(|_, next| matches!(next, ":" | "{"))
            || in_uses(|before, next| before.is_empty() && next == ":")
        {
            Self::Grammar
        } else if in_types(is_in_error)
            || in_actions(is_in_error)
            || program.actions.iter().any(reads_error)
        {
            Self::Lexer
        } else if in_types(|_, _| true)
            || in_actions(|_, _| true)
            || program.unreached.mention("Token")
        {
            Self::GlobIfAny
        } else {
            Self::Lexer
        }
    }
}

/// Whether a `Token` after these tokens is the second argument of one of the runtime's errors.
fn is_in_error(before: &[&str], _next: &str) -> bool {
    matches!(before, [.., "ParseError" | "ErrorRecovery", "<", _, ","])
        || matches!(
            before,
            [.., "ParseError" | "ErrorRecovery", ":", ":", "<", _, ","]
        )
}

/// Whether `code` has a `Token` without a path for which `test` holds. `test` gets the Rust tokens
/// before it, and the next one.
fn has_bare_token(code: &str, test: fn(&[&str], &str) -> bool) -> bool {
    let tokens = if code.contains("Token") {
        rust_tokens(code)
    } else {
        Vec::new()
    };
    (0..tokens.len()).any(|index| {
        let before = &tokens[..index];
        tokens[index] == "Token"
            && !before.ends_with(&[":", ":"])
            && test(before, tokens[index + 1])
    })
}

/// Whether a `use` brings in `name` by that name.
pub(super) fn is_imported(program: &Program, name: &str) -> bool {
    program.header.uses.iter().any(|path| {
        let tokens = rust_tokens(&path.text);
        (0..tokens.len()).any(|index| match tokens[index..] {
            [word, "," | "}" | "", ..] | [word, ":", ":", "{", "self", ..] => word == name,
            _ => false,
        })
    })
}
