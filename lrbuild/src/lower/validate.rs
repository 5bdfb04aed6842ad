//! Rejects rules that are syntactically valid but have no meaning:
//!
//! ```text
//! pub List<T> = T*;                   a macro cannot be `pub`; nor can an inlined rule
//! A = <x:B>;                          a name, but no action to use it
//! A = <x:B> <C> => x;                 named and unnamed selections are mixed
//! A = (<x:B> C)* => 1;                a name inside a group
//! M<T> = "a" if U == "b";             the condition names no parameter
//! ```
//!
//! A wrong `pub` is removed, so afterwards a `pub` rule is neither a macro nor inlined. The other
//! errors are only reported.

use std::collections::HashMap;

use super::report::Report;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Alternative, File, Name, Rule, Symbol, SymbolKind};

pub(super) fn check(file: &mut File, report: &mut Report) {
    let tree = file.header.attributes.tree;
    for rule in &mut file.rules {
        if let Some(reason) = why_not_public(rule) {
            report.error(
                format!("`{}` cannot be `pub`, as {reason}", rule.name.text),
                rule.name.span,
            );
            rule.visibility = None;
            file.damage.any = true;
        }
        distinct(&rule.parameters, "the parameter", report);
        for alternative in &rule.alternatives {
            // In a tree, a name is for an accessor, and several symbols may share it.
            if tree.is_none() || alternative.action.is_some() {
                check_bindings(alternative, report);
            }
            check_condition(alternative, rule, report);
        }
    }
}

fn why_not_public(rule: &Rule) -> Option<&'static str> {
    rule.visibility.as_ref()?;
    let name = rule.name.text.trim_start_matches("r#");
    let is_identifier = name.chars().all(crate::syntax::continues_word)
        && name.starts_with(|it: char| !it.is_numeric());
    if !rule.parameters.is_empty() {
        Some("it is a macro")
    } else if rule.attributes.inline {
        Some("it is `#[inline]`")
    } else if !is_identifier {
        Some("its parser needs a name that is a Rust identifier")
    } else {
        None
    }
}

/// Reports each name that occurs twice. `what` describes the names, as in "the parameter".
pub(super) fn distinct<'a>(
    names: impl IntoIterator<Item = &'a Name>,
    what: &str,
    report: &mut Report,
) {
    let mut seen = HashMap::new();
    for Name { text, span } in names {
        if let Some(earlier) = seen.insert(text, *span) {
            report.duplicate(&format!("{what} `{text}`"), earlier, *span);
        }
    }
}

fn check_bindings(alternative: &Alternative, report: &mut Report) {
    let mut names = Vec::new();
    let (mut bound, mut selected) = (None, None);
    for symbol in &alternative.symbols {
        match &symbol.kind {
            SymbolKind::Bound(pattern, inner) => {
                names.extend(pattern.names());
                bound = bound.or(Some(symbol.span));
                refuse_bindings(inner, report);
            }
            SymbolKind::Selected(_) => {
                selected = selected.or(Some(symbol.span));
                refuse_bindings(symbol, report);
            }
            _ => refuse_bindings(symbol, report),
        }
    }
    let Some(bound) = bound else { return };
    distinct(names, "the name", report);
    if alternative.action.is_none() {
        let error = Diagnostic::error("a symbol has a name, but there is no action to use it")
            .at(bound)
            .help("add `=> …`, or select the symbol without a name, as in `<X>`");
        report.push(error);
    } else if let Some(selected) = selected {
        let error = Diagnostic::error("an alternative cannot mix `<X>` with `<name:X>`")
            .label(selected, "this has no name")
            .label(bound, "this has one");
        report.push(error);
    }
}

/// Reports names that are bound inside a group. A macro's argument may still have a name, which the
/// macro's actions then see.
fn refuse_bindings(symbol: &Symbol, report: &mut Report) {
    symbol.walk(&mut |outer| {
        let SymbolKind::Group(choices) = &outer.kind else {
            return;
        };
        let inner = choices.iter().flatten();
        for bound in inner.filter(|it| matches!(it.kind, SymbolKind::Bound(..))) {
            let error = Diagnostic::error("a name cannot be bound inside a group")
                .at(bound.span)
                .help("select the value here and name the whole, as in `<list:(<X> \",\")*>`");
            report.push(error);
        }
    });
}

fn check_condition(alternative: &Alternative, rule: &Rule, report: &mut Report) {
    let Some(Name { text, span }) = alternative.condition.as_ref().map(|it| &it.parameter) else {
        return;
    };
    let parameters = rule.parameters.iter().map(|it| it.text.as_str());
    if !parameters.clone().any(|it| it == text) {
        let message = format!("`{text}` is not a parameter of `{}`", rule.name.text);
        report.unknown(Diagnostic::error(message).at(*span), text, parameters);
    }
}
