//! Chooses the Rust names of kinds and views, and reports clashes. For example, the kinds `if_else`
//! and `IfElse` would both be the struct `IfElse`.

use std::collections::HashMap;

use super::super::report::Report;
use crate::diagnostic::{Diagnostic, Span};
use crate::program::Part;
use crate::rust_names::{camel_case, method_name, snake_case};

/// The Rust names that are taken, each with the span that claimed it.
#[derive(Default)]
pub(super) struct Names {
    types: HashMap<String, Span>,
    /// The kinds as the visitor's methods spell them.
    methods: HashMap<String, Span>,
}

impl Names {
    pub fn kind(&mut self, written: &str, span: Span, report: &mut Report) -> String {
        let name = self.claim(type_name(written), span, report);
        let method = snake_case(&name);
        if let Some(other) = self.methods.insert(method.clone(), span)
            && self.types[&name] == span
        {
            report.push(clash(&format!("enter_{method}"), other, span));
        }
        name
    }

    /// Names the enum or alias of a rule. If a kind already has that name, `Any` is prefixed.
    pub fn rule(&mut self, written: &str, span: Span, report: &mut Report) -> String {
        let name = type_name(written);
        let is_kind =
            self.methods.contains_key(&snake_case(&name)) && self.types.contains_key(&name);
        self.claim(
            if is_kind { format!("Any{name}") } else { name },
            span,
            report,
        )
    }

    /// Returns the first candidate that is free, or else the last one with a number appended.
    pub fn unused(&self, candidates: &[&str]) -> String {
        let last = candidates[candidates.len() - 1];
        let numbered = (2..).map(|number| format!("{last}{number}"));
        let mut all = candidates.iter().map(|&it| it.to_owned()).chain(numbered);
        let is_free = |it: &String| {
            !self.methods.contains_key(&snake_case(it)) && !self.types.contains_key(it)
        };
        all.find(is_free).unwrap_or_default()
    }

    fn claim(&mut self, name: String, span: Span, report: &mut Report) -> String {
        let first = *self.types.entry(name.clone()).or_insert(span);
        if first != span {
            report.push(clash(&name, first, span));
        } else if name == "Self" {
            report.error("`Self` cannot name a kind of node or a view", span);
        }
        name
    }
}

fn type_name(written: &str) -> String {
    let name = camel_case(written.trim_start_matches("r#"));
    if name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("Rule{name}")
    }
}

fn clash(name: &str, one: Span, other: Span) -> Diagnostic {
    Diagnostic::error(format!("two things would both be called `{name}` in Rust"))
        .label(one.max(other), "this one")
        .label(one.min(other), "and this one")
        .help("rename one of them")
}

pub(super) fn check_methods(parts: &[Part], span: Span, report: &mut Report) {
    let mut seen = HashMap::new();
    for Part { name, .. } in parts {
        let method = method_name(name);
        if let Some(other) = seen.insert(method.clone(), name) {
            let message =
                format!("the parts `{other}` and `{name}` would both be the method `{method}`");
            report.error(message, span);
        }
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    let name = name.trim_start_matches("r#");
    name.starts_with(|it: char| !it.is_numeric())
        && name.chars().all(|it| it == '_' || it.is_alphanumeric())
}

/// Returns the lines of a doc comment, without the space that follows `///`.
pub(super) fn docs(lines: &[String]) -> Vec<String> {
    let bare = lines.iter().map(|it| it.strip_prefix(' ').unwrap_or(it));
    bare.map(str::to_owned).collect()
}
