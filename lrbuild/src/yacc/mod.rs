//! The reader of yacc and Bison files.
//!
//! It keeps what decides the automaton and skips the host language's code. Productions come in
//! Bison's order, a mid-rule action's just before the one that holds it, so that conflicts are
//! counted and settled as Bison does.

mod ast;
mod code;
mod parser;
mod resolve;
mod scanner;
#[cfg(test)]
mod tests;
mod useless;

use crate::collections::IdVec;
use crate::diagnostic::{Diagnostics, Source, Span};
use crate::grammar::{Grammar, ProductionId, TerminalId};

#[derive(Clone, Debug)]
pub(crate) struct Yacc {
    /// It has no useless rules.
    pub grammar: Grammar,
    pub spellings: IdVec<TerminalId, Spelling>,
    /// The code of each production, with its braces.
    pub actions: IdVec<ProductionId, Option<Span>>,
    /// The token that each production's `%prec` names, if that has a precedence.
    pub marks: IdVec<ProductionId, Option<TerminalId>>,
}

/// The texts that a file gives for a token, without quotes or escapes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spelling {
    /// Set if the token is a character or a string and has no name.
    pub literal: Option<String>,
    /// `+` for `%token PLUS "+"`.
    pub alias: Option<String>,
}

/// Gives nothing if it reported an error.
pub(crate) fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<Yacc> {
    let errors_before = diagnostics.error_count();
    let scanned = scanner::scan(&source.text);
    let tokens = scanned.map_err(|error| diagnostics.push(error)).ok()?;
    let file = parser::parse(&source.text, &tokens, diagnostics);
    if diagnostics.error_count() > errors_before {
        return None;
    }
    let yacc = resolve::resolve(&file, diagnostics);
    if diagnostics.error_count() > errors_before {
        return None;
    }
    useless::remove(yacc, diagnostics)
}
