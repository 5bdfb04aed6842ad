//! Writes the parser as the items of one Rust module.
//!
//! The module needs only the runtime, and compiles in any edition from 2018 on. Its private items
//! start with `__`, and it names the prelude through the runtime, so a grammar may import what it
//! likes. The same program gives the same bytes.

mod actions;
mod arrays;
mod context;
mod direct;
mod external;
mod features;
mod generics;
mod hints;
mod implied;
mod imports;
mod layout;
mod lexer;
mod messages;
mod parsers;
mod reductions;
mod scan;
mod tables;
#[cfg(test)]
mod tests;
mod token_name;
mod tree;
mod unreached;
mod values;

use codegen::Scope;

use crate::automaton::Automaton;
use crate::diagnostic::Source;
use crate::hints::Situation;
use crate::lexer::Lexer;
use crate::program::{Program, TokenSource};
use crate::storage::Storage;
use crate::table::Table;
use context::{Context, bracketed};
pub(crate) use direct::suits as suits_direct_code;

/// The version of the interface between generated code and the runtime.
const FORMAT: u32 = 2;

/// All that is known about a parser.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    pub source: &'a Source,
    /// The path of the runtime crate.
    pub runtime: &'a str,
    pub program: &'a Program,
    /// None for an external lexer.
    pub lexer: Option<&'a Lexer>,
    pub automaton: &'a Automaton,
    pub situations: &'a [Situation],
    pub storage: &'a Storage,
    /// That of `parse`.
    pub table: &'a Table,
    /// None unless the grammar has a tree. Without actions it is the same as `table`.
    pub tree_table: Option<&'a Table>,
}

pub(crate) fn emit(parts: Parts<'_>) -> String {
    let context = Context::new(parts);
    let mut scope = Scope::new();
    scope.raw(imports::items(&context));
    if let Some((tree, table)) = parts.program.tree.as_ref().zip(parts.tree_table) {
        scope.raw(tree::module(&context, tree, table));
    }
    let direct = direct::code(&context);
    let methods = parsers::declare(&context, direct.as_ref(), &mut scope);
    let table = tables::table(&context, parts.table);
    // The tree's module cannot name what stands in a block.
    let is_table_shared = parts.program.tree.is_some();
    if is_table_shared {
        scope.raw(format!(
            "{}\n{table}",
            bracketed(&context.declaration_attributes())
        ));
    }
    if let Some(opening) = imports::open_block(&context) {
        scope.raw(opening);
    }
    values::declare(&context, &mut scope);
    // `codegen` indents what it nests, which would change a string of several lines. So the
    // user's code is only ever within `raw` text at the top level.
    scope.raw(actions::functions(&context));
    // One block takes the lints off all the rest. The actions stay outside it, to be linted.
    scope.raw(format!("{}\nconst _: () = {{", context.glue()));
    for methods in methods {
        scope.push_impl(methods);
    }
    values::add(&context, &mut scope);
    let is_specialised = direct.as_ref().is_some_and(|it| it.has_own_scanners);
    if let Some(direct) = direct {
        scope.raw(direct.items);
    }
    scope.raw(messages::items(&context));
    scope.raw(hints::constant(&context, parts.table));
    if !is_table_shared {
        scope.raw(table);
    }
    match (&parts.program.tokens, parts.lexer) {
        (TokenSource::External(tokens), _) => scope.raw(external::functions(&context, tokens)),
        (TokenSource::BuiltIn(_), lexer) => {
            let lexer = lexer.expect("a built-in lexer was compiled");
            scope.raw(scan::function(&context));
            scope.raw(features::fast(&context, is_specialised));
            if let Some(layout) = features::layout(&context, lexer) {
                scope.raw(layout);
            }
            scope.raw(lexer::items(&context, lexer))
        }
    };
    scope.raw(unreached::items(&context) + "};\n" + imports::close_block(&context));
    scope.to_string().trim_end().to_owned() + "\n"
}
