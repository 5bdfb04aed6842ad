//! Applies the `precedence` block to the terminals. After this pass every `#[prec]` that names no
//! level has been reported.

use indexmap::IndexMap;

use super::names::Scope;
use super::report::Report;
use super::terminals::Terminals;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Level, LevelId};
use crate::syntax::ast::{File, Spelling, Token};

pub(super) struct Levels<'a>(IndexMap<&'a Spelling, (LevelId, Span)>);

impl Levels<'_> {
    pub fn of(&self, token: &Token) -> Option<LevelId> {
        self.0.get(&token.spelling).map(|&(level, _)| level)
    }
}

pub(super) fn declare<'a>(
    file: &'a File,
    scope: &Scope,
    terminals: &Terminals,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Levels<'a> {
    let mut levels = IndexMap::new();
    for written in &file.levels {
        let level = grammar.levels.push(Level {
            associativity: written.associativity,
            span: written.span,
        });
        for Token { spelling, span } in &written.tokens {
            if let Some((_, earlier)) = levels.insert(spelling, (level, *span)) {
                report.duplicate(&format!("the precedence of `{spelling}`"), earlier, *span);
            }
            if let Some(&terminal) = terminals.by_spelling.get(spelling) {
                grammar.terminals[terminal].level = Some(level);
            } else if matches!(spelling, Spelling::Name(name) if scope.rule(name).is_some()) {
                let error =
                    Diagnostic::error(format!("`{spelling}` is a rule, and has no precedence"))
                        .at(*span)
                        .help(
                            "list its tokens, and mark it `#[inline]` so that they rank its users",
                        );
                report.push(error);
            }
        }
    }
    let levels = Levels(levels);
    if !file.damage.declarations {
        check_marks(file, &levels, report);
    }
    levels
}

fn check_marks(file: &File, levels: &Levels, report: &mut Report) {
    let known: Vec<_> = levels.0.keys().map(|it| it.to_string()).collect();
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    for mark in alternatives.flat_map(|it| &it.attributes.prec) {
        if levels.of(mark).is_none() {
            let name = mark.spelling.to_string();
            let error = Diagnostic::error(format!("`{name}` has no precedence"))
                .at(mark.span)
                .help("list it in the `precedence` block");
            let names = known.iter().filter(|it| !it.ends_with('"'));
            report.unknown(error, &name, names.map(String::as_str));
        }
    }
}
