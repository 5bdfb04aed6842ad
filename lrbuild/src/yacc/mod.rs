//! The reader of yacc, Bison and grmtools files.
//!
//! It keeps what decides the automaton and skips the host language's code. Productions come in
//! Bison's order, a mid-rule action's just before the one that holds it, so that conflicts are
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
    /// It has no useless rules.
    pub grammar: Grammar,
    pub spellings: IdVec<TerminalId, Spelling>,
    /// The code of each production, with its braces.
    pub actions: IdVec<ProductionId, Option<Span>>,
    /// The token that each production's `%prec` names, if that has a precedence.
    pub marks: IdVec<ProductionId, Option<TerminalId>>,
    pub grmtools: Option<Grmtools>,
}

/// What a file in grmtools' dialect says beyond its grammar. Tokens go by their names, without quotes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grmtools {
    /// By the name of the rule.
    pub types: HashMap<String, String>,
    /// That of all other rules.
    pub action_type: Option<String>,
    /// `name: Type`
    pub parameter: Option<String>,
    pub generics: Option<String>,
    pub avoided: Vec<String>,
    pub displays: HashMap<String, String>,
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
