//! Divides the grammar's generic parameters between the struct of value stacks and its methods.
//!
//! A lifetime that no value needs is declared on each method. Each call can then choose a shorter
//! one, and so reborrow a parameter, even if a type alias hides that it is a `&mut`.
//!
//! With `grammar<'ast, 'log>(arena: &'ast Arena, log: Log<'log>)` and rules of type `&'ast Node`,
//! the struct gets `'ast` and the methods get `'log`.

use super::text::{join, list};
use crate::program::Program;
use crate::syntax::rust_tokens;

/// Generic parameters, and the predicates of their `where` clause.
#[derive(Default)]
pub(super) struct Generics<'a> {
    pub names: Vec<&'a str>,
    pub bounds: Vec<&'a str>,
}

impl<'a> Generics<'a> {
    /// Returns the generics of the value stacks, and then those of their methods.
    pub fn split(program: &'a Program) -> [Self; 2] {
        let (header, types) = (&program.header, &program.types);
        let is_needed_by_values = |lifetime: &str| {
            let values = types.rules.iter().chain(types.terminals.iter());
            let mut values = values.chain([&types.location, &types.token, &types.error]);
            let mut traits = header.bounds.iter().filter(|it| !is_outlives(it));
            values.any(|it| mentions(&it.0, lifetime)) || traits.any(|it| mentions(it, lifetime))
        };
        let mut sides = [Self::default(), Self::default()];
        for name in &header.generics {
            let is_for_methods = name.starts_with('\'') && !is_needed_by_values(name);
            sides[usize::from(is_for_methods)].names.push(name);
        }
        for bound in &header.bounds {
            let is_for_methods = sides[1].appear_in(bound);
            sides[usize::from(is_for_methods)].bounds.push(bound);
        }
        sides
    }

    pub fn appear_in(&self, code: &str) -> bool {
        self.names.iter().any(|it| mentions(code, name(it)))
    }

    /// `<'input, T, { N }>`. Without its braces, `N` would mean any type of that name.
    pub fn arguments(&self) -> String {
        let arguments = self.names.iter().map(|&it| match name(it) {
            constant if constant != it => format!("{{ {constant} }}"),
            _ => it.to_owned(),
        });
        match list(arguments) {
            none if none.is_empty() => none,
            arguments => format!("<{arguments}>"),
        }
    }

    /// `<'input, T, const N: usize>`, with `more` after these.
    pub fn brackets(&self, more: &[&str]) -> String {
        match list(self.names.iter().chain(more)) {
            none if none.is_empty() => none,
            generics => format!("<{generics}>"),
        }
    }

    /// Returns a `where` clause on lines of its own, or a space if there are no bounds.
    pub fn clause(&self, more: &[&str]) -> String {
        match join(self.bounds.iter().chain(more), ",\n    ") {
            none if none.is_empty() => " ".to_owned(),
            bounds => format!("\nwhere\n    {bounds},\n"),
        }
    }

    /// Returns a function's signature up to its opening brace, with `more` as further generics.
    pub fn signature(&self, name: &str, more: &[&str], parameters: &str, result: &str) -> String {
        let (brackets, clause) = (self.brackets(more), self.clause(&[]));
        format!("fn {name}{brackets}({parameters}) -> {result}{clause}")
    }
}

/// Returns the `N` of `const N: usize`. Any other generic parameter is returned as it is.
pub(super) fn name(generic: &str) -> &str {
    generic
        .strip_prefix("const ")
        .map_or(generic, |it| sides(it).0)
}

/// Splits a bound at its colon, which is the form that `codegen` takes.
pub(super) fn sides(bound: &str) -> (&str, &str) {
    let colon = bound.replace("::", "  ").find(':').unwrap_or(bound.len());
    let (bounded, limits) = bound.split_at(colon);
    (
        bounded,
        limits.strip_prefix(':').unwrap_or(limits).trim_start(),
    )
}

/// Whether the bound has only lifetimes after its colon, as `'a: 'b` and `T: 'a` do.
fn is_outlives(bound: &str) -> bool {
    let mut limits = sides(bound).1.split('+');
    limits.all(|it| it.trim_start().starts_with('\''))
}

pub(super) fn mentions(code: &str, lifetime: &str) -> bool {
    code.contains(lifetime) && rust_tokens(code).contains(&lifetime)
}
