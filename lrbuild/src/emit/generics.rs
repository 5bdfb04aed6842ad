//! The grammar's generics, shared out between the value stacks and their methods.
//!
//! A lifetime that no value has belongs to each method. Each call can then choose a shorter one,
//! and so borrow a parameter anew, even if an alias hides that it is a `&mut`.

use super::layout::{join, list};
use crate::program::Program;
use crate::syntax::rust_tokens;

/// Generic parameters, and the predicates of their `where` clause.
#[derive(Default)]
pub(super) struct Generics<'a> {
    pub names: Vec<&'a str>,
    pub bounds: Vec<&'a str>,
}

impl<'a> Generics<'a> {
    /// Those of the value stacks, and those of their methods.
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
            let is_loose = name.starts_with('\'') && !is_needed_by_values(name);
            sides[usize::from(is_loose)].names.push(name);
        }
        for bound in &header.bounds {
            let is_loose = sides[1].appear_in(bound);
            sides[usize::from(is_loose)].bounds.push(bound);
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

    /// A `where` clause on lines of its own, or a space.
    pub fn clause(&self, more: &[&str]) -> String {
        match join(self.bounds.iter().chain(more), ",\n    ") {
            none if none.is_empty() => " ".to_owned(),
            bounds => format!("\nwhere\n    {bounds},\n"),
        }
    }

    /// A function's signature, up to its brace.
    pub fn signature(&self, name: &str, more: &[&str], parameters: &str, result: &str) -> String {
        let (brackets, clause) = (self.brackets(more), self.clause(&[]));
        format!("fn {name}{brackets}({parameters}) -> {result}{clause}")
    }
}

/// The `N` of `const N: usize`. Any other generic parameter is just its name.
pub(super) fn name(generic: &str) -> &str {
    generic
        .strip_prefix("const ")
        .map_or(generic, |it| sides(it).0)
}

/// A bound as `codegen` takes it: on either side of the colon.
pub(super) fn sides(bound: &str) -> (&str, &str) {
    let colon = bound.replace("::", "  ").find(':').unwrap_or(bound.len());
    let (bounded, limits) = bound.split_at(colon);
    (
        bounded,
        limits.strip_prefix(':').unwrap_or(limits).trim_start(),
    )
}

/// Whether it names only lifetimes after its colon, as `'a: 'b` and `T: 'a` do.
fn is_outlives(bound: &str) -> bool {
    let mut limits = sides(bound).1.split('+');
    limits.all(|it| it.trim_start().starts_with('\''))
}

pub(super) fn mentions(code: &str, lifetime: &str) -> bool {
    code.contains(lifetime) && rust_tokens(code).contains(&lifetime)
}
