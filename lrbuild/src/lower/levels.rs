//! Adds the levels of the `precedence` block to the grammar, and assigns them to the terminals.
//! After this pass every `#[prec]` that names no level has been reported.
//!
//! ```text
//! before:  precedence { left "+" "-"; left "*"; right NEG; }
//! after:   "+" and "-" have level 0, and "*" has level 1
//!          NEG is no terminal, but `#[prec(NEG)]` gives level 2
//! ```
//!
//! `#[prec]` may name a macro's parameter. In `Binary<Op> = #[prec(Op)] E Op E`, the instance
//! `Binary<"+">` has the level of `"+"`. A production gets its level in [`super::assemble`].

use indexmap::IndexMap;

use super::drafts::{Atom, Drafts, Prec, TypePiece};
use super::names::Scope;
use super::report::Report;
use super::terminals::Terminals;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Level, LevelId};
use crate::syntax::ast::{File, Spelling, Token};

pub(super) struct Levels<'a>(IndexMap<&'a Spelling, (LevelId, Span)>);

impl Levels<'_> {
    /// Returns the level that a `#[prec]` names. A name in the `precedence` block takes priority
    /// over a macro parameter of the same name.
    pub fn of(&self, prec: Prec, drafts: &Drafts) -> Option<LevelId> {
        let of_argument = || match prec.argument?.0 {
            Atom::Token(token) => self.0.get(&drafts.tokens[token].spelling),
            Atom::Error => self.0.get(&Spelling::error()),
            Atom::Rule(_) => None,
        };
        let found = self.0.get(&prec.written.spelling).or_else(of_argument);
        found.map(|&(level, _)| level)
    }
}

pub(super) fn declare<'a>(
    file: &'a File,
    scope: &Scope,
    drafts: &Drafts,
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
        check_arguments(drafts, &levels, report);
        check_uses(drafts, scope, report);
    }
    levels
}

fn check_marks(file: &File, levels: &Levels, report: &mut Report) {
    let known: Vec<_> = levels.0.keys().map(|it| it.to_string()).collect();
    for rule in &file.rules {
        for mark in rule.alternatives.iter().flat_map(|it| &it.attributes.prec) {
            let is_level = levels.0.contains_key(&mark.spelling);
            let is_parameter = rule.has_parameter(&mark.spelling);
            let name = &mark.spelling;
            if is_level && is_parameter {
                let message = format!("this is the level `{name}`, and not the parameter");
                let warning = Diagnostic::warning(message).at(mark.span);
                report.push(warning.help("rename the parameter"));
            } else if !is_level && !is_parameter {
                let error = Diagnostic::error(format!("`{name}` has no precedence"))
                    .at(mark.span)
                    .help("list it in the `precedence` block");
                let names = known.iter().filter(|it| !it.ends_with('"'));
                report.unknown(error, &name.to_string(), names.map(String::as_str));
            }
        }
    }
}

/// Each instance of a macro needs a level for the argument that its `#[prec]` names.
fn check_arguments(drafts: &Drafts, levels: &Levels, report: &mut Report) {
    let alternatives = drafts.rules.iter().flat_map(|rule| &rule.alternatives);
    for prec in alternatives.filter_map(|it| it.prec) {
        if let (Some((atom, call)), None) = (prec.argument, levels.of(prec, drafts)) {
            let (name, parameter) = (drafts.name(atom), &prec.written.spelling);
            let error = Diagnostic::error(format!("`{name}` has no precedence"))
                .label(call, format!("here it is the argument for `{parameter}`"))
                .label(prec.written.span, "this asks for its precedence");
            report.push(error.help(match atom {
                Atom::Rule(_) => "only a token or a name in the `precedence` block has one",
                Atom::Token(_) | Atom::Error => "list it in the `precedence` block",
            }));
        }
    }
}

/// A name that exists only for `#[prec]` may be a macro's argument. Reports each instance that uses
/// such an argument as a symbol or a type.
fn check_uses(drafts: &Drafts, scope: &Scope, report: &mut Report) {
    for rule in drafts.rules.iter() {
        let in_type = rule.ty.iter().flatten().filter_map(|piece| match *piece {
            TypePiece::Of(atom) => Some((atom, rule.span)),
            TypePiece::Text(_) => None,
        });
        let alternatives = rule.alternatives.iter();
        let in_symbols = alternatives.flat_map(|it| it.symbols.iter().map(|&atom| (atom, it.span)));
        for (atom, span) in in_symbols.chain(in_type) {
            let Atom::Token(token) = atom else { continue };
            let token = &drafts.tokens[token];
            if scope.is_level_argument(&token.spelling) {
                let message = format!("`{}` is only a level of precedence", token.spelling);
                let error = Diagnostic::error(message)
                    .label(token.span, "this can only serve a `#[prec]`")
                    .label(span, "here it is used as a symbol");
                report.push(error);
            }
        }
    }
}
