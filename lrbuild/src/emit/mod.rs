//! Writes the parser as the items of one Rust module.
//!
//! The input is the result of every earlier stage, as [`Parts`]. [`emit`] puts the items in order:
//!
//! | Generated item | Written by |
//! |---|---|
//! | The imports | `imports` |
//! | `mod tree`, for a `#[tree]` grammar | `tree` |
//! | A public parser type for each entry | `parsers` |
//! | `__Values`: the value stacks, and the calls of the driver | `values` |
//! | A function for each action | `actions` |
//! | `__reduce`: the driver's reductions | `reductions` |
//! | `__Direct`: direct code | `direct` |
//! | `__VOCABULARY`, `__repair` and `__HINTS` | `messages`, `hints` |
//! | `__TABLE`: the parse table | `parse_table` |
//! | `__scan`: the generated scanner | `scan`, `lexer_setup` |
//! | `__LEXER`: the table scanner's data | `lexer_table` |
//! | The conversion of an external lexer's tokens | `external` |
//!
//! The module needs only the runtime, and compiles in any edition from 2018 on. Its private items
//! start with `__`, and it names the prelude through the runtime, so a grammar may import what it
//! likes. The same program gives the same bytes.
//!
//! # Adding an optimisation
//!
//! - For fewer parser steps or a smaller table, see [`crate::table`].
//! - For fewer stored or moved values, see [`crate::storage`].
//! - For faster or smaller direct code, see `direct`.
//! - For a faster scanner, see [`crate::lexer`], which decides what `scan` writes.

mod actions;
mod arrays;
mod context;
mod direct;
mod external;
mod generics;
mod hints;
mod implied_bounds;
mod imports;
mod lexer_setup;
mod lexer_table;
mod messages;
mod parse_table;
mod parsers;
mod reductions;
mod scan;
#[cfg(test)]
mod tests;
mod text;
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

/// The results of the earlier stages.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    pub source: &'a Source,
    /// The path of the runtime crate.
    pub runtime: &'a str,
    pub program: &'a Program,
    /// `None` for an external lexer.
    pub lexer: Option<&'a Lexer>,
    pub automaton: &'a Automaton,
    pub situations: &'a [Situation],
    pub storage: &'a Storage,
    /// The table that `parse` and `repair` run on.
    pub table: &'a Table,
    /// The table that builds trees, if the grammar has `#[tree]`. In a grammar without actions it
    /// is the same as `table`.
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
    let table = parse_table::table(&context, parts.table);
    // `mod tree` cannot name an item inside a block, so the table then goes at the top level.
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
    // `codegen` indents nested items, which would change a multi-line string literal. So the user's
    // code only ever appears in `raw` text at the top level.
    scope.raw(actions::functions(&context));
    // All the rest goes in one block that allows lints. The actions stay outside, to be linted.
    scope.raw(format!("{}\nconst _: () = {{", context.glue_attributes()));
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
            scope.raw(lexer_setup::fast(&context, is_specialised));
            if let Some(layout) = lexer_setup::layout(&context, lexer) {
                scope.raw(layout);
            }
            scope.raw(lexer_table::items(&context, lexer))
        }
    };
    scope.raw(unreached::items(&context) + "};\n" + imports::close_block(&context));
    scope.to_string().trim_end().to_owned() + "\n"
}
