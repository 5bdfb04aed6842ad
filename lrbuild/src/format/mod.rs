//! The formatter: takes one `.lr` file, and returns the edits that lay it out.
//!
//! It changes only the white space between [`Atom`]s, and an action, a type, an attribute or a
//! comment is one atom. So nothing can be lost, and no action changes. Like `gofmt`, it keeps most
//! of the author's line breaks, and settles the spaces and the indentation:
//!
//! ```text
//! Sum:u8={<a:Sum>"+"<b: N> =>a+b,      Sum: u8 = {
//!   N}                                     <a:Sum> "+" <b:N> => a+b,
//!                                          N
//!                                      }
//! ```

mod atoms;
mod lines;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostics, Edit, Source, Span};
use crate::syntax::{self, ast::Rule};
#[cfg(doc)]
use atoms::Atom;

/// Returns the edits in order, or `None` after reporting the file's syntax errors.
pub(crate) fn edits(source: &Source, diagnostics: &mut Diagnostics) -> Option<Vec<Edit>> {
    let file = syntax::parse_alone(source, diagnostics);
    for fault in file.rules.iter().flat_map(Rule::faults) {
        diagnostics.push(fault.clone());
    }
    if diagnostics.has_errors() {
        return None;
    }
    let atoms = atoms::atoms(source, &file);
    let mut gaps = lines::gaps(&atoms);
    gaps.push(if atoms.is_empty() { "" } else { "\n" }.to_owned());
    let ends = [0].into_iter().chain(atoms.iter().map(|it| it.span.end));
    let starts = atoms
        .iter()
        .map(|it| it.span.start)
        .chain([source.parts[0].span.end]);
    let edits = ends.zip(starts).zip(gaps).map(|((start, end), text)| Edit {
        span: Span::new(start, end),
        text,
    });
    Some(
        edits
            .filter(|it| source.text[it.span.range()] != it.text)
            .collect(),
    )
}
