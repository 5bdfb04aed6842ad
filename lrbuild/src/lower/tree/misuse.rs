//! Rejects what a tree grammar would ignore, and tree attributes in a grammar without a tree. After
//! this pass every rule of a plain `#[tree]` grammar has the type `()` and no actions.
//!
//! ```text
//! before:  #[tree] grammar;   pub A = "a" => 1;
//! after:   #[tree] grammar;   pub A: () = "a";      error: a tree grammar would ignore this action
//! ```

use super::super::report::Report;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::ast::{Action, File, Rule, SymbolKind, TypePart};
use crate::syntax::rust_tokens;

const WITH_ACTIONS: &str = "remove it, or write `#[tree(actions)]` to have `parse` run the actions";

pub(in crate::lower) fn check(file: &mut File, report: &mut Report) {
    let Some(tree) = file.header.attributes.tree else {
        if !file.damage.declarations {
            refuse_attributes(file, report);
        }
        return;
    };
    if let Some(block) = file.externs.iter().find(|it| it.token_type.is_some()) {
        let error = Diagnostic::error("a tree needs the built-in lexer")
            .label(block.span, "this declares external tokens")
            .label(tree.span, "the tree is asked for here")
            .note("a tree holds every byte, and an external lexer gives no skipped text");
        report.push(error);
    }
    for path in file.uses.iter().map(|it| &it.path) {
        let tokens = rust_tokens(&path.text);
        if (tokens.windows(2)).any(|it| it[0] == "tree" && matches!(it[1], "," | "}" | "")) {
            let error = Diagnostic::error("the name `tree` is taken by the generated module");
            report.push(
                error
                    .at(path.span)
                    .help("import it under another name, with `as`"),
            );
        }
    }
    for entry in file.modes.iter().flat_map(|mode| &mode.entries) {
        if let Some(name) = &entry.attributes.node
            && (entry.token.is_some() || entry.pattern.is_none())
        {
            let error = Diagnostic::error("in `match`, `#[node]` names only skipped text");
            report.push(error.at(name.span).help("name a token with `=> NAME`"));
        }
    }
    for rule in &mut file.rules {
        if let Some(span) = rule
            .attributes
            .flatten
            .take_if(|_| rule.visibility.is_some())
        {
            let error = Diagnostic::error("a `pub` rule cannot be `#[flatten]`").at(span);
            report.push(error.note("its node is the root of the tree"));
        }
    }
    if tree.has_actions {
        return;
    }
    if !file.header.parameters.is_empty() || !file.header.generics.is_empty() {
        let error = Diagnostic::error("a tree grammar has no use for parameters");
        report.push(error.at(file.header.span).help(WITH_ACTIONS));
    }
    for rule in &mut file.rules {
        strip_rust(rule, report);
    }
}

/// Removes a rule's actions and type, and reports the first that does anything. `=> ()` stays
/// allowed, since it is how an empty alternative is written.
fn strip_rust(rule: &mut Rule, report: &mut Report) {
    let mut ignored = None;
    for alternative in &mut rule.alternatives {
        if let Some(Action::Code(action)) = alternative.action.take()
            && !matches!(action.code.text.trim(), "" | "()" | "{}")
        {
            ignored = ignored.or(Some(("action", action.code.span)));
        }
        for symbol in &alternative.symbols {
            symbol.walk(&mut |symbol| {
                if let SymbolKind::Error = symbol.kind {
                    let warning = Diagnostic::warning("a tree grammar never uses `!`");
                    let note = "`tree` repairs its input, and `parse` stops at the first error";
                    report.push(warning.at(symbol.span).note(note));
                }
            });
        }
    }
    let is_unit = |parts: &Vec<TypePart>| {
        let text = |part: &TypePart| match part {
            TypePart::Text(text) => text.clone(),
            _ => "_".to_owned(),
        };
        String::from_iter(parts.iter().map(text)) == "()"
    };
    let ty = rule.ty.replace(vec![TypePart::Text("()".to_owned())]);
    let typed = ty
        .filter(|it| !is_unit(it))
        .map(|_| ("rule's type", rule.name.span));
    if let Some((what, span)) = ignored.or(typed) {
        let error = Diagnostic::error(format!("a tree grammar would ignore this {what}"));
        report.push(error.at(span).help(WITH_ACTIONS));
    }
}

fn refuse_attributes(file: &File, report: &mut Report) {
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    let entries = file.modes.iter().flat_map(|mode| &mode.entries);
    let all = (file.rules.iter().map(|it| &it.attributes))
        .chain(alternatives.map(|it| &it.attributes))
        .chain(entries.map(|it| &it.attributes));
    let uses = all.flat_map(|it| {
        let node = it.node.as_ref().map(|name| ("node", name.span));
        node.into_iter()
            .chain(it.flatten.map(|span| ("flatten", span)))
    });
    if let Some((name, span)) = uses.min_by_key(|it: &(_, Span)| it.1) {
        let error = Diagnostic::error(format!("`#[{name}]` shapes a tree, and there is none"));
        report.push(error.at(span).help("write `#[tree]` before `grammar;`"));
    }
}
