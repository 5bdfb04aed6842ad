//! Reads a yacc, Bison or grmtools file into a flat [`Grammar`].
//!
//! ```text
//! text → scanner → parser → resolve → useless → Yacc
//! ```
//!
//! The result has everything that decides the automaton. Code in the host language is skipped, and
//! only the spans of actions are kept. Productions are in Bison's order, so that conflicts are
//! counted and settled as Bison does.

mod ast;
mod code;
mod lex;
mod parser;
mod resolve;
mod scanner;
#[cfg(test)]
mod tests;
mod useless;

pub(crate) use lex::{LexRule, read as read_lexer};

use std::collections::HashMap;

use crate::collections::IdVec;
use crate::diagnostic::{Diagnostics, Source, Span};
use crate::grammar::{Grammar, ProductionId, TerminalId};

#[derive(Clone, Debug)]
pub(crate) struct Yacc {
    /// The grammar, without useless rules.
    pub grammar: Grammar,
    pub spellings: IdVec<TerminalId, TokenSpelling>,
    /// The span of each production's action, with its braces.
    pub actions: IdVec<ProductionId, Option<Span>>,
    /// The terminal that each production's `%prec` names, if that terminal has a precedence.
    pub prec_tokens: IdVec<ProductionId, Option<TerminalId>>,
    pub grmtools: Option<Grmtools>,
}

/// The declarations that only grmtools' dialect has. Terminals are named without quotes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grmtools {
    /// The Rust type of each rule that declares one, keyed by the rule's name.
    pub types: HashMap<String, String>,
    /// `%actiontype`: the type of all other rules.
    pub action_type: Option<String>,
    /// `%parse-param`, as `name: Type`.
    pub parameter: Option<String>,
    /// `%parse-generics`
    pub generics: Option<String>,
    /// `%avoid_insert`: the terminals that a repair should not insert.
    pub avoid_insert: Vec<String>,
    /// `%epp`: how messages show each terminal.
    pub display_names: HashMap<String, String>,
    /// Where the code after the second `%%` starts.
    pub epilogue: usize,
}

/// Whether a file has one of grmtools' directives, or else a first rule with a type.
fn is_grmtools(text: &str) -> bool {
    let directives = [
        "%grmtools",
        "%avoid_insert",
        "%epp",
        "%actiontype",
        "%expect-unused",
    ];
    let (declarations, rules) = text.split_once("%%").unwrap_or((text, ""));
    let mut lines = rules
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty() && !it.starts_with(['/', '*']));
    let after_name = lines
        .next()
        .map(|it| it.trim_start_matches(|it: char| it == '_' || it.is_alphanumeric()));
    after_name.is_some_and(|it| it.trim_start().starts_with("->"))
        || declarations.lines().any(|line| {
            directives
                .iter()
                .any(|it| line.trim_start().starts_with(it))
        })
}

/// The literal texts that a file gives for a terminal, without quotes or escapes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TokenSpelling {
    /// Set if the token is a character or a string and has no name.
    pub literal: Option<String>,
    /// `+` for `%token PLUS "+"`.
    pub alias: Option<String>,
}

/// Returns `None` after reporting an error.
pub(crate) fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<Yacc> {
    let errors_before = diagnostics.error_count();
    let is_grmtools = is_grmtools(&source.text);
    let scanned = scanner::scan(&source.text, is_grmtools);
    let tokens = scanned.map_err(|error| diagnostics.push(error)).ok()?;
    let file = parser::parse(&source.text, &tokens, is_grmtools, diagnostics);
    if diagnostics.error_count() > errors_before {
        return None;
    }
    let yacc = resolve::resolve(&file, diagnostics);
    if diagnostics.error_count() > errors_before {
        return None;
    }
    useless::remove(yacc, diagnostics)
}
